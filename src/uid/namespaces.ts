// `UserHandle` and `Process` are plain objects, because editors show no documentation for an `export * as` namespace.
import { PROCESS_CONSTANTS, USER_HANDLE_CONSTANTS } from './constants.js';
import * as processIds from './process.js';
import * as userHandle from './user-handle.js';

/**
 * The uid constants and functions of `android.os.UserHandle`, under Android's names. They use Java's 32-bit ints.
 * @example UserHandle.getUserId(1010106) // 10
 */
export const UserHandle: Readonly<typeof USER_HANDLE_CONSTANTS> & typeof userHandle = Object.freeze({
  ...USER_HANDLE_CONSTANTS,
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
export const Process: Readonly<typeof PROCESS_CONSTANTS> & typeof processIds = Object.freeze({
  ...PROCESS_CONSTANTS,
  isSdkSandboxUid: processIds.isSdkSandboxUid,
  toSdkSandboxUid: processIds.toSdkSandboxUid,
  getSdkSandboxUidForAppUid: processIds.getSdkSandboxUidForAppUid,
  getAppUidForSdkSandboxUid: processIds.getAppUidForSdkSandboxUid,
  isPrivateComputeCoreUid: processIds.isPrivateComputeCoreUid,
  getPrivateComputeCoreUidForAppUid: processIds.getPrivateComputeCoreUidForAppUid,
  getAppUidForPrivateComputeCoreUid: processIds.getAppUidForPrivateComputeCoreUid,
  isIsolated: processIds.isIsolated,
});
