// Models the uid part of android.os.Process. Exported whole as the namespace `Process`, so every export here is public.
import { type ReleaseOptions, apiLevelOf } from '../core/api-level.js';
import { checkInt32, expected } from '../core/check.js';
import * as ranges from './ranges.js';
import { APP, PCC, SDK_SANDBOX, inRange, mirror } from './ranges.js';
import { uidRules } from './rules.js';
import { getAppId, isApp } from './user-handle.js';

export { isIsolated } from './user-handle.js';

/** The uid of root: 0. */
export const ROOT_UID: number = 0;
/** The uid of the system server: 1000. */
export const SYSTEM_UID: number = ranges.SYSTEM_UID;
/** The uid of telephony: 1001. */
export const PHONE_UID: number = 1001;
/** The uid of Bluetooth: 1002. */
export const BLUETOOTH_UID: number = 1002;
/** The uid of the log group: 1007. */
export const LOG_UID: number = 1007;
/** The uid of NFC: 1027. */
export const NFC_UID: number = 1027;
/** The uid of the secure element service, from API 28: 1068. */
export const SE_UID: number = 1068;
/** The uid of the network stack, from API 29: 1073. */
export const NETWORK_STACK_UID: number = 1073;
/** The uid of ultra-wideband, from API 31: 1083. */
export const UWB_UID: number = 1083;
/** The uid of `adb shell`: 2000. */
export const SHELL_UID: number = 2000;
/** Stands for no uid: -1. */
export const INVALID_UID: number = -1;
/** The gid that all apps of user 0 share: 9997. */
export const SHARED_USER_GID: number = ranges.SHARED_USER_GID;
/** The first app id: 10000. */
export const FIRST_APPLICATION_UID: number = APP.first;
/** The last app id: 19999. */
export const LAST_APPLICATION_UID: number = APP.last;
/** The first SDK sandbox id, from API 33: 20000. */
export const FIRST_SDK_SANDBOX_UID: number = SDK_SANDBOX.first;
/** The last SDK sandbox id, from API 33: 29999. */
export const LAST_SDK_SANDBOX_UID: number = SDK_SANDBOX.last;
/** The first cache gid, from API 26: 20000. */
export const FIRST_APPLICATION_CACHE_GID: number = ranges.CACHE_GID.first;
/** The last cache gid, from API 26: 29999. */
export const LAST_APPLICATION_CACHE_GID: number = ranges.CACHE_GID.last;
/** The first shared app gid: 50000. */
export const FIRST_SHARED_APPLICATION_GID: number = ranges.SHARED_GID.first;
/** The last shared app gid: 59999. */
export const LAST_SHARED_APPLICATION_GID: number = ranges.SHARED_GID.last;
/** The first id for an app zygote's children, from API 29: 90000. */
export const FIRST_APP_ZYGOTE_ISOLATED_UID: number = ranges.APP_ZYGOTE.first;
/** The last id for an app zygote's children, from API 29: 98999. */
export const LAST_APP_ZYGOTE_ISOLATED_UID: number = ranges.APP_ZYGOTE.last;
/** The first isolated id: 99000. */
export const FIRST_ISOLATED_UID: number = ranges.ISOLATED.first;
/** The last isolated id: 99999. */
export const LAST_ISOLATED_UID: number = ranges.ISOLATED.last;
/** The size of the block of ids that one app zygote takes: 100. */
export const NUM_UIDS_PER_APP_ZYGOTE: number = 100;

/** Whether the app id is an SDK sandbox's: 20000 to 29999. Always false before API 33. */
export function isSdkSandboxUid(uid: number, options?: ReleaseOptions): boolean {
  return inRange(SDK_SANDBOX, getAppId(uid, options)) && uidRules(apiLevelOf(options)).hasSdkSandbox;
}

/**
 * The uid of an app's SDK sandbox. Like Android, this does not check that `uid` is an app's.
 * @example Process.toSdkSandboxUid(10106) // 20106
 */
export function toSdkSandboxUid(uid: number, options?: ReleaseOptions): number {
  apiLevelOf(options);
  return mirror(checkInt32(uid, 'uid'), APP, SDK_SANDBOX);
}

/**
 * The uid of an app's SDK sandbox.
 * @throws RangeError if `uid` is not an app's.
 */
export function getSdkSandboxUidForAppUid(uid: number, options?: ReleaseOptions): number {
  if (!isApp(uid, options)) throw new RangeError(expected('uid', "an app's uid", uid));
  return mirror(uid, APP, SDK_SANDBOX);
}

/**
 * The uid of the app that an SDK sandbox belongs to.
 * @throws RangeError from API 35, if `uid` is not a sandbox's.
 */
export function getAppUidForSdkSandboxUid(uid: number, options?: ReleaseOptions): number {
  if (!isSdkSandboxUid(uid, options) && uidRules(apiLevelOf(options)).checksSdkSandboxUid) {
    throw new RangeError(expected('uid', "an SDK sandbox's uid", uid));
  }
  return mirror(uid, SDK_SANDBOX, APP);
}

/** Whether the app id is a Private Compute Core process's: 30000 to 39999. Always false before API 37. */
export function isPrivateComputeCoreUid(uid: number, options?: ReleaseOptions): boolean {
  return inRange(PCC, getAppId(uid, options)) && uidRules(apiLevelOf(options)).hasPcc;
}

/**
 * The uid of an app's Private Compute Core process.
 * @example Process.getPrivateComputeCoreUidForAppUid(10106, { apiLevel: 37 }) // 30106
 * @throws RangeError if `uid` is not an app's.
 */
export function getPrivateComputeCoreUidForAppUid(uid: number, options?: ReleaseOptions): number {
  if (!isApp(uid, options)) throw new RangeError(expected('uid', "an app's uid", uid));
  return mirror(uid, APP, PCC);
}

/**
 * The uid of the app that a Private Compute Core process belongs to.
 * @throws RangeError if `uid` is not in that range.
 */
export function getAppUidForPrivateComputeCoreUid(uid: number, options?: ReleaseOptions): number {
  if (!inRange(PCC, getAppId(uid, options))) throw new RangeError(expected('uid', 'a Private Compute Core uid', uid));
  return mirror(uid, PCC, APP);
}
