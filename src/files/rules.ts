import { rulesByLevel } from '../core/api-level.js';
import type { XmlEncoding } from './formats/xml/cursor.js';

export interface FileRules {
  readonly xmlEncoding: XmlEncoding;
  readonly secureSettingsVersion: number;
  readonly settingsHaveDefaults: boolean;
  readonly settingsHaveSecondRoot: boolean;
  readonly packagesListColumns: number;
  readonly listsPrivilege: boolean;
  readonly listsTargetSdk: boolean;
  /** Whether those two are the same for all members of a shared user. */
  readonly listsTraitsOfUid: boolean;
  readonly listsGidsOfEachUser: boolean;
  /** API 23 alone resolves the link from `/data/user/0` to `/data/data`. */
  readonly listsCanonicalDataDir: boolean;
  /** Whether package-restrictions.xml names the APEX modules, which packages.xml leaves out. */
  readonly usersListApexes: boolean;
  /** What `dumpsys package` calls an app id. */
  readonly dumpedIdKey: 'userId' | 'appId';
  readonly listsRunningUsers: boolean;
  /** Whether a bug report has the settings. Before, they were in a database. */
  readonly dumpsSettings: boolean;
  readonly dumpsSignerHashes: boolean;
  readonly ps: 'toolbox' | 'toybox';
}

/** The version of `settings_secure.xml` on each level. Before 23 the settings were in SQLite; after 34 it was not read. */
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

export const LAST_TOOLBOX_LEVEL = 25;

export const fileRules: (apiLevel: number) => FileRules = rulesByLevel((level) => ({
  xmlEncoding: level >= 31 ? 'abx' : 'text',
  secureSettingsVersion: SECURE_SETTINGS_VERSIONS.get(level) ?? (level < 23 ? 122 : 220),
  settingsHaveDefaults: level >= 26,
  settingsHaveSecondRoot: level >= 30,
  packagesListColumns: level >= 31 ? 10 : level >= 29 ? 8 : 6,
  listsPrivilege: level >= 24,
  listsTargetSdk: level >= 26,
  listsTraitsOfUid: level >= 28,
  listsGidsOfEachUser: level >= 31,
  listsCanonicalDataDir: level === 23,
  usersListApexes: level >= 34,
  dumpedIdKey: level >= 34 ? 'appId' : 'userId',
  listsRunningUsers: level >= 21,
  dumpsSettings: level >= 23,
  dumpsSignerHashes: level >= 24,
  ps: level > LAST_TOOLBOX_LEVEL ? 'toybox' : 'toolbox',
}));
