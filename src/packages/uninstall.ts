// Models the removal paths of PackageManagerService (DeletePackageHelper from API 33).
import { AndroidError } from '../core/android-error.js';
import { checkBoolean, checkId, checkOptions, optional, show } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { type PackageChange, type Users, changeOf } from './change.js';
import { isInstalledOrMarkedKept, markDataKept, markDataOnly, markRemoved, usersMarkedInstalled } from './kept-data.js';
import type { PackageStore } from './package-store.js';
import { ACTIVE, type PackageRecord } from './records.js';
import type { PackageRules } from './rules.js';
import { holdTargetSdk } from './seinfo.js';

/** How to uninstall. */
export interface UninstallOptions {
  /** The one user to uninstall for, and from API 34 its clone profile. The default is all users. */
  readonly userId?: number | undefined;
  /** `DELETE_KEEP_DATA`: the package keeps its app id and its signer for a later install. */
  readonly keepData?: boolean | undefined;
  /** `DELETE_SYSTEM_APP`, which `pm uninstall --user` sets: with `userId`, takes a system app away from that user. */
  readonly deleteSystemApp?: boolean | undefined;
}

/** The flags of an uninstall, with their defaults filled in. */
interface DeleteFlags {
  readonly keepData: boolean;
  readonly deleteSystemApp: boolean;
}

const NO_FLAGS: DeleteFlags = { keepData: false, deleteSystemApp: false };

function refuse(packageName: string, reason: string): never {
  throw new AndroidError('DELETE_FAILED_INTERNAL_ERROR', `${show(packageName)} ${reason}`);
}

function hasOtherUser(userIds: ReadonlySet<number>, userId: number): boolean {
  const others = userIds.has(userId) ? userIds.size - 1 : userIds.size;
  return others > 0;
}

/**
 * Android deletes the package with its data, and scans the image's version in. It would keep the data of an update whose
 * version code is no higher than the image's, but the model has no version codes.
 */
function revertUpdate(store: PackageStore, record: PackageRecord): PackageChange[] {
  const { packageName, factoryApk, userIds, keptUserIds } = record;
  if (factoryApk === null) refuse(packageName, 'is a system app and has no update to remove');
  const usersWithFiles = [...userIds, ...keptUserIds];
  const rescan = store.deleteAndRescan(record, factoryApk);
  if (rescan === undefined) refuse(packageName, 'would need a new app id, and none is left');

  const { rescanned, isAppIdReleased } = rescan;
  const uidRemovedFor = isAppIdReleased ? usersWithFiles : [];
  rescanned.keptUserIds.clear();
  rescanned.unmarkedUserIds.clear();

  // These are two changes, since the app id of the second can differ.
  const oldUidRemoved = changeOf(record, { uidRemovedFor });
  const imageVersionInstalled = changeOf(rescanned, { replacedFor: [...userIds] });
  return [oldUidRemoved, imageVersionInstalled];
}

function removeFromDevice(store: PackageStore, record: PackageRecord, { keepData }: DeleteFlags): PackageChange {
  holdTargetSdk(record.sharedUser, store.apiLevel);
  const removedFor = [...record.userIds];
  if (keepData) {
    markDataOnly(record, store.rules);
    return changeOf(record, { removedFor });
  }

  const isAppIdReleased = store.delete(record);
  const uidRemovedFor = isAppIdReleased ? [...removedFor, ...record.keptUserIds] : [];
  return changeOf(record, { removedFor, uidRemovedFor });
}

function removeForUser(store: PackageStore, record: PackageRecord, userId: number, flags: DeleteFlags): PackageChange {
  const { rules } = store;
  const { keepData } = flags;
  const removedFor = record.userIds.has(userId) ? [userId] : [];

  const staysOnDevice = record.system || hasOtherUser(usersMarkedInstalled(record, rules), userId);
  if (staysOnDevice) {
    if (keepData) markDataKept(record, userId, rules);
    else markRemoved(record, userId);
    // Unless the data is kept and marked, Android announces the uid as removed, even if a shared user still has it.
    const keepsUid = keepData && rules.tracksDataOfEachUser;
    return changeOf(record, { removedFor, uidRemovedFor: keepsUid ? [] : [userId] });
  }

  const othersKeepData = rules.tracksDataOfEachUser && hasOtherUser(record.keptUserIds, userId);
  if (othersKeepData && !keepData) {
    // The code and this user's data go, but the package is remembered for the data of the others.
    // Its app id stays taken, so Android announces no uid as removed, and this user's SSAID row stays too.
    holdTargetSdk(record.sharedUser, store.apiLevel);
    markRemoved(record, userId);
    markDataOnly(record, rules);
    return changeOf(record, { removedFor });
  }
  return removeFromDevice(store, record, flags);
}

function needsAdmin(record: PackageRecord, flags: DeleteFlags, rules: PackageRules): boolean {
  switch (rules.adminOnlyRemoval) {
    case 'nothing':
      return false;
    case 'system apps':
      return record.system;
    case 'updates':
      return record.factoryApk !== null && !flags.deleteSystemApp;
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
  const installed = usersMarkedInstalled(record, rules);
  return users
    .profilesOf(parentId)
    .filter(({ id, type }) => type === 'clone' && id !== userId && installed.has(id))
    .map(({ id }) => id);
}

export function uninstall(store: PackageStore, packageName: string, options: unknown, users: Users): PackageChange[] {
  const fields = checkOptions(options, ['userId', 'keepData', 'deleteSystemApp']);
  const userId = optional(fields.userId, 'userId', checkId);
  const flags: DeleteFlags = {
    keepData: optional(fields.keepData, 'keepData', checkBoolean) ?? false,
    deleteSystemApp: optional(fields.deleteSystemApp, 'deleteSystemApp', checkBoolean) ?? false,
  };

  const callerId = userId ?? SYSTEM_USER_ID;
  const { restrictions } = users.existing(callerId);
  if (restrictions.includes('no_uninstall_apps')) {
    throw new AndroidError('DELETE_FAILED_USER_RESTRICTED', `user ${callerId} has the restriction no_uninstall_apps`);
  }
  const record = store.get(packageName);
  if (record === undefined || record.status === 'skipped') refuse(packageName, 'is not installed');

  if (userId === undefined) {
    if (record.system) return revertUpdate(store, record);
    return [removeFromDevice(store, record, flags)];
  }

  if (!isInstalledOrMarkedKept(record, userId)) refuse(packageName, `is not installed for user ${userId}`);
  if (needsAdmin(record, flags, store.rules)) checkIsAdmin(record.packageName, userId, users);
  if (record.system && !flags.deleteSystemApp) return revertUpdate(store, record);

  const userIds = [userId, ...clonesThatFollow(record, userId, users, store.rules)];
  const changes: PackageChange[] = [];
  // Each removal changes the record, so the last one can find that no user is left and take the app off the device.
  for (const id of userIds) {
    const change = removeForUser(store, record, id, flags);
    changes.push(change);
  }
  return changes;
}

/** Forgets a removed user, and uninstalls the apps that nobody else has. */
export function removeUser(store: PackageStore, userId: number): PackageChange[] {
  const changes: PackageChange[] = [];
  for (const record of store.all()) {
    const isUnused = !record.system && record.status === ACTIVE && !hasOtherUser(record.userIds, userId);
    if (isUnused && store.rules.removesUnusedPackages) {
      const change = removeForUser(store, record, userId, NO_FLAGS);
      changes.push(change);
    }
    markRemoved(record, userId);
  }
  return changes;
}
