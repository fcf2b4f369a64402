// Models android.os.UserHandle. Exported whole as the namespace `UserHandle`, so every export here is public.
import { type ReleaseOptions, apiLevelOf } from '../core/api-level.js';
import { checkInt32, checkString, expected } from '../core/check.js';
import { appIdOf, cacheAppGid, sharedAppGid, uidFor, userGid, userIdOf } from './arithmetic.js';
import { parseJavaInt } from './java-int.js';
import * as ranges from './ranges.js';
import { APP, APP_ZYGOTE, CORE, ISOLATED, PCC, SHARED_GID, inRange, mirror } from './ranges.js';
import { type UidRules, WIDE_SHARED_GID, uidRules } from './rules.js';

/** The number of uids that each user has: 100000. */
export const PER_USER_RANGE: number = ranges.PER_USER_RANGE;
/** The first user: 0. */
export const USER_SYSTEM: number = ranges.SYSTEM_USER_ID;
/** The name of `USER_SYSTEM` before API 24. */
export const USER_OWNER: number = ranges.SYSTEM_USER_ID;
/** The serial number of the first user: 0. */
export const USER_SERIAL_SYSTEM: number = 0;
/** Stands for every user: -1. */
export const USER_ALL: number = -1;
/** Stands for the user in the foreground: -2. */
export const USER_CURRENT: number = -2;
/** Stands for the user in the foreground or, failing that, the caller's: -3. */
export const USER_CURRENT_OR_SELF: number = -3;
/** Stands for no user: -10000. */
export const USER_NULL: number = -10_000;
/** The lowest id that a new user can get: 10. */
export const MIN_SECONDARY_USER_ID: number = 10;
/** 21473, its value from API 35. It is 21474 on API 34. New users get ids below it. */
export const MAX_SECONDARY_USER_ID: number = 21_473;
/** What the gid functions return where there is no such gid: -1. */
export const ERR_GID: number = ranges.ERR_GID;
/** The uid of root: 0. */
export const AID_ROOT: number = CORE.first;
/** The first app id: 10000. */
export const AID_APP_START: number = APP.first;
/** The last app id: 19999. */
export const AID_APP_END: number = APP.last;
/** The first shared app gid: 50000. */
export const AID_SHARED_GID_START: number = SHARED_GID.first;
/** The first cache gid: 20000. */
export const AID_CACHE_GID_START: number = ranges.CACHE_GID.first;

function rulesOf(options: unknown): UidRules {
  return uidRules(apiLevelOf(options));
}

/** For functions that are the same on every release, and still refuse a bad one. */
function checked(value: unknown, name: string, options: unknown): number {
  apiLevelOf(options);
  return checkInt32(value, name);
}

/** Reads the arguments `(uid, options?)` or `(userId, appId, options?)`. */
function gidArguments(first: unknown, second: unknown, third: unknown): [userId: number, appId: number, UidRules] {
  if (typeof second === 'number' || third !== undefined) {
    // The form with two ids came with the range checks, and acts as it did then on older releases.
    return [checkInt32(first, 'userId'), checkInt32(second, 'appId'), { ...rulesOf(third), checksAppIdForGids: true }];
  }
  const uid = checkInt32(first, 'uid');
  return [userIdOf(uid), appIdOf(uid), rulesOf(second)];
}

/**
 * The uid of an app in a user. It overflows as a Java int does. From API 34 a negative `appId` is returned unchanged.
 * @example UserHandle.getUid(14, 10106) // 1410106
 */
export function getUid(userId: number, appId: number, options?: ReleaseOptions): number {
  checkInt32(userId, 'userId');
  checkInt32(appId, 'appId');
  return rulesOf(options).keepsNegativeAppId && appId < 0 ? appId : uidFor(userId, appId);
}

/**
 * The user that a uid belongs to.
 * @example UserHandle.getUserId(1410106) // 14
 */
export function getUserId(uid: number, options?: ReleaseOptions): number {
  return userIdOf(checked(uid, 'uid', options));
}

/**
 * A uid without its user.
 * @example UserHandle.getAppId(1410106) // 10106
 */
export function getAppId(uid: number, options?: ReleaseOptions): number {
  return appIdOf(checked(uid, 'uid', options));
}

/** Whether two uids have the same app id, whatever their users. */
export function isSameApp(uid1: number, uid2: number, options?: ReleaseOptions): boolean {
  return appIdOf(checked(uid1, 'uid1', options)) === appIdOf(checkInt32(uid2, 'uid2'));
}

/** Whether two uids belong to the same user. */
export function isSameUser(uid1: number, uid2: number, options?: ReleaseOptions): boolean {
  return userIdOf(checked(uid1, 'uid1', options)) === userIdOf(checkInt32(uid2, 'uid2'));
}

