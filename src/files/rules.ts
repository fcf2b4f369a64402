import { rulesByLevel } from '../core/api-level.js';
import type { XmlEncoding } from './formats/xml/cursor.js';

export interface FileRules {
  readonly xmlEncoding: XmlEncoding;
  readonly secureSettingsVersion: number;
  /** Whether a row of a settings file has a default value and a tag. */
  readonly settingsHaveDefaults: boolean;
  /** Whether `<namespaceHashes>` follows `<settings>`. */
  readonly settingsHaveSecondRoot: boolean;
  readonly packagesListColumns: number;
  /** Whether the seinfo in packages.list marks a privileged app with `:privapp`. */
  readonly listsPrivilege: boolean;
  /** Whether that seinfo has `:targetSdkVersion=N`. */
  readonly listsTargetSdk: boolean;
  /** Whether the privilege and the target SDK in that seinfo are the same for all members of a shared user. */
  readonly listsTraitsOfUid: boolean;
  /** Whether packages.list repeats a package's gids for each user. */
  readonly listsGidsOfEachUser: boolean;
  /** Whether packages.list has the apps' folders under `/data/data`. API 23 resolves the link `/data/user/0` to that. */
  readonly listsDataData: boolean;
  /** Whether packages.list has `null` for the folder of an app of which user 0 has no data. */
  readonly listsAbsentDataDir: boolean;
  /** Whether package-restrictions.xml names the APEX modules, which packages.xml leaves out. */
  readonly usersListApexes: boolean;
  /** What `dumpsys package` calls an app id. */
  readonly dumpedIdKey: 'userId' | 'appId';
  /** Whether `pm list users` marks the users that are running. */
  readonly listsRunningUsers: boolean;
  /** Whether `pm list users` calls a guest that has no name "Guest". */
  readonly namesGuests: boolean;
  /** Whether the hashes in `dumpsys package` are those of certificates. */
  readonly dumpsSignerHashes: boolean;
  readonly ps: 'toolbox' | 'toybox';
}

/** The version of `settings_secure.xml` on each level. Before 23 the settings were in SQLite; the versions after 34 are not known. */
export const SECURE_SETTINGS_VERSIONS: ReadonlyMap<number, number> = new Map([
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
]);

/** The widths that packages.list has had, each named for its last column. */
export const PACKAGES_LIST_COLUMNS = { upToGids: 6, upToVersionCode: 8, upToInstaller: 10 } as const;

export const LAST_TOOLBOX_LEVEL = 25;

/** A level that the table lacks takes the version of the nearest one that it has. */
function secureSettingsVersionOf(level: number): number {
  const version = SECURE_SETTINGS_VERSIONS.get(level);
  if (version !== undefined) return version;

  const knownVersions = [...SECURE_SETTINGS_VERSIONS.values()];
  const firstKnownLevel = Math.min(...SECURE_SETTINGS_VERSIONS.keys());
  return level < firstKnownLevel ? Math.min(...knownVersions) : Math.max(...knownVersions);
}

function packagesListColumnsOf(level: number): number {
  if (level >= 31) return PACKAGES_LIST_COLUMNS.upToInstaller;
  if (level >= 29) return PACKAGES_LIST_COLUMNS.upToVersionCode;
  return PACKAGES_LIST_COLUMNS.upToGids;
}

export const fileRules: (apiLevel: number) => FileRules = rulesByLevel((level) => ({
  xmlEncoding: level >= 31 ? 'abx' : 'text',
  secureSettingsVersion: secureSettingsVersionOf(level),
  settingsHaveDefaults: level >= 26,
  settingsHaveSecondRoot: level >= 30,
  packagesListColumns: packagesListColumnsOf(level),
  listsPrivilege: level >= 24,
  listsTargetSdk: level >= 26,
  listsTraitsOfUid: level >= 28,
  listsGidsOfEachUser: level >= 31,
  listsDataData: level <= 23,
  listsAbsentDataDir: level >= 35,
  usersListApexes: level >= 34,
  dumpedIdKey: level >= 34 ? 'appId' : 'userId',
  listsRunningUsers: level >= 21,
  namesGuests: level >= 33,
  dumpsSignerHashes: level >= 24,
  ps: level > LAST_TOOLBOX_LEVEL ? 'toybox' : 'toolbox',
}));
