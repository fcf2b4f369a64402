// Models the uid functions of android.os.Process. Every export of this file is public, as a member of `Process`.
import { type ReleaseOptions, apiLevelOf, checkReleaseOptions } from '../core/api-level.js';
import { checkInt32, refuseValue } from '../core/check.js';
import { APP, PCC, SDK_SANDBOX, inRange, mirror } from './ranges.js';
import { uidRules } from './rules.js';
import { getAppId, isApp } from './user-handle.js';

export { isIsolated } from './user-handle.js';

/** Whether the uid's app id is in the SDK sandbox range, 20000 to 29999. Always false before API 33. */
export function isSdkSandboxUid(uid: number, options?: ReleaseOptions): boolean {
  return inRange(SDK_SANDBOX, getAppId(uid, options)) && uidRules(apiLevelOf(options)).hasSdkSandbox;
}

/**
 * Returns the uid of an app's SDK sandbox. Like Android, it does not check that `uid` belongs to an app.
 * @example Process.toSdkSandboxUid(10106) // 20106
 */
export function toSdkSandboxUid(uid: number, options?: ReleaseOptions): number {
  checkReleaseOptions(options);
  return mirror(checkInt32(uid, 'uid'), APP, SDK_SANDBOX);
}

/**
 * The uid of an app's SDK sandbox.
 * @throws RangeError if `uid` is not an app's.
 */
export function getSdkSandboxUidForAppUid(uid: number, options?: ReleaseOptions): number {
  if (!isApp(uid, options)) refuseValue('uid', "an app's uid", uid);
  return mirror(uid, APP, SDK_SANDBOX);
}

/**
 * The uid of the app that an SDK sandbox belongs to.
 * @throws RangeError from API 35, if `uid` is not a sandbox's.
 */
export function getAppUidForSdkSandboxUid(uid: number, options?: ReleaseOptions): number {
  if (!isSdkSandboxUid(uid, options) && uidRules(apiLevelOf(options)).checksSdkSandboxUid) {
    refuseValue('uid', "an SDK sandbox's uid", uid);
  }
  return mirror(uid, SDK_SANDBOX, APP);
}

/** Whether the uid's app id is in the Private Compute Core range, 30000 to 39999. Always false before API 37. */
export function isPrivateComputeCoreUid(uid: number, options?: ReleaseOptions): boolean {
  return inRange(PCC, getAppId(uid, options)) && uidRules(apiLevelOf(options)).hasPcc;
}

/**
 * The uid of an app's Private Compute Core process.
 * @example Process.getPrivateComputeCoreUidForAppUid(10106, { apiLevel: 37 }) // 30106
 * @throws RangeError if `uid` is not an app's.
 */
export function getPrivateComputeCoreUidForAppUid(uid: number, options?: ReleaseOptions): number {
  if (!isApp(uid, options)) refuseValue('uid', "an app's uid", uid);
  return mirror(uid, APP, PCC);
}

/**
 * The uid of the app that a Private Compute Core process belongs to.
 * @throws RangeError if the app id of `uid` is not in the Private Compute Core range, 30000 to 39999.
 */
export function getAppUidForPrivateComputeCoreUid(uid: number, options?: ReleaseOptions): number {
  if (!inRange(PCC, getAppId(uid, options))) refuseValue('uid', 'a PCC uid', uid);
  return mirror(uid, PCC, APP);
}
