import { rulesByApiLevel } from '../core/api-level.js';
import type { XmlEncoding } from './formats/xml/cursor.js';

/** Each fact names the method or class of Android's that decides it. */
export interface FileRules {
  /** Xml.resolveSerializer */
  readonly xmlEncoding: XmlEncoding;
  /** Whether the settings are in XML files, and not in SQLite. SettingsState */
  readonly hasSettingsFiles: boolean;
  /** SETTINGS_VERSION of SettingsProvider */
  readonly secureSettingsVersion: number;
  /** Whether a row of a settings file has a default value and a tag. SettingsState.writeSingleSetting */
  readonly settingsHaveDefaults: boolean;
  /** Whether `<namespaceHashes>` follows `<settings>`. SettingsState.doWriteState */
  readonly settingsHaveSecondRoot: boolean;
  /** Settings.writePackageListLPrInternal */
  readonly packagesListColumns: number;
  /** Whether packages.list repeats a package's gids for each user. The same method */
  readonly listsGidsOfEachUser: boolean;
  /** Whether it has the apps' folders under `/data/data`. API 23 resolves the link `/data/user/0` to that. The same method */
  readonly listsDataData: boolean;
  /** Whether it has `null` for the folder of an app of which user 0 has no data. PackageInfoUtils.getDataDir */
  readonly listsAbsentDataDir: boolean;
  /** Whether the seinfo in packages.list marks a privileged app with `:privapp`. SELinuxMMAC.getSeInfo */
  readonly listsPrivilege: boolean;
  /** Whether that seinfo has `:targetSdkVersion=N`. The same method */
  readonly listsTargetSdk: boolean;
  /** Whether that of a system app ends in `:partition=system`. SELinuxMMAC.getPartition */
  readonly listsPartition: boolean;
  /** Whether package-restrictions.xml names the APEX modules, which packages.xml leaves out. Settings.writePackageRestrictions */
  readonly usersListApexes: boolean;
  /** What `dumpsys package` calls an app id. Settings.dumpPackageLPr */
  readonly dumpedIdKey: 'userId' | 'appId';
  /** Whether the hashes in `dumpsys package` are those of certificates. PackageSignatures.toString */
  readonly dumpsSignerHashes: boolean;
  /** Whether `pm list users` marks the users that are running. UserManagerServiceShellCommand.runList */
  readonly listsRunningUsers: boolean;
  /** Whether it calls a guest that has no name "Guest". UserManagerService.userWithName */
  readonly namesGuests: boolean;
  /** What it prints for any other user with no name. The same method */
  readonly unnamedUser: string;
  /** Whether `cmd user list -v` is more than the plain list. UserManagerServiceShellCommand.runList */
  readonly hasVerboseUserList: boolean;
  /** Whether that list has each user's `type=`. The same method */
  readonly listsUserTypes: boolean;
  /** Whether it has the flags in the order of their names, and not of their bits. DebugUtils.flagsToString */
  readonly sortsUserFlagsByName: boolean;
  /** Whether it says `(visible)` of the current user. UserManagerServiceShellCommand.runList */
  readonly listsVisibleUsers: boolean;
  /** Whether that list and `dumpsys user` have a profile's `parentId=`. The same method, and UserManagerService.dumpUserLU */
  readonly printsParentIds: boolean;
  /** Whether both say `guestToRemove` of a guest that the next boot removes. The same two methods */
  readonly printsGuestToRemove: boolean;
  /** Whether `dumpsys user` has `isPrimary=` and a line `Type:`. UserManagerService.dumpUserLU */
  readonly dumpsUserTypes: boolean;
  /** Whether `dumpsys package` has `sdkVersionFull=`. Settings.dumpVersionLPr */
  readonly dumpsFullSdkVersion: boolean;
  /** Whether it has `dataDir=` under each user, and not once for user 0. Settings.dumpPackageLPr */
  readonly dumpsDataDirOfEachUser: boolean;
  /** Whether it has the target SDK of kept data whose code is gone. The same method */
  readonly dumpsTargetOfKeptData: boolean;
  /** Whether it has `privatePkgFlags=`. The same method */
  readonly dumpsPrivatePkgFlags: boolean;
  /** The inodes with which a line `User N:` starts. The same method */
  readonly dumpedInodes: readonly string[];
  /** The fields of that line after `hidden=`, with the values of an ordinary app. The same method */
  readonly dumpedUserFields: string;
  /** Whether `signatures=` has the scheme's version and the past signers. PackageSignatures.toString */
  readonly dumpsPastSigners: boolean;
  /** Whether "Unable to find package" stands under the title `Dexopt state:`. DumpHelper.doDump */
  readonly dumpsUnknownPackageUnderDexopt: boolean;
  /** The program that `ps` is part of. */
  readonly ps: 'toolbox' | 'toybox';
}

