// The paths of the files under /data/system that the loaders read.
import { settingsPath } from '../../../settings/records.js';

export const PACKAGES_XML = 'packages.xml';
export const PACKAGES_LIST = 'packages.list';
export const USER_LIST = 'users/userlist.xml';
const DEVICE_PATHS: readonly string[] = [PACKAGES_XML, PACKAGES_LIST, USER_LIST];

export interface UserPaths {
  readonly user: string;
  readonly restrictions: string;
  readonly secure: string;
  readonly ssaid: string;
}

export function userPaths(userId: number): UserPaths {
  return {
    user: `users/${userId}.xml`,
    restrictions: `users/${userId}/package-restrictions.xml`,
    secure: settingsPath(userId, 'secure'),
    ssaid: settingsPath(userId, 'ssaid'),
  };
}

const SAMPLE_PATHS: readonly string[] = [...DEVICE_PATHS, ...Object.values(userPaths(0))];
export const PATH_ADVICE: string = `name each file by its path in /data/system: ${SAMPLE_PATHS.join(', ')}`;

/** Captures the user id in a path such as `users/10.xml`, `users/10/settings_ssaid.xml` or `users/10`. */
const USER_PATH = /^users\/(\d{1,9})(?:\.xml|\/|$)/;

export function withForwardSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

/** The user that a path under `users/` belongs to. */
function userIdOfPath(path: string): number | undefined {
  const digits = USER_PATH.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Returns the distinct user ids that occur in the paths. */
export function userIdsOfPaths(paths: readonly string[]): number[] {
  const userIds = paths.map(userIdOfPath).filter((userId) => userId !== undefined);
  return [...new Set(userIds)];
}

/**
 * Returns the paths of a file and its backup copies, in the order in which Android tries them:
 * 1. The old version, which Android sets aside during a write, such as `packages-backup.xml`.
 * 2. The file itself.
 * 3. A spare copy, which Android reads if the file is damaged, such as `packages.xml.reservecopy`.
 *
 * If a settings file is empty, the loader reads its spare copy, such as `settings_ssaid.xml.fallback`. Here it differs
 * from Android, which generates new ids instead.
 */
export function copiesOf(path: string): string[] {
  if (path === PACKAGES_LIST) return [path];

  const isSettingsFile = path.includes('/settings_');
  if (isSettingsFile) return [`${path}.bak`, path, `${path}.fallback`];

  const isPackageManagerFile = path === PACKAGES_XML || path.endsWith('/package-restrictions.xml');
  if (isPackageManagerFile) return [path.replace('.xml', '-backup.xml'), path, `${path}.reservecopy`];

  return [`${path}.backup`, `${path}.bak`, path, `${path}.reservecopy`];
}

/** The paths of the files that do not belong to a single user, including their backup copies. */
export const KNOWN_DEVICE_PATHS: readonly string[] = DEVICE_PATHS.flatMap(copiesOf);

/** Returns the paths of one user's files, including their backup copies. */
export function knownUserPaths(userId: number): string[] {
  return Object.values(userPaths(userId)).flatMap(copiesOf);
}

export function isKnownPath(path: string): boolean {
  const userId = userIdOfPath(path);
  const knownPaths = userId === undefined ? KNOWN_DEVICE_PATHS : knownUserPaths(userId);
  return knownPaths.includes(path);
}

/** Whether a known path is `packages.xml`, `packages.list` or a copy of one. */
export function isPackagesFile(path: string): boolean {
  return path.startsWith('packages');
}

/**
 * Whether a list of packages can be built from this file. That holds for `packages.xml` and `packages.list`. It also
 * holds for `settings_ssaid.xml`, which lists the packages that have read their ANDROID_ID.
 */
export function mayNamePackages(path: string): boolean {
  return isPackagesFile(path) || path.includes('/settings_ssaid.xml');
}

/**
 * Matches the end of a path if that end looks like a file of /data/system, such as `packages.xml`, `users/0.xml` or
 * `users/0/settings_ssaid.xml`.
 */
const PATH_AT_END = /(?<=^|\/)(?:users\/(?:\d{1,9}\/)?[\w.-]{1,60}|packages[\w.-]{1,60})$/;
/**
 * How many characters at the end of a path are searched for `PATH_AT_END`. This is more than the pattern can match, and
 * keeps the search fast for a very long path.
 */
const SEARCHED_LENGTH = 100;

/**
 * Splits a path such as `phone/system/users/0.xml` into the folder `phone/system/` and the path `users/0.xml`. Returns
 * `undefined` if the path does not end in a known file of /data/system.
 */
export function splitSystemPath(fullPath: string): { readonly folder: string; readonly path: string } | undefined {
  const path = PATH_AT_END.exec(fullPath.slice(-SEARCHED_LENGTH))?.[0];
  if (path === undefined || !isKnownPath(path)) return undefined;
  return { folder: fullPath.slice(0, -path.length), path };
}
