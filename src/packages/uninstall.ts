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

/** How to uninstall. */
export interface UninstallOptions {
  /** The one user to uninstall for, and from API 34 its clone profile. The default is all users. */
  readonly userId?: number | undefined;
  /** `DELETE_KEEP_DATA`: the package keeps its app id and its signer for a later install. */
  readonly keepData?: boolean | undefined;
  /**
   * `DELETE_SYSTEM_APP`, which `pm uninstall --user` sets: with `userId`, takes a system app away from that user. Without
   * both, a system app loses its update for all users, and `keepData` does nothing.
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

/** The users whom Android has on record for a package: those with the mark and, from API 35, those with a folder. */
function usersOnRecord({ installedFor, dataFor }: PackageRecord, rules: PackageRules): ReadonlySet<number> {
  return rules.dataFolderOfUninstalledUser === 'kept' ? new Set([...installedFor, ...dataFor]) : installedFor;
}

/**
 * Android deletes the package with its data, and scans the image's version in. It would keep the data of an update whose
 * version code is no higher than the image's, but the model has no version codes.
 */
function removeUpdate(store: PackageStore, record: PackageRecord): PackageChange[] {
  const { packageName, factoryApk, installedFor } = record;
  if (factoryApk === null) refuse(packageName, 'is a system app and has no update to remove');
  const deletion = store.deleteUpdate(record);
  if (deletion === undefined) refuse(packageName, 'would need a new app id, and none is left');

  const { factoryRecord, isAppIdReleased } = deletion;
  const uidRemovedFor = isAppIdReleased ? [...usersOnRecord(record, store.rules)] : [];
  // All folders go, and the marked users get fresh ones.
  deleteFoldersOfUninstalledUsers(factoryRecord);
  factoryRecord.apk = factoryApk;
  factoryRecord.factoryApk = null;
  factoryRecord.seinfoTargetSource = 'itself';
  scan(store, factoryRecord);
  store.put(factoryRecord);

  // These are two changes, since the app id of the second can differ.
  return [changeOf(record, { uidRemovedFor }), changeOf(factoryRecord, { replacedFor: [...installedFor] })];
}

/** The package goes with all its data. */
function forget(store: PackageStore, record: PackageRecord): PackageChange {
  const isAppIdReleased = store.delete(record);
  const uidRemovedFor = isAppIdReleased ? [...usersOnRecord(record, store.rules)] : [];
  return changeOf(record, { removedFor: usersWithApp(record), uidRemovedFor });
}

function removeForAllUsers(store: PackageStore, record: PackageRecord, keepData: boolean): PackageChange {
  if (!keepData) return forget(store, record);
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
    // Unless the folder is kept for good, Android announces the uid as removed, even if a shared user still has it.
    const keepsUid = keepData && rules.dataFolderOfUninstalledUser === 'kept';
    return changeOf(record, { removedFor, uidRemovedFor: keepsUid ? [] : [userId] });
  }

  const isAnyDataKept = keepData || hasOtherUser(usersOnRecord(record, rules), userId);
  if (!isAnyDataKept) return forget(store, record);

  // The app id stays taken, so Android announces no uid as removed, and this user's SSAID row stays.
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

/** The profile of an admin counts as one. */
function checkIsAdmin(packageName: string, userId: number, users: Users): void {
  if (users.isAdmin(userId) || users.isAdmin(users.profileParentOf(userId))) return;
  throw new AndroidError(
    'DELETE_FAILED_USER_RESTRICTED',
    `${show(packageName)} is a system app, and user ${userId} is no admin`,
  );
}

/** The clone profiles that lose the app when `userId` does. */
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
  // Each removal changes the record, so the last one can find that no user is left and take the app off the device.
  for (const id of userIds) {
    const change = removeForUser(store, record, id, keepData);
    changes.push(change);
  }
  return changes;
}

/** Forgets a removed user, and uninstalls the parsed apps for which nobody else is marked. */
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
