// Models android.os.UserHandle. Every export of this file is public, as a member of `UserHandle`.
import { type ReleaseOptions, apiLevelOf, checkReleaseOptions } from '../core/api-level.js';
import { checkInt32, checkString, refuseValue } from '../core/check.js';
import { appIdOf, cacheAppGid, sharedAppGid, uidFor, userGid, userIdOf } from './arithmetic.js';
import { parseJavaInt } from './java-int.js';
import { APP, APP_ZYGOTE, CORE, ISOLATED, PCC, SHARED_GID, USER_ALL, USER_CURRENT, inRange, mirror } from './ranges.js';
import { FIRST_API_LEVEL_WITH_GID_CHECKS, WIDE_SHARED_GID, uidRules } from './rules.js';

interface GidArguments {
  readonly userId: number;
  readonly appId: number;
  readonly apiLevel: number;
}

/** Reads the arguments `(uid, options?)` or `(userId, appId, options?)`. */
function gidArguments(first: unknown, second: unknown, third: unknown): GidArguments {
  const hasTwoIds = typeof second === 'number' || third !== undefined;
  if (hasTwoIds) {
    return {
      userId: checkInt32(first, 'userId'),
      appId: checkInt32(second, 'appId'),
      // Android added the `(userId, appId)` overload in API 28, with the range checks. For an older release, the model
      // makes that overload behave as on API 28.
      apiLevel: Math.max(apiLevelOf(third), FIRST_API_LEVEL_WITH_GID_CHECKS),
    };
  }
  const uid = checkInt32(first, 'uid');
  return { userId: userIdOf(uid), appId: appIdOf(uid), apiLevel: apiLevelOf(second) };
}

/**
 * The uid of an app in a user. It overflows as a Java int does. From API 34 a negative `appId` is returned unchanged.
 * @example UserHandle.getUid(14, 10106) // 1410106
 */
export function getUid(userId: number, appId: number, options?: ReleaseOptions): number {
  checkInt32(userId, 'userId');
  checkInt32(appId, 'appId');
  const apiLevel = apiLevelOf(options);
  if (appId < 0 && uidRules(apiLevel).keepsNegativeAppId) return appId;
  return uidFor(userId, appId);
}

/**
 * The user that a uid belongs to.
 * @example UserHandle.getUserId(1410106) // 14
 */
export function getUserId(uid: number, options?: ReleaseOptions): number {
  checkReleaseOptions(options);
  return userIdOf(checkInt32(uid, 'uid'));
}

/**
 * Returns the app id of a uid, which is the uid without its user part.
 * @example UserHandle.getAppId(1410106) // 10106
 */
export function getAppId(uid: number, options?: ReleaseOptions): number {
  checkReleaseOptions(options);
  return appIdOf(checkInt32(uid, 'uid'));
}

/** Whether two uids have the same app id, whatever their users. */
export function isSameApp(uid1: number, uid2: number, options?: ReleaseOptions): boolean {
  checkReleaseOptions(options);
  return appIdOf(checkInt32(uid1, 'uid1')) === appIdOf(checkInt32(uid2, 'uid2'));
}

/** Whether two uids belong to the same user. */
export function isSameUser(uid1: number, uid2: number, options?: ReleaseOptions): boolean {
  checkReleaseOptions(options);
  return userIdOf(checkInt32(uid1, 'uid1')) === userIdOf(checkInt32(uid2, 'uid2'));
}

/** Whether the uid's app id is in the range of ordinary apps, 10000 to 19999. */
export function isApp(uid: number, options?: ReleaseOptions): boolean {
  return inRange(APP, getAppId(uid, options));
}

/** Whether the uid's app id is a system id, 0 to 9999. Always false for a negative uid. */
export function isCore(uid: number, options?: ReleaseOptions): boolean {
  return inRange(CORE, getAppId(uid, options)) && uid >= 0;
}

/** Whether the uid's app id is in the range of isolated processes: 99000 to 99999, or from API 29, 90000 to 99999. */
export function isIsolated(uid: number, options?: ReleaseOptions): boolean {
  const { isolatedRange } = uidRules(apiLevelOf(options));
  return inRange(isolatedRange, getAppId(uid));
}

/**
 * The gid that all apps of a user share.
 * @example UserHandle.getUserGid(10) // 1009997
 */
export function getUserGid(userId: number, options?: ReleaseOptions): number {
  checkReleaseOptions(options);
  return userGid(checkInt32(userId, 'userId'));
}

