// Writes one record of `dumpsys package`, as Settings.dumpPackageLPr and dumpSharedUsersLPr do from API 24. A line whose
// value a loaded device does not know is left out.
import { dataDirsOf } from '../../packages/data-dirs.js';
import { isPrivileged } from '../../packages/privilege.js';
import {
  type Apk,
  type PackageView,
  type SharedUserView,
  apksOfUid,
  isParsed,
  storageOf,
} from '../../packages/records.js';
import { packageRules } from '../../packages/rules.js';
import { permissionGids } from '../../processes/gids.js';
import { processRules } from '../../processes/rules.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { VERSION_CODE, codePathOf } from '../commands/fixed-values.js';
import { checkPrintableName } from '../commands/format-pm-packages.js';
import { type FileRules, fileRules } from '../rules.js';
import { formatSignatures, objectHashOf } from './format-signatures.js';

/** The inode of every folder that exists. */
const INODE = 131_074;
/** The `minSdk` of every app, unless its target is lower. */
const MIN_SDK = 21;

/** What all records of one dump share. */
export interface DumpContext {
  readonly apiLevel: number;
  readonly isLoaded: boolean;
  readonly userIds: readonly number[];
}

/** The target that the app's own manifest has, if that is known. */
function targetSdkOf(apk: Apk, { apiLevel, isLoaded }: DumpContext): number | undefined {
  if (apk.targetSdk !== null) return apk.targetSdk;
  // For an APK from a source, the assumed target is that of its shared user, and need not be its own.
  const isFromSource = isLoaded && apk.sharedUserLimit === 'unknown';
  return isFromSource ? undefined : (apk.assumedTargetSdk ?? apiLevel);
}

function formatVersion(record: PackageView, rules: FileRules, context: DumpContext): string {
  const start = `    versionCode=${VERSION_CODE}`;
  if (!isParsed(record) && !rules.dumpsTargetOfKeptData) return `${start}\n`;
  const targetSdk = targetSdkOf(record.apk, context);
  if (targetSdk === undefined) return '';
  const minSdk = isParsed(record) ? ` minSdk=${Math.min(MIN_SDK, targetSdk)}` : '';
  return `${start}${minSdk} targetSdk=${targetSdk}\n`;
}

/** Such as `[ SYSTEM HAS_CODE ]`. */
function flagsOf({ system, factoryApk }: PackageView): string {
  return `[ ${system ? 'SYSTEM ' : ''}HAS_CODE ${factoryApk === null ? '' : 'UPDATED_SYSTEM_APP '}]`;
}

/** Such as `[ PRIVILEGED ]`, or `undefined` if no flag is set. */
function privateFlagsOf(record: PackageView): string | undefined {
  let names = '';
  if (record.apk.defaultsToDeviceProtected) names += 'DEFAULT_TO_DEVICE_PROTECTED_STORAGE ';
  if (isPrivileged(record) === true) names += 'PRIVILEGED ';
  if (record.isStaticLibrary) names += 'STATIC_SHARED_LIBRARY ';
  return names === '' ? undefined : `[ ${names}]`;
}

function dataDirOf(record: PackageView, userId: number, apiLevel: number): string {
  return dataDirsOf(record.packageName, storageOf(record), userId, packageRules(apiLevel)).dataDir;
}

/** The line `gids=`, or nothing if the APKs have no permission gids. */
function formatGids(apks: readonly Apk[], apiLevel: number): string {
  const hasNoPermissions = apks.every(({ permissions, listedGids }) => permissions.length + listedGids.length === 0);
  if (hasNoPermissions) return '';
  const gids = permissionGids(apks, processRules(apiLevel));
  return gids.length === 0 ? '' : `      gids=[${gids.join(', ')}]\n`;
}

/** Whether Android has the user's folder on record. Up to API 34 it forgets that at an uninstall, even if the folder stays. */
function hasInode({ installedFor, dataFor }: PackageView, userId: number, apiLevel: number): boolean {
  const isOnRecord = installedFor.has(userId) || packageRules(apiLevel).dataFolderOfUninstalledUser === 'kept';
  return isOnRecord && dataFor.has(userId);
}

