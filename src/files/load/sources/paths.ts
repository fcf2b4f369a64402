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

export const PATH_ADVICE: string = `name each file by its path in /data/system: ${[...DEVICE_PATHS, ...Object.values(userPaths(0))].join(', ')}`;

/** The user that a path under `users/` belongs to. */
export function userIdOfPath(path: string): number | undefined {
  const digits = /^users\/(\d{1,9})(?:\.xml|\/|$)/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/**
 * A file and its copies, in the order in which Android tries them. One that comes before the file is the old version,
 * set aside during a write. One that comes after is a spare for when the file is damaged.
 */
export function copiesOf(path: string): string[] {
  if (path === PACKAGES_LIST) return [path];
  if (path.includes('/settings_')) return [`${path}.bak`, path, `${path}.fallback`];
  const setAside = path.includes('package') ? [path.replace('.xml', '-backup.xml')] : [`${path}.backup`, `${path}.bak`];
  return [...setAside, path, `${path}.reservecopy`];
}

/** The files of the device as a whole, or else those of one user. */
export function knownPaths(userId: number | undefined): string[] {
  return (userId === undefined ? DEVICE_PATHS : Object.values(userPaths(userId))).flatMap(copiesOf);
}

export function isKnownPath(path: string): boolean {
  return knownPaths(userIdOfPath(path)).includes(path);
}
