// The files under /data/system that bear on identity.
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

/** The start of `users/10.xml` or `users/10/settings_ssaid.xml`, or all of `users/10`. */
const USER_PATH = /^users\/(\d{1,9})(?:\.xml|\/|$)/;

export function withForwardSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

/** The user that a path under `users/` belongs to. */
function userIdOfPath(path: string): number | undefined {
  const digits = USER_PATH.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The users that any of the paths belong to, each once. */
export function userIdsOfPaths(paths: readonly string[]): number[] {
  const userIds = paths.map(userIdOfPath).filter((userId) => userId !== undefined);
  return [...new Set(userIds)];
}

/**
 * A file and its copies, in the order in which Android tries them. One that comes before the file is the old version,
 * set aside during a write. One that comes after is a spare for when the file is damaged.
 */
export function copiesOf(path: string): string[] {
  if (path === PACKAGES_LIST) return [path];

  const isSettingsFile = path.includes('/settings_');
  if (isSettingsFile) return [`${path}.bak`, path, `${path}.fallback`];

  const isPackageManagerFile = path === PACKAGES_XML || path.endsWith('/package-restrictions.xml');
  if (isPackageManagerFile) return [path.replace('.xml', '-backup.xml'), path, `${path}.reservecopy`];

  return [`${path}.backup`, `${path}.bak`, path, `${path}.reservecopy`];
}

/** The files of the device as a whole, with their copies. */
export const KNOWN_DEVICE_PATHS: readonly string[] = DEVICE_PATHS.flatMap(copiesOf);

/** The files of one user, with their copies. */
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

/** Beside the package manager's own files, an SSAID table names the packages that have read their ids. */
export function mayNamePackages(path: string): boolean {
  return isPackagesFile(path) || path.includes('/settings_ssaid.xml');
}

/** The end of a path that may be one in /data/system: `packages.xml`, `users/0.xml` or `users/0/settings_ssaid.xml`. */
const PATH_AT_END = /(?<=^|\/)(?:users\/(?:\d{1,9}\/)?[\w.-]{1,60}|packages[\w.-]{1,60})$/;
/** More than that pattern can match. Only this much of a path is searched, so that a very long one costs no more time. */
const SEARCHED_LENGTH = 100;

/** Splits `phone/system/users/0.xml` into `phone/system/` and `users/0.xml`, if the file is one of the known ones. */
export function splitSystemPath(fullPath: string): { readonly folder: string; readonly path: string } | undefined {
  const path = PATH_AT_END.exec(fullPath.slice(-SEARCHED_LENGTH))?.[0];
  if (path === undefined || !isKnownPath(path)) return undefined;
  return { folder: fullPath.slice(0, -path.length), path };
}
