import { rulesByApiLevel } from '../core/api-level.js';
import type { XmlEncoding } from './formats/xml/cursor.js';

/**
 * How Android's files and command output differ between releases. "See" in a field's comment names the Android method
 * or class that determines the value.
 */
export interface FileRules {
  /** Whether the system's XML files are text or ABX (binary XML). See `Xml.resolveSerializer`. */
  readonly xmlEncoding: XmlEncoding;
  /** Whether the settings are stored in XML files, and not in SQLite. See `SettingsState`. */
  readonly hasSettingsFiles: boolean;
  /** The `version` attribute of `settings_secure.xml`. See `SETTINGS_VERSION` in `SettingsProvider`. */
  readonly secureSettingsVersion: number;
  /** Whether a row of a settings file has a default value and a tag. See `SettingsState.writeSingleSetting`. */
  readonly settingsHaveDefaults: boolean;
  /**
   * Whether a settings file has a second root, `<namespaceHashes>`, after `<settings>`. See
   * `SettingsState.doWriteState`.
   */
  readonly settingsHaveSecondRoot: boolean;
  /** The number of columns in packages.list. See `Settings.writePackageListLPrInternal`. */
  readonly packagesListColumns: number;
  /** Whether packages.list repeats a package's gids for each user. See `Settings.writePackageListLPrInternal`. */
  readonly listsGidsOfEachUser: boolean;
  /**
   * Whether packages.list shows the apps' data folders under `/data/data`. API 23 does so because it resolves the link
   * `/data/user/0` to `/data/data`. See `Settings.writePackageListLPrInternal`.
   */
  readonly listsDataData: boolean;
  /**
   * Whether packages.list shows `null` as the data folder of an app for which user 0 has no data. See
   * `PackageInfoUtils.getDataDir`.
   */
  readonly listsAbsentDataDir: boolean;
  /** Whether the seinfo in packages.list has `:privapp` for a privileged app. See `SELinuxMMAC.getSeInfo`. */
  readonly listsPrivilege: boolean;
  /** Whether the seinfo in packages.list has `:targetSdkVersion=N`. See `SELinuxMMAC.getSeInfo`. */
  readonly listsTargetSdk: boolean;
  /** Whether a system app's seinfo in packages.list ends in `:partition=system`. See `SELinuxMMAC.getPartition`. */
  readonly listsPartition: boolean;
  /**
   * Whether each user's package-restrictions.xml also lists APEX modules (updatable parts of the system). packages.xml
   * does not list them. See `Settings.writePackageRestrictions`.
   */
  readonly usersListApexes: boolean;
  /** The key under which `dumpsys package` prints an app id, as in `appId=10211`. See `Settings.dumpPackageLPr`. */
  readonly dumpedIdKey: 'userId' | 'appId';
  /**
   * Whether `signatures=` in `dumpsys package` shows hashes of the certificates, so that apps with the same signer show
   * the same hash. If false, it shows hashes of Java objects, which do not identify a certificate. See
   * `PackageSignatures.toString`.
   */
  readonly dumpsSignerHashes: boolean;
  /** Whether `pm list users` prints `running` after each running user. See `UserManagerServiceShellCommand.runList`. */
  readonly listsRunningUsers: boolean;
  /** Whether `pm list users` prints "Guest" for a guest that has no name. See `UserManagerService.userWithName`. */
  readonly namesGuests: boolean;
  /**
   * The name that `pm list users` prints for a user that has no name, unless `namesGuests` applies. See
   * `UserManagerService.userWithName`.
   */
  readonly unnamedUser: string;
  /**
   * Whether `cmd user list -v` prints more details than the plain list. See `UserManagerServiceShellCommand.runList`.
   */
  readonly hasVerboseUserList: boolean;
  /** Whether `cmd user list -v` prints each user's `type=`. See `UserManagerServiceShellCommand.runList`. */
  readonly listsUserTypes: boolean;
  /** Whether `cmd user list -v` sorts a user's flags by name, and not by bit value. See `DebugUtils.flagsToString`. */
  readonly sortsUserFlagsByName: boolean;
  /**
   * Whether `cmd user list -v` prints `(visible)` for the current user. See `UserManagerServiceShellCommand.runList`.
   */
  readonly listsVisibleUsers: boolean;
  /**
   * Whether `cmd user list -v` and `dumpsys user` print a profile's `parentId=`. See
   * `UserManagerServiceShellCommand.runList` and `UserManagerService.dumpUserLU`.
   */
  readonly printsParentIds: boolean;
  /**
   * Whether `cmd user list -v` and `dumpsys user` print `guestToRemove` for a guest that the next boot removes. See
   * `UserManagerServiceShellCommand.runList` and `UserManagerService.dumpUserLU`.
   */
  readonly printsGuestToRemove: boolean;
  /** Whether `dumpsys user` prints `isPrimary=` and a `Type:` line. See `UserManagerService.dumpUserLU`. */
  readonly dumpsUserTypes: boolean;
  /** Whether `dumpsys package` prints `sdkVersionFull=`. See `Settings.dumpVersionLPr`. */
  readonly dumpsFullSdkVersion: boolean;
  /**
   * Whether `dumpsys package` prints `dataDir=` under each user, and not just once for user 0. See
   * `Settings.dumpPackageLPr`.
   */
  readonly dumpsDataDirOfEachUser: boolean;
  /**
   * Whether `dumpsys package` still prints an app's target SDK when the APK is gone and only kept data is left. See
   * `Settings.dumpPackageLPr`.
   */
  readonly dumpsTargetOfKeptData: boolean;
  /** Whether `dumpsys package` prints `privatePkgFlags=`. See `Settings.dumpPackageLPr`. */
  readonly dumpsPrivatePkgFlags: boolean;
  /**
   * The names of the inode fields at the start of a `User N:` line in `dumpsys package`. See `Settings.dumpPackageLPr`.
   */
  readonly dumpedInodes: readonly string[];
  /**
   * The text that `dumpsys package` prints after the `hidden=` field of a `User N:` line. It has the values of an
   * ordinary app, such as `suspended=false stopped=false …`. See `Settings.dumpPackageLPr`.
   */
  readonly dumpedUserFields: string;
  /**
   * Whether `signatures=` in `dumpsys package` includes the signature scheme's version and the past signers. See
   * `PackageSignatures.toString`.
   */
  readonly dumpsPastSigners: boolean;
  /**
   * Whether `dumpsys package NAME` prints "Unable to find package" under the heading `Dexopt state:`. See
   * `DumpHelper.doDump`.
   */
  readonly dumpsUnknownPackageUnderDexopt: boolean;
  /** Which of Android's two collections of shell commands provides `ps`. */
  readonly ps: 'toolbox' | 'toybox';
}

/**
 * The `version` of `settings_secure.xml` for each API level. Before API 23 the settings were in SQLite. The versions
 * after API 35 are not known.
 */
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

/** The possible numbers of columns in packages.list. Each key is named after the last column of that layout. */
export const PACKAGES_LIST_COLUMNS = { upToGids: 6, upToVersionCode: 8, upToInstaller: 10 } as const;

export const LAST_TOOLBOX_API_LEVEL = 25;

/** Returns the settings version of an API level. An API level outside the table gets the nearest entry's version. */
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
