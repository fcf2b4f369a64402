// Models the removal paths of PackageManagerService (DeletePackageHelper from API 33). kept-data.ts has an overview.
import { AndroidError } from '../core/android-error.js';
import { checkBoolean, checkId, checkOptions, optional, show } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { type PackageChange, type Users, changeOf } from './change.js';
import {
  deleteFoldersOfUninstalledUsers,
  keepDataOfUser,
  keepDataWithoutApk,
  clearInstalledAndData,
} from './kept-data.js';
import type { PackageStore } from './package-store.js';
import { type PackageRecord, isInstalledFor, isParsed } from './records.js';
import type { PackageRules } from './rules.js';
import { scan } from './scan.js';

/** The options of `device.uninstall`. */
export interface UninstallOptions {
  /** Uninstalls the app only for this user and, from API 34, for the user's clone profile. The default is all users. */
  readonly userId?: number | undefined;
  /**
   * Android's `DELETE_KEEP_DATA` (`pm uninstall -k`). The package keeps its data, its app id and its signer for a later
   * install. Up to API 29, the user's data is deleted anyway if the APK stays on the device. The APK stays if it is a
   * system app or another user has it.
   */
  readonly keepData?: boolean | undefined;
  /**
   * Android's `DELETE_SYSTEM_APP`. Together with `userId`, it uninstalls a system app for that user.
   * `pm uninstall --user` does the same, but from API 37 only for root.
   *
   * If `deleteSystemApp` or `userId` is missing, uninstalling a system app only removes its update. That affects all
   * users, and ignores `keepData`.
   */
  readonly deleteSystemApp?: boolean | undefined;
}

function refuse(packageName: string, reason: string): never {
  throw new AndroidError('DELETE_FAILED_INTERNAL_ERROR', `${show(packageName)} ${reason}`);
}

function hasOtherUser(userIds: ReadonlySet<number>, userId: number): boolean {
  const others = userIds.has(userId) ? userIds.size - 1 : userIds.size;
  return others > 0;
}

/** The users who can run the app. */
function usersWithApp(record: PackageRecord): number[] {
  return record.status === 'active' ? [...record.installedFor] : [];
}

/**
 * Returns the users who count as having the package. These are the users with `installed=true`. From API 35, users who
 * have only a data folder count too.
 */
function usersOnRecord({ installedFor, dataFor }: PackageRecord, rules: PackageRules): ReadonlySet<number> {
  return rules.dataFolderOfUninstalledUser === 'kept' ? new Set([...installedFor, ...dataFor]) : installedFor;
}

/**
 * Removes the update of a system app. Android deletes the package, and then scans the factory version.
 *
 * In this model the app's data is always deleted too. Android deletes it only if the update has a higher version code
 * than the factory version. The model has no version codes, so it treats every update as higher.
 */
function removeUpdate(store: PackageStore, record: PackageRecord): PackageChange[] {
  const { packageName, factoryApk, installedFor } = record;
  if (factoryApk === null) refuse(packageName, 'is a system app and has no update to remove');
  const deletion = store.deleteUpdate(record);
  if (deletion === undefined) refuse(packageName, 'would need a new app id, and none is left');

  const { factoryRecord, isAppIdReleased } = deletion;
  const uidRemovedFor = isAppIdReleased ? [...usersOnRecord(record, store.rules)] : [];
  // Only the users with `installed=true` still have a data folder afterwards. Android deletes every user's folder, and
  // then creates a new one for each of those users.
  deleteFoldersOfUninstalledUsers(factoryRecord);
  factoryRecord.apk = factoryApk;
  factoryRecord.factoryApk = null;
  factoryRecord.seinfoTargetSource = 'itself';
  scan(store, factoryRecord);
  store.put(factoryRecord);

  // Report the removal and the replacement as separate changes, because the factory version may have a new app id.
  return [changeOf(record, { uidRemovedFor }), changeOf(factoryRecord, { replacedFor: [...installedFor] })];
}

/** Deletes the package completely, with its record and all its data. */
function deletePackage(store: PackageStore, record: PackageRecord): PackageChange {
  const isAppIdReleased = store.delete(record);
  const uidRemovedFor = isAppIdReleased ? [...usersOnRecord(record, store.rules)] : [];
  return changeOf(record, { removedFor: usersWithApp(record), uidRemovedFor });
}

function removeForAllUsers(store: PackageStore, record: PackageRecord, keepData: boolean): PackageChange {
  if (!keepData) return deletePackage(store, record);
  const removedFor = usersWithApp(record);
  keepDataWithoutApk(store, record, { isForAllUsers: true });
  return changeOf(record, { removedFor });
}

