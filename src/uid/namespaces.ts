// Plain objects and not `export * as`: editors show no documentation on that, and it adds a kilobyte to a bundle.
import type { ProcessConstants, UserHandleConstants } from './constants.js';
import * as processIds from './process.js';
import {
  APP,
  APP_ZYGOTE,
  CACHE_GID,
  CORE,
  ERR_GID,
  INVALID_UID,
  ISOLATED,
  MIN_SECONDARY_USER_ID,
  NETWORK_STACK_UID,
  PER_USER_RANGE,
  SDK_SANDBOX,
  SE_UID,
  SHARED_GID,
  SHARED_USER_GID,
  SYSTEM_UID,
  SYSTEM_USER_ID,
  USER_ALL,
  USER_CURRENT,
  USER_NULL,
} from './ranges.js';
import * as userHandle from './user-handle.js';

/**
 * Uid arithmetic under the names of `android.os.UserHandle`, on Java's 32-bit ints.
 * @example UserHandle.getUserId(1010106) // 10
 */
export const UserHandle: UserHandleConstants & typeof userHandle = Object.freeze({
  PER_USER_RANGE,
  USER_SYSTEM: SYSTEM_USER_ID,
  USER_OWNER: SYSTEM_USER_ID,
  USER_SERIAL_SYSTEM: 0,
  USER_ALL,
  USER_CURRENT,
  USER_CURRENT_OR_SELF: -3,
  USER_NULL,
  MIN_SECONDARY_USER_ID,
  MAX_SECONDARY_USER_ID: 21_473,
  ERR_GID,
  AID_ROOT: CORE.first,
  AID_APP_START: APP.first,
  AID_APP_END: APP.last,
  AID_SHARED_GID_START: SHARED_GID.first,
  AID_CACHE_GID_START: CACHE_GID.first,
  getUid: userHandle.getUid,
  getUserId: userHandle.getUserId,
  getAppId: userHandle.getAppId,
  isSameApp: userHandle.isSameApp,
  isSameUser: userHandle.isSameUser,
  isApp: userHandle.isApp,
  isCore: userHandle.isCore,
  isIsolated: userHandle.isIsolated,
  getUserGid: userHandle.getUserGid,
  getSharedAppGid: userHandle.getSharedAppGid,
  getCacheAppGid: userHandle.getCacheAppGid,
  getAppIdFromSharedAppGid: userHandle.getAppIdFromSharedAppGid,
  isSharedAppGid: userHandle.isSharedAppGid,
  formatUid: userHandle.formatUid,
  parseUserArg: userHandle.parseUserArg,
});

/**
 * The uid constants and range tests of `android.os.Process`.
 * @example Process.isIsolated(99001) // true
 */
export const Process: ProcessConstants & typeof processIds = Object.freeze({
  ROOT_UID: 0,
  SYSTEM_UID,
  PHONE_UID: 1001,
  BLUETOOTH_UID: 1002,
  LOG_UID: 1007,
  NFC_UID: 1027,
  SE_UID,
  NETWORK_STACK_UID,
  UWB_UID: 1083,
  SHELL_UID: 2000,
  INVALID_UID,
  SHARED_USER_GID,
  FIRST_APPLICATION_UID: APP.first,
  LAST_APPLICATION_UID: APP.last,
  FIRST_SDK_SANDBOX_UID: SDK_SANDBOX.first,
  LAST_SDK_SANDBOX_UID: SDK_SANDBOX.last,
  FIRST_APPLICATION_CACHE_GID: CACHE_GID.first,
  LAST_APPLICATION_CACHE_GID: CACHE_GID.last,
  FIRST_SHARED_APPLICATION_GID: SHARED_GID.first,
  LAST_SHARED_APPLICATION_GID: SHARED_GID.last,
  FIRST_APP_ZYGOTE_ISOLATED_UID: APP_ZYGOTE.first,
  LAST_APP_ZYGOTE_ISOLATED_UID: APP_ZYGOTE.last,
  FIRST_ISOLATED_UID: ISOLATED.first,
  LAST_ISOLATED_UID: ISOLATED.last,
  NUM_UIDS_PER_APP_ZYGOTE: 100,
  isSdkSandboxUid: processIds.isSdkSandboxUid,
  toSdkSandboxUid: processIds.toSdkSandboxUid,
  getSdkSandboxUidForAppUid: processIds.getSdkSandboxUidForAppUid,
  getAppUidForSdkSandboxUid: processIds.getAppUidForSdkSandboxUid,
  isPrivateComputeCoreUid: processIds.isPrivateComputeCoreUid,
  getPrivateComputeCoreUidForAppUid: processIds.getPrivateComputeCoreUidForAppUid,
  getAppUidForPrivateComputeCoreUid: processIds.getAppUidForPrivateComputeCoreUid,
  isIsolated: processIds.isIsolated,
});