/** The version of `settings_secure.xml` on each level. Before 23 the settings were in SQLite; the versions after 35 are not known. */
const SECURE_SETTINGS_VERSIONS: ReadonlyMap<number, number> = new Map([
  [23, 122],
  [24, 127],
  [25, 131],
  [26, 145],
  [27, 148],
  [28, 169],
  [29, 182],
  [30, 191],
  [31, 204],
  [32, 205],
  [33, 210],
  [34, 220],
  [35, 226],
]);

/** The widths that packages.list has had, each named for its last column. */
export const PACKAGES_LIST_COLUMNS = { upToGids: 6, upToVersionCode: 8, upToInstaller: 10 } as const;

export const LAST_TOOLBOX_API_LEVEL = 25;

/** A level that the table lacks takes the version of the nearest one that it has. */
function secureSettingsVersionOf(apiLevel: number): number {
  const version = SECURE_SETTINGS_VERSIONS.get(apiLevel);
  if (version !== undefined) return version;

  const knownVersions = [...SECURE_SETTINGS_VERSIONS.values()];
  const firstKnownApiLevel = Math.min(...SECURE_SETTINGS_VERSIONS.keys());
  return apiLevel < firstKnownApiLevel ? Math.min(...knownVersions) : Math.max(...knownVersions);
}

function packagesListColumnsOf(apiLevel: number): number {
  if (apiLevel >= 31) return PACKAGES_LIST_COLUMNS.upToInstaller;
  if (apiLevel >= 29) return PACKAGES_LIST_COLUMNS.upToVersionCode;
  return PACKAGES_LIST_COLUMNS.upToGids;
}

function dumpedInodesOf(apiLevel: number): string[] {
  const inodes = ['ceDataInode'];
  if (apiLevel >= 35) inodes.push('deDataInode');
  if (apiLevel >= 37) inodes.push('pccCeDataInode', 'pccDeDataInode');
  return inodes;
}

const USER_FIELDS: readonly { readonly field: string; readonly firstApiLevel: number }[] = [
  { field: 'suspended=false', firstApiLevel: 24 },
  { field: 'appLockEnabled=false', firstApiLevel: 37 },
  { field: 'distractionFlags=0', firstApiLevel: 30 },
  { field: 'stopped=false', firstApiLevel: 19 },
  { field: 'notLaunched=false', firstApiLevel: 19 },
  { field: 'enabled=0', firstApiLevel: 19 },
  { field: 'instant=false', firstApiLevel: 26 },
  { field: 'virtual=false', firstApiLevel: 27 },
  { field: 'quarantined=false', firstApiLevel: 35 },
];

function dumpedUserFieldsOf(apiLevel: number): string {
  const present = USER_FIELDS.filter(({ firstApiLevel }) => apiLevel >= firstApiLevel);
  return present.map(({ field }) => field).join(' ');
}

export const fileRules: (apiLevel: number) => FileRules = rulesByApiLevel((apiLevel) => ({
  xmlEncoding: apiLevel >= 31 ? 'abx' : 'text',
  hasSettingsFiles: apiLevel >= 23,
  secureSettingsVersion: secureSettingsVersionOf(apiLevel),
  settingsHaveDefaults: apiLevel >= 26,
  settingsHaveSecondRoot: apiLevel >= 30,
  packagesListColumns: packagesListColumnsOf(apiLevel),
  listsPrivilege: apiLevel >= 24,
  listsTargetSdk: apiLevel >= 26,
  listsPartition: apiLevel >= 35,
  listsGidsOfEachUser: apiLevel >= 31,
  listsDataData: apiLevel <= 23,
  listsAbsentDataDir: apiLevel >= 35,
  usersListApexes: apiLevel >= 34,
  dumpedIdKey: apiLevel >= 34 ? 'appId' : 'userId',
  listsRunningUsers: apiLevel >= 21,
  namesGuests: apiLevel >= 33,
  unnamedUser: apiLevel >= 37 ? 'User' : 'null',
  dumpsSignerHashes: apiLevel >= 24,
  hasVerboseUserList: apiLevel >= 30,
  listsUserTypes: apiLevel >= 33,
  sortsUserFlagsByName: apiLevel >= 33,
  listsVisibleUsers: apiLevel >= 34,
  printsParentIds: apiLevel >= 31,
  printsGuestToRemove: apiLevel >= 37,
  dumpsUserTypes: apiLevel >= 30,
  dumpsFullSdkVersion: apiLevel >= 37,
  dumpsDataDirOfEachUser: apiLevel >= 35,
  dumpsTargetOfKeptData: apiLevel >= 35,
  dumpsPrivatePkgFlags: apiLevel >= 34,
  dumpedInodes: dumpedInodesOf(apiLevel),
  dumpedUserFields: dumpedUserFieldsOf(apiLevel),
  dumpsPastSigners: apiLevel >= 28,
  dumpsUnknownPackageUnderDexopt: apiLevel < 33,
  ps: apiLevel > LAST_TOOLBOX_API_LEVEL ? 'toybox' : 'toolbox',
}));
