// Models the removal paths of PackageManagerService (DeletePackageHelper from API 33).
import { AndroidError } from '../core/android-error.js';
import { checkBoolean, checkId, checkOptions, optional, show } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { type PackageChange, type Users, changeOf } from './change.js';
import type { PackageStore } from './package-store.js';
import type { PackageRecord } from './records.js';

/** How to uninstall. */
export interface UninstallOptions {
  /** The one user to uninstall for. The default is all users. */
  readonly userId?: number | undefined;
  /** `DELETE_KEEP_DATA`: the package keeps its app id and its signer for a later install. */
  readonly keepData?: boolean | undefined;
  /** `DELETE_SYSTEM_APP`, which `pm uninstall --user` sets: with `userId`, takes a system app away from that user. */
  readonly deleteSystemApp?: boolean | undefined;
}

function refuse(packageName: string, reason: string): never {
  throw new AndroidError('DELETE_FAILED_INTERNAL_ERROR', `${show(packageName)} ${reason}`);
}

function revertUpdate(record: PackageRecord): PackageChange {
  record.apk = record.factoryApk ?? refuse(record.packageName, 'is a system app and has no update to remove');
  record.factoryApk = null;
  return changeOf(record, { replacedFor: [...record.userIds] });
}

/** Android announces the uid as removed here even if another member of a shared user still has it. */
function removeForUser(store: PackageStore, record: PackageRecord, userId: number, keepData: boolean): PackageChange {
  const removedFor = record.userIds.delete(userId) ? [userId] : [];
  if (keepData) record.keptUserIds.add(userId);
  else record.keptUserIds.delete(userId);
  const announces = !keepData || store.rules.announcesUidDespiteKeptData;
  return changeOf(record, { removedFor, uidRemovedFor: announces ? [userId] : [] });
}

function removeFromDevice(store: PackageStore, record: PackageRecord, keepData: boolean): PackageChange {
  const removedFor = [...record.userIds];
  if (!keepData) {
    const isReleased = store.delete(record);
    return changeOf(record, { removedFor, uidRemovedFor: isReleased ? [...removedFor, ...record.keptUserIds] : [] });
  }
  record.status = 'data-only';
  record.userIds.clear();
  for (const userId of removedFor) record.keptUserIds.add(userId);
  return changeOf(record, { removedFor });
}

function hasOtherUser(record: PackageRecord, userId: number): boolean {
  const holders = record.status === 'data-only' ? record.keptUserIds : record.userIds;
  return holders.size > (holders.has(userId) ? 1 : 0);
}

export function uninstall(store: PackageStore, packageName: string, options: unknown, users: Users): PackageChange {
  const fields = checkOptions(options, ['userId', 'keepData', 'deleteSystemApp']);
  const userId = optional(fields.userId, 'userId', checkId);
  const keepData = optional(fields.keepData, 'keepData', checkBoolean) ?? false;
  const deleteSystemApp = optional(fields.deleteSystemApp, 'deleteSystemApp', checkBoolean) ?? false;

  const callerId = userId ?? SYSTEM_USER_ID;
  if (users.isRestricted(callerId, 'no_uninstall_apps')) {
    throw new AndroidError('DELETE_FAILED_USER_RESTRICTED', `user ${callerId} has the restriction no_uninstall_apps`);
  }
  const record = store.get(packageName);
  if (record === undefined || record.status === 'skipped') refuse(packageName, 'is not installed');
  if (userId !== undefined) {
    if (!record.userIds.has(userId) && !record.keptUserIds.has(userId)) {
      refuse(packageName, `is not installed for user ${userId}`);
    }
    if (record.system ? deleteSystemApp : hasOtherUser(record, userId))
      return removeForUser(store, record, userId, keepData);
  }
  return record.system ? revertUpdate(record) : removeFromDevice(store, record, keepData);
}

/** Forgets a removed user, and uninstalls the apps that nobody else has. */
export function removeUser(store: PackageStore, userId: number): PackageChange[] {
  const changes: PackageChange[] = [];
  for (const record of store.all()) {
    const isUnused = !record.system && record.status === 'loaded' && !hasOtherUser(record, userId);
    if (isUnused && store.rules.removesUnusedPackages) changes.push(removeFromDevice(store, record, false));
    record.userIds.delete(userId);
    record.keptUserIds.delete(userId);
  }
  return changes;
}
