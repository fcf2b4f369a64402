// Writes one record of `dumpsys package`, as Settings.dumpPackageLPr and dumpSharedUsersLPr do from API 24. If a loaded
// device does not know the value for a line, that line is omitted.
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

/** The fixed inode number that is printed for every data folder that exists. */
const INODE = 131_074;
/** The `minSdk` that is printed for an app. For an app with a lower target SDK, the target SDK is printed instead. */
const MIN_SDK = 21;

/** The information about the device that is needed to format any record of a dump. */
export interface DumpContext {
  readonly apiLevel: number;
  readonly isLoaded: boolean;
  readonly userIds: readonly number[];
}

/** Returns the target SDK of the app's own manifest, or `undefined` if it is not known. */
function targetSdkOf(apk: Apk, { apiLevel, isLoaded }: DumpContext): number | undefined {
  if (apk.targetSdk !== null) return apk.targetSdk;
  // For an APK that was loaded from files or dumps, return `undefined` and not `assumedTargetSdk`. That value comes
  // from the seinfo, so it may be the shared user's target SDK and not the app's own. A loaded APK is recognised by its
  // unknown `sharedUserLimit`, which no file or dump states.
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

/** Formats a package's flags, as in `[ SYSTEM HAS_CODE ]`. */
function flagsOf({ system, factoryApk }: PackageView): string {
  return `[ ${system ? 'SYSTEM ' : ''}HAS_CODE ${factoryApk === null ? '' : 'UPDATED_SYSTEM_APP '}]`;
}

/** Formats a package's private flags, as in `[ PRIVILEGED ]`. Returns `undefined` if none is set. */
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

/** Formats the `gids=` line. Returns an empty string if the APKs have no permission gids. */
function formatGids(apks: readonly Apk[], apiLevel: number): string {
  const hasNoPermissions = apks.every(({ permissions, listedGids }) => permissions.length + listedGids.length === 0);
  if (hasNoPermissions) return '';
  const gids = permissionGids(apks, processRules(apiLevel));
  return gids.length === 0 ? '' : `      gids=[${gids.join(', ')}]\n`;
}

/**
 * Whether Android has recorded the inode of the package's data folder for this user. Up to API 34, Android forgets the
 * inode when the package is uninstalled for the user, even if the folder is kept.
 */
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
    // The `pcc…` inodes are always 0, because an ordinary app has no folders for Private Compute Core.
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

/** Formats the first lines of a package's record: the heading, the app id and the shared user. */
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

  const lines = [formatStart(record, hash, rules)];
  lines.push(`    pkg=${isParsed(record) ? `Package{${hash} ${record.packageName}}` : 'null'}\n`);
  lines.push(`    codePath=${codePathOf(record)}\n`);
  lines.push(formatVersion(record, rules, context));
  if (isParsed(record)) {
    if (flags !== undefined) lines.push(`    flags=${flags}\n`);
    if (privateFlags !== undefined) lines.push(`    privateFlags=${privateFlags}\n`);
    if (!rules.dumpsDataDirOfEachUser) lines.push(`    dataDir=${dataDirOf(record, SYSTEM_USER_ID, apiLevel)}\n`);
  }
  if (record.volumeUuid !== null) lines.push(`    volumeUuid=${record.volumeUuid}\n`);
  if (signatures !== undefined) lines.push(`    signatures=${signatures}\n`);
  if (flags !== undefined) lines.push(`    pkgFlags=${flags}\n`);
  if (privateFlags !== undefined && rules.dumpsPrivatePkgFlags) lines.push(`    privatePkgFlags=${privateFlags}\n`);
  lines.push(formatUserStates(record, rules, context));
  // Use `join` and not `+=`, for speed on a large dump. `join` copies the lines into one string now. With `+=`, V8
  // would keep each line as a separate piece in memory until the whole dump is joined.
  return lines.join('');
}

/**
 * Formats the record of an updated system app's factory version, for the section `Hidden system packages:`. Only its
 * first lines are written, which is enough to show that a factory version exists.
 */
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
