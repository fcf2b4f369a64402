// Models the removal paths of PackageManagerService (DeletePackageHelper from API 33).
import { AndroidError } from '../core/android-error.js';
import { checkBoolean, checkId, checkOptions, optional, show } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { type PackageChange, type Users, changeOf } from './change.js';
import { hasDataOf, markDataOnly, markRemoved, usersMarkedInstalled } from './kept-data.js';
import type { PackageStore } from './package-store.js';
import type { PackageRecord } from './records.js';
import type { PackageRules } from './rules.js';

/** How to uninstall. */
export interface UninstallOptions {
  /** The one user to uninstall for, and from API 34 its clone profile. The default is all users. */
  readonly userId?: number | undefined;
  /** `DELETE_KEEP_DATA`: the package keeps its app id and its signer for a later install. */
  readonly keepData?: boolean | undefined;
  /** `DELETE_SYSTEM_APP`, which `pm uninstall --user` sets: with `userId`, takes a system app away from that user. */
  readonly deleteSystemApp?: boolean | undefined;
}

function refuse(packageName: string, reason: string): never {
  throw new AndroidError('DELETE_FAILED_INTERNAL_ERROR', `${show(packageName)} ${reason}`);
}

function hasOther(userIds: ReadonlySet<number>, userId: number): boolean {
  return userIds.size > (userIds.has(userId) ? 1 : 0);
}

/** An update is taken to have a higher version. Android then deletes the package, and scans the image's version in. */
function revertUpdate(store: PackageStore, record: PackageRecord): PackageChange[] {
  const { packageName, factoryApk, userIds, keptUserIds } = record;
  const apk = factoryApk ?? refuse(packageName, 'is a system app and has no update to remove');
  const { reborn, isReleased } =
    store.deleteAndRescan(record, apk) ?? refuse(packageName, 'would need a new app id, and none is left');
  const uidRemovedFor = isReleased ? [...userIds, ...keptUserIds] : [];
  reborn.keptUserIds.clear();
  reborn.unmarkedUserIds.clear();
  return [changeOf(record, { uidRemovedFor }), changeOf(reborn, { replacedFor: [...userIds] })];
}

function removeFromDevice(store: PackageStore, record: PackageRecord, keepData: boolean): PackageChange {
  const removedFor = [...record.userIds];
  if (keepData) {
    markDataOnly(record, store.rules);
    return changeOf(record, { removedFor });
  }
  return changeOf(record, {
    removedFor,
    uidRemovedFor: store.delete(record) ? [...removedFor, ...record.keptUserIds] : [],
  });
}

function removeForUser(store: PackageStore, record: PackageRecord, userId: number, keepData: boolean): PackageChange {
  const { rules } = store;
  const stays = record.system || hasOther(usersMarkedInstalled(record, rules), userId);
  const leavesOthersData = rules.tracksDataOfEachUser && hasOther(record.keptUserIds, userId);
  if (!stays && (keepData || !leavesOthersData)) return removeFromDevice(store, record, keepData);

  const removedFor = record.userIds.has(userId) ? [userId] : [];
  markRemoved(record, userId, keepData, rules);
  if (!stays) markDataOnly(record, rules);
  // Android announces the uid as removed here even if another member of a shared user still has it.
  const announces = stays && !(keepData && rules.tracksDataOfEachUser);
  return changeOf(record, { removedFor, uidRemovedFor: announces ? [userId] : [] });
}

function checkCaller(
  record: PackageRecord,
  userId: number,
  deleteSystemApp: boolean,
  users: Users,
  rules: PackageRules,
): void {
  const losesUpdate = record.factoryApk !== null && !deleteSystemApp;
  const needsAdmin = { nothing: false, 'system apps': record.system, updates: losesUpdate }[rules.adminOnlyRemoval];
  if (!needsAdmin || users.isAdmin(userId) || users.isAdmin(users.profileParentOf(userId))) return;
  throw new AndroidError(
    'DELETE_FAILED_USER_RESTRICTED',
    `${show(record.packageName)} is a system app, and user ${userId} is no admin`,
  );
}

function clonesThatFollow(record: PackageRecord, userId: number, users: Users, rules: PackageRules): number[] {
  if (rules.cloneLosesAppWith === 'nobody') return [];
  const installed = usersMarkedInstalled(record, rules);
  return users
    .profilesOf(rules.cloneLosesAppWith === 'parent' ? userId : users.profileParentOf(userId))
    .filter(({ id, type }) => type === 'clone' && id !== userId && installed.has(id))
    .map(({ id }) => id);
}

export function uninstall(store: PackageStore, packageName: string, options: unknown, users: Users): PackageChange[] {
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
  if (userId === undefined)
    return record.system ? revertUpdate(store, record) : [removeFromDevice(store, record, keepData)];

  if (!hasDataOf(record, userId)) refuse(packageName, `is not installed for user ${userId}`);
  checkCaller(record, userId, deleteSystemApp, users, store.rules);
  if (record.system && !deleteSystemApp) return revertUpdate(store, record);
  const losers = [userId, ...clonesThatFollow(record, userId, users, store.rules)];
  return losers.map((loser) => removeForUser(store, record, loser, keepData));
}

/** Forgets a removed user, and uninstalls the apps that nobody else has. */
export function removeUser(store: PackageStore, userId: number): PackageChange[] {
  const changes: PackageChange[] = [];
  for (const record of store.all()) {
    const isUnused = !record.system && record.status === 'loaded' && !hasOther(record.userIds, userId);
    if (isUnused && store.rules.removesUnusedPackages) changes.push(removeForUser(store, record, userId, false));
    markRemoved(record, userId, false, store.rules);
  }
  return changes;
}