/** Whether the app id is an ordinary app's: 10000 to 19999. */
export function isApp(uid: number, options?: ReleaseOptions): boolean {
  return inRange(APP, getAppId(uid, options));
}

/** Whether the app id is one of the system's own: below 10000. */
export function isCore(uid: number, options?: ReleaseOptions): boolean {
  return inRange(CORE, getAppId(uid, options)) && uid >= 0;
}

/** Whether the app id is an isolated process's: 99000 to 99999, or from API 29, 90000 to 99999. */
export function isIsolated(uid: number, options?: ReleaseOptions): boolean {
  return inRange(rulesOf(options).isolatedRange, getAppId(uid));
}

/**
 * The gid that all apps of a user share.
 * @example UserHandle.getUserGid(10) // 1009997
 */
export function getUserGid(userId: number, options?: ReleaseOptions): number {
  return userGid(checked(userId, 'userId', options));
}

/**
 * The gid that an app has in all users. From API 28 a system app id is its own shared gid, and other ids give -1.
 * @example UserHandle.getSharedAppGid(1010106) // 50106
 */
export function getSharedAppGid(uid: number, options?: ReleaseOptions): number;
/** The gid that an app has in all users, from a user id and an app id, as from API 28. */
export function getSharedAppGid(userId: number, appId: number, options?: ReleaseOptions): number;
export function getSharedAppGid(first: number, second?: number | ReleaseOptions, third?: ReleaseOptions): number {
  const [, appId, rules] = gidArguments(first, second, third);
  return sharedAppGid(appId, rules);
}

/**
 * The group of an app's cache files. Before API 28 the user is dropped; from then an id that is no app's gives -1.
 * From API 37 a Private Compute Core uid has one too, from 60000 up.
 * @example UserHandle.getCacheAppGid(1010106) // 1020106
 */
export function getCacheAppGid(uid: number, options?: ReleaseOptions): number;
/** The group of an app's cache files, from a user id and an app id, as from API 28. */
export function getCacheAppGid(userId: number, appId: number, options?: ReleaseOptions): number;
export function getCacheAppGid(first: number, second?: number | ReleaseOptions, third?: ReleaseOptions): number {
  return cacheAppGid(...gidArguments(first, second, third));
}

/**
 * The app id behind a shared app gid. From API 24 Android accepts 40000 to 89999, and gives -1 for the rest.
 * @throws RangeError before API 24, for a gid outside 50000 to 59999.
 */
export function getAppIdFromSharedAppGid(gid: number, options?: ReleaseOptions): number {
  const id = appIdOf(checkInt32(gid, 'gid'));
  const rules = rulesOf(options);
  if (inRange(rules.sharedGidRange, id)) return mirror(id, SHARED_GID, APP);
  if (rules.throwsForOtherGids) throw new RangeError(expected('gid', 'a shared app gid', gid));
  return -1;
}

/** Whether Android takes this for a shared app gid. Its test is wider than the real range: 40000 to 89999. */
export function isSharedAppGid(gid: number, options?: ReleaseOptions): boolean {
  return inRange(WIDE_SHARED_GID, appIdOf(checked(gid, 'gid', options)));
}

/**
 * A uid as `dumpsys` and the system log print it. For the form that `ps` and `ls` print, see `uidToName`.
 * @example UserHandle.formatUid(1410106) // 'u14a106'
 */
export function formatUid(uid: number, options?: ReleaseOptions): string {
  const appId = getAppId(uid);
  const { hasAppZygote, hasPcc } = rulesOf(options);
  if (uid < APP.first) return String(uid);
  const user = `u${userIdOf(uid)}`;
  // Android's comparison is off by one, so the first isolated id prints as an app zygote's.
  if (hasAppZygote && appId >= APP_ZYGOTE.first && appId <= ISOLATED.first)
    return `${user}ai${appId - APP_ZYGOTE.first}`;
  if (inRange(ISOLATED, appId)) return `${user}i${appId - ISOLATED.first}`;
  if (hasPcc && inRange(PCC, appId)) return `${user}p${appId - PCC.first}`;
  return appId >= APP.first ? `${user}a${appId - APP.first}` : `${user}s${appId}`;
}

/**
 * Reads the value of a `--user` argument: `all`, `current`, `cur` or a number.
 * @throws RangeError for anything else.
 */
export function parseUserArg(arg: string, options?: ReleaseOptions): number {
  checkString(arg, 'arg');
  apiLevelOf(options);
  if (arg === 'all') return USER_ALL;
  if (arg === 'current' || arg === 'cur') return USER_CURRENT;
  const userId = parseJavaInt(arg);
  if (userId === undefined) throw new RangeError(expected('arg', 'all, current, cur or a 32-bit integer', arg));
  return userId;
}
