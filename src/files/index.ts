export type { Input } from './input/input.js';
export { FormatError, type Position } from './input/format-error.js';
export type { XmlEncoding } from './formats/xml/cursor.js';
export { type XmlElement, parseXml } from './formats/xml/tree.js';

export { formatPackagesList } from './system/format-packages-list.js';
export { type FormatSettingsOptions, formatSettings } from './system/format-settings.js';
export { type PackagesListRow, parsePackagesList } from './system/packages-list.js';
export {
  type PackagesXml,
  type PackagesXmlPackage,
  type PackagesXmlSharedUser,
  parsePackagesXml,
} from './system/packages-xml.js';
export { type SettingChange, setSetting } from './system/set-setting.js';
export { type Setting, type SettingsFile, parseSettings } from './system/settings-xml.js';

export { type Credentials, type IdOutput, parseId } from './commands/id.js';
export { type DumpedPackage, type DumpsysPackage, parseDumpsysPackage } from './dumps/dumpsys-package.js';
export { formatPmListPackages } from './commands/format-pm-packages.js';
export { formatPmListUsers } from './dumps/format-users.js';
export { type PmPackage, parsePmListPackages } from './commands/pm-list-packages.js';
export { type PmUser, parsePmListUsers } from './dumps/pm-list-users.js';
export { type ProcStatus, formatProcStatus, parseProcStatus } from './commands/proc-status.js';
export { type PsRow, formatPs, parsePs } from './commands/ps.js';

export { parseApk } from './apk/parse-apk.js';
export type { ParsedApk } from './apk/parsed-apk.js';

export type { LoadedDevice } from './load/assemble/device.js';
export type { LoadOptions } from './load/options.js';
export { type AdbOutputs, deviceFromAdb } from './load/device-from-adb.js';
export { deviceFromBugreport } from './load/device-from-bugreport.js';
export { deviceFromFiles } from './load/device-from-files.js';
export { loadDevice } from './load/load-device.js';
export { type SsaidAudit, auditSsaids } from './ids/audit.js';
export { type AndroidIdRow, listAndroidIds } from './ids/list.js';
