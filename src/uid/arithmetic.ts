// The formulas of android.os.UserHandle. The arguments must already be checked. `| 0` reproduces Java's int overflow.
import {
  APP,
  CACHE_GID,
  CORE,
  ERR_GID,
  PCC,
  PCC_CACHE_GID,
  PER_USER_RANGE,
  SHARED_GID,
  SHARED_USER_GID,
  inRange,
  mirror,
} from './ranges.js';
import { uidRules } from './rules.js';

export function userIdOf(uid: number): number {
  return (uid / PER_USER_RANGE) | 0;
}

export function appIdOf(uid: number): number {
  return (uid % PER_USER_RANGE) | 0;
}

/** Returns the app id of `uid`, given its user id. Unlike `appIdOf`, it also works if the uid overflowed 32 bits. */
export function appIdIn(userId: number, uid: number): number {
  return (uid - userId * PER_USER_RANGE) | 0;
}

export function uidFor(userId: number, appId: number): number {
  return (userId * PER_USER_RANGE + appIdOf(appId)) | 0;
}

export function userGid(userId: number): number {
  return uidFor(userId, SHARED_USER_GID);
}

export function sharedAppGid(appId: number, apiLevel: number): number {
  if (!uidRules(apiLevel).checksGidRanges || inRange(APP, appId)) return mirror(appId, APP, SHARED_GID);
  return inRange(CORE, appId) ? appId : ERR_GID;
}

export function cacheAppGid(userId: number, appId: number, apiLevel: number): number {
  if (inRange(PCC, appId) && uidRules(apiLevel).hasPcc) return uidFor(userId, mirror(appId, PCC, PCC_CACHE_GID));
  const gid = mirror(appId, APP, CACHE_GID);
  if (!uidRules(apiLevel).checksGidRanges) return gid;
  return inRange(APP, appId) ? uidFor(userId, gid) : ERR_GID;
}
