// The files under /data/system that bear on identity.
import { settingsPath } from '../../../settings/records.js';

export const PACKAGES_XML = 'packages.xml';
export const PACKAGES_LIST = 'packages.list';
export const USER_LIST = 'users/userlist.xml';
export const DEVICE_PATHS: readonly string[] = [PACKAGES_XML, PACKAGES_LIST, USER_LIST];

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

/** The user that a path under `users/` belongs to. */
export function userIdOfPath(path: string): number | undefined {
  const digits = /^users\/(\d{1,9})(?:\.xml$|\/|$)/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function isKnownPath(path: string): boolean {
  const userId = userIdOfPath(path);
  return (userId === undefined ? DEVICE_PATHS : Object.values(userPaths(userId))).includes(path);
}