function removeForUser(store: PackageStore, record: PackageRecord, userId: number, keepData: boolean): PackageChange {
  const { rules } = store;
  const removedFor = isInstalledFor(record, userId) ? [userId] : [];

  const isHeldByOthers = record.system || hasOtherUser(record.installedFor, userId);
  if (isHeldByOthers) {
    if (keepData) keepDataOfUser(record, userId, rules);
    else clearInstalledAndData(record, userId);
    // Android broadcasts `ACTION_UID_REMOVED` for this user, even if another member of a shared user still uses the
    // uid. From API 35 it omits this broadcast with `keepData`, because the data folder then stays for good.
    const keepsUid = keepData && rules.dataFolderOfUninstalledUser === 'kept';
    return changeOf(record, { removedFor, uidRemovedFor: keepsUid ? [] : [userId] });
  }

  const isAnyDataKept = keepData || hasOtherUser(usersOnRecord(record, rules), userId);
  if (!isAnyDataKept) return deletePackage(store, record);

  // The APK is deleted, but some data is kept, so the app id stays in use. Android therefore does not broadcast
  // `ACTION_UID_REMOVED`, and this user's SSAID row stays.
  if (!keepData) clearInstalledAndData(record, userId);
  keepDataWithoutApk(store, record, { isForAllUsers: false });
  return changeOf(record, { removedFor });
}

function needsAdmin(record: PackageRecord, rules: PackageRules): boolean {
  switch (rules.adminOnlyRemoval) {
    case 'nothing':
      return false;
    case 'system apps':
      return record.system;
    case 'updates':
      return record.factoryApk !== null;
  }
}

/** Throws unless the user is an admin, or is a profile whose parent is an admin. */
function checkIsAdmin(packageName: string, userId: number, users: Users): void {
  if (users.isAdmin(userId) || users.isAdmin(users.profileParentOf(userId))) return;
  throw new AndroidError(
    'DELETE_FAILED_USER_RESTRICTED',
    `${show(packageName)} is a system app, and user ${userId} is no admin`,
  );
}

/** Returns the clone profiles from which the app is also uninstalled when it is uninstalled for `userId`. */
function clonesThatFollow(record: PackageRecord, userId: number, users: Users, rules: PackageRules): number[] {
  if (rules.cloneLosesAppWith === 'nobody') return [];
  const parentId = rules.cloneLosesAppWith === 'parent' ? userId : users.profileParentOf(userId);
  return users
    .profilesOf(parentId)
    .filter(({ id, type }) => type === 'clone' && id !== userId && record.installedFor.has(id))
    .map(({ id }) => id);
}

export function uninstall(store: PackageStore, packageName: string, options: unknown, users: Users): PackageChange[] {
  const { rules } = store;
  const fields = checkOptions(options, ['userId', 'keepData', 'deleteSystemApp']);
  const userId = optional(fields.userId, 'userId', checkId);
  const keepData = optional(fields.keepData, 'keepData', checkBoolean) ?? false;
  const deleteSystemApp = optional(fields.deleteSystemApp, 'deleteSystemApp', checkBoolean) ?? false;

  const callerId = userId ?? SYSTEM_USER_ID;
  const { restrictions } = users.existing(callerId);
  if (restrictions.includes('no_uninstall_apps')) {
    throw new AndroidError('DELETE_FAILED_USER_RESTRICTED', `user ${callerId} has the restriction no_uninstall_apps`);
  }
  const record = store.get(packageName);
  if (record === undefined || record.status === 'skipped') refuse(packageName, 'is not installed');
  if (userId !== undefined && !usersOnRecord(record, rules).has(userId)) {
    refuse(packageName, `is not installed for user ${userId}`);
  }

  if (!deleteSystemApp && needsAdmin(record, rules)) checkIsAdmin(packageName, callerId, users);

  if (userId === undefined) {
    return record.system ? removeUpdate(store, record) : [removeForAllUsers(store, record, keepData)];
  }
  if (record.system && !deleteSystemApp) return removeUpdate(store, record);

  const userIds = [userId, ...clonesThatFollow(record, userId, users, rules)];
  const changes: PackageChange[] = [];
  // Uninstall for one user at a time. The APK is deleted along with its last user, unless it is a system app.
  for (const id of userIds) {
    const change = removeForUser(store, record, id, keepData);
    changes.push(change);
  }
  return changes;
}

/**
 * Removes a deleted user from every package's record. From API 21 this also uninstalls the apps that no other user has
 * installed. It spares system apps, and packages whose code is not in memory.
 */
export function removeUser(store: PackageStore, userId: number): PackageChange[] {
  const changes: PackageChange[] = [];
  for (const record of store.all()) {
    const isUnused = !record.system && isParsed(record) && !hasOtherUser(record.installedFor, userId);
    if (isUnused && store.rules.removesUnusedPackages) {
      const change = removeForUser(store, record, userId, false);
      changes.push(change);
    }
    clearInstalledAndData(record, userId);
  }
  return changes;
}