function formatUserStates(record: PackageView, rules: FileRules, { apiLevel, userIds }: DumpContext): string {
  const gids = record.sharedUser === null ? formatGids([record.apk], apiLevel) : '';
  let text = '';
  for (const userId of userIds) {
    const hasFolder = hasInode(record, userId, apiLevel);
    text += `    User ${userId}:`;
    // An ordinary app has no folders for Private Compute Core.
    for (const key of rules.dumpedInodes) text += ` ${key}=${hasFolder && !key.startsWith('pcc') ? INODE : 0}`;
    text += ` installed=${record.installedFor.has(userId)} hidden=${record.hiddenFor.includes(userId)}`;
    text += ` ${rules.dumpedUserFields}\n`;

    if (rules.dumpsDataDirOfEachUser) {
      const hasDataDir = hasFolder || record.installedFor.has(userId);
      text += `      dataDir=${hasDataDir ? dataDirOf(record, userId, apiLevel) : 'null'}\n`;
    }
    text += gids;
  }
  return text;
}

/** The heading, the app id and the shared user, with which every record of a package starts. */
function formatStart({ packageName, appId, sharedUser }: PackageView, hash: string, rules: FileRules): string {
  const start = `  Package [${checkPrintableName(packageName, 'packageName')}] (${hash}):\n    ${rules.dumpedIdKey}=${appId}\n`;
  if (sharedUser === null || sharedUser.name === null) return start;
  const name = checkPrintableName(sharedUser.name, 'sharedUserId');
  return `${start}    sharedUser=SharedUserSetting{${objectHashOf(name)} ${name}/${appId}}\n`;
}

export function formatPackageRecord(record: PackageView, context: DumpContext): string {
  const { apiLevel } = context;
  const rules = fileRules(apiLevel);
  const hash = objectHashOf(record.packageName);
  const flags = record.mayBeSystem ? undefined : flagsOf(record);
  const privateFlags = privateFlagsOf(record);
  const signatures = formatSignatures(record, hash, rules);

  let text = formatStart(record, hash, rules);
  text += `    pkg=${isParsed(record) ? `Package{${hash} ${record.packageName}}` : 'null'}\n`;
  text += `    codePath=${codePathOf(record)}\n`;
  text += formatVersion(record, rules, context);
  if (isParsed(record)) {
    if (flags !== undefined) text += `    flags=${flags}\n`;
    if (privateFlags !== undefined) text += `    privateFlags=${privateFlags}\n`;
    if (!rules.dumpsDataDirOfEachUser) text += `    dataDir=${dataDirOf(record, SYSTEM_USER_ID, apiLevel)}\n`;
  }
  if (record.volumeUuid !== null) text += `    volumeUuid=${record.volumeUuid}\n`;
  if (signatures !== undefined) text += `    signatures=${signatures}\n`;
  if (flags !== undefined) text += `    pkgFlags=${flags}\n`;
  if (privateFlags !== undefined && rules.dumpsPrivatePkgFlags) text += `    privatePkgFlags=${privateFlags}\n`;
  return text + formatUserStates(record, rules, context);
}

/** The record of an updated app's factory version, under "Hidden system packages:". It shows that there is one. */
export function formatFactoryRecord(record: PackageView, { apiLevel }: DumpContext): string {
  return formatStart(record, objectHashOf(`factory version of ${record.packageName}`), fileRules(apiLevel));
}

export function formatSharedUserRecord(sharedUser: SharedUserView, name: string, context: DumpContext): string {
  const { apiLevel, userIds } = context;
  const heading = `  SharedUser [${checkPrintableName(name, 'sharedUserId')}] (${objectHashOf(name)}):\n`;
  const start = `${heading}    ${fileRules(apiLevel).dumpedIdKey}=${sharedUser.appId}\n`;

  const [member] = sharedUser.members;
  const gids = member === undefined ? '' : formatGids(apksOfUid(member), apiLevel);
  if (gids === '') return start;
  return start + userIds.map((userId) => `    User ${userId}: \n${gids}`).join('');
}