/**
 * Returns an app's shared gid, which is the same in all users. From API 28, a system id (below 10000) is returned
 * unchanged, and any other id outside the app range returns -1.
 * @example UserHandle.getSharedAppGid(1010106) // 50106
 */
export function getSharedAppGid(uid: number, options?: ReleaseOptions): number;
/** Returns an app's shared gid, given a user id and an app id. Before API 28 this overload behaves as on API 28. */
export function getSharedAppGid(userId: number, appId: number, options?: ReleaseOptions): number;
export function getSharedAppGid(first: number, second?: number | ReleaseOptions, third?: ReleaseOptions): number {
  const { appId, apiLevel } = gidArguments(first, second, third);
  return sharedAppGid(appId, apiLevel);
}

/**
 * Returns the gid of an app's cache files.
 * - Before API 28, the gid is the same in all users: uid 1010106 gives 20106.
 * - From API 28, the gid includes the user, and a uid outside the app range gives -1.
 * - From API 37, a Private Compute Core uid also has a cache gid, from 60000 up.
 * @example UserHandle.getCacheAppGid(1010106) // 1020106
 */
export function getCacheAppGid(uid: number, options?: ReleaseOptions): number;
/** Returns an app's cache gid, given a user id and an app id. Before API 28 this overload behaves as on API 28. */
export function getCacheAppGid(userId: number, appId: number, options?: ReleaseOptions): number;
export function getCacheAppGid(first: number, second?: number | ReleaseOptions, third?: ReleaseOptions): number {
  const { userId, appId, apiLevel } = gidArguments(first, second, third);
  return cacheAppGid(userId, appId, apiLevel);
}

/**
 * Returns the app id that a shared app gid belongs to: 50106 gives 10106. The user part of the gid is ignored. From
 * API 24, Android subtracts 40000 and accepts any result from 0 to 49999. So the gids 40000 to 89999 give an app id,
 * and any other gid gives -1.
 * @throws RangeError before API 24, for a gid outside 50000 to 59999.
 */
export function getAppIdFromSharedAppGid(gid: number, options?: ReleaseOptions): number {
  const id = appIdOf(checkInt32(gid, 'gid'));
  const { sharedGidRange, throwsForOtherGids } = uidRules(apiLevelOf(options));
  if (inRange(sharedGidRange, id)) return mirror(id, SHARED_GID, APP);
  if (throwsForOtherGids) refuseValue('gid', 'a shared app gid', gid);
  return -1;
}

/**
 * Whether Android treats the gid as a shared app gid. Android accepts 40000 to 89999 here, although the shared gids of
 * apps are only 50000 to 59999.
 */
export function isSharedAppGid(gid: number, options?: ReleaseOptions): boolean {
  checkReleaseOptions(options);
  return inRange(WIDE_SHARED_GID, appIdOf(checkInt32(gid, 'gid')));
}

/**
 * A uid as `dumpsys` and the system log print it. For the form that `ps` and `ls` print, see `uidToName`.
 * @example UserHandle.formatUid(1410106) // 'u14a106'
 */
export function formatUid(uid: number, options?: ReleaseOptions): string {
  const appId = getAppId(uid);
  const { hasAppZygote, hasPcc } = uidRules(apiLevelOf(options));
  if (uid < APP.first) return String(uid);

  const user = `u${userIdOf(uid)}`;
  // Android's comparison is off by one, so the first isolated id (99000) is printed as an app zygote id, `ai9000`.
  const printsAsAppZygote = inRange(APP_ZYGOTE, appId) || appId === ISOLATED.first;
  if (hasAppZygote && printsAsAppZygote) return `${user}ai${appId - APP_ZYGOTE.first}`;
  if (inRange(ISOLATED, appId)) return `${user}i${appId - ISOLATED.first}`;
  if (hasPcc && inRange(PCC, appId)) return `${user}p${appId - PCC.first}`;
  return appId >= APP.first ? `${user}a${appId - APP.first}` : `${user}s${appId}`;
}

/**
 * Parses the value of a `--user` argument: `all`, `current`, `cur` or a number.
 * @throws RangeError for anything else.
 */
export function parseUserArg(arg: string, options?: ReleaseOptions): number {
  checkString(arg, 'arg');
  checkReleaseOptions(options);
  if (arg === 'all') return USER_ALL;
  if (arg === 'current' || arg === 'cur') return USER_CURRENT;
  const userId = parseJavaInt(arg);
  if (userId === undefined) refuseValue('arg', 'all, current, cur or a 32-bit integer', arg);
  return userId;
}
