// Models the install paths of PackageManagerService. Every check comes before the first change.
import { AndroidError } from '../core/android-error.js';
import { show } from '../core/check.js';
import { type PackageChange, type Users, changeOf } from './change.js';
import type { ParsedPackage } from './package-spec.js';
import type { PackageStore } from './package-store.js';
import type { PackageRecord } from './records.js';
import type { PackageRules } from './rules.js';
import { checkSharedUserSigner, checkUpdateSigner, sharedSigningAfter } from './signature-checks.js';

function refuseRestricted(userId: number): never {
  throw new AndroidError('INSTALL_FAILED_USER_RESTRICTED', `user ${userId} has the restriction no_install_apps`);
}

function checkUpdate(record: PackageRecord, parsed: ParsedPackage, rules: PackageRules): void {
  const before = record.sharedUser === null ? undefined : record.sharedUser.name;
  const changesSharedUser = before !== null && before !== parsed.sharedUserId;
  // A placeholder follows the shared user, so it would hide this change behind a mismatch that the caller did not mean.
  if (!changesSharedUser || !parsed.hasPlaceholderSigner) checkUpdateSigner(record, parsed.apk.signing);
  if (changesSharedUser) {
    throw new AndroidError(
      record.system ? rules.changedSharedUserCodeForSystemApp : rules.changedSharedUserCode,
      `${record.packageName} cannot change its sharedUserId from ${before ?? 'none'} to ${parsed.sharedUserId ?? 'none'}`,
    );
  }
}

function newRecord(store: PackageStore, { packageName, sharedUserId, apk }: ParsedPackage): PackageRecord {
  const sharedUser = sharedUserId === undefined ? null : store.sharedUser(sharedUserId);
  return {
    packageName,
    appId: sharedUser?.appId ?? store.nextAppId(),
    sharedUser,
    system: false,
    coreApp: false,
    status: 'loaded',
    apk,
    factoryApk: null,
    userIds: new Set(),
    keptUserIds: new Set(),
  };
}

/** Marks the package as installed for the users, and returns those who did not have it. */
function addUsers(record: PackageRecord, userIds: readonly number[]): number[] {
  const added = userIds.filter((userId) => !record.userIds.has(userId));
  for (const userId of added) {
    record.userIds.add(userId);
    record.keptUserIds.delete(userId);
  }
  return added;
}

export function install(store: PackageStore, parsed: ParsedPackage, userId: number, users: Users): PackageChange {
  // The system image is not subject to a user's restrictions.
  if (users.isRestricted(userId, 'no_install_apps') && !parsed.system) refuseRestricted(userId);
  const existing = store.get(parsed.packageName);
  if (existing !== undefined) checkUpdate(existing, parsed, store.rules);
  const record = existing ?? newRecord(store, parsed);
  const { sharedUser } = record;
  if (sharedUser !== null) checkSharedUserSigner(sharedUser, existing, parsed.apk.signing, store.rules);

  const targets = parsed.system && !record.system ? users.ids() : [userId];
  const isUpdateOfSystemApp = record.system && !parsed.system;
  record.factoryApk = isUpdateOfSystemApp ? (record.factoryApk ?? record.apk) : null;
  // A core-only boot reads the system image alone, so an update has no say in it.
  if (!isUpdateOfSystemApp) record.coreApp = parsed.coreApp ?? record.coreApp;
  record.system ||= parsed.system;
  record.apk = parsed.apk;
  record.status = 'loaded';
  store.put(record);
  if (sharedUser !== null) sharedUser.signing = sharedSigningAfter(sharedUser, parsed.apk.signing, store.rules);
  const replacedFor = [...record.userIds];
  return changeOf(record, { replacedFor, addedFor: addUsers(record, targets) });
}

export function installExisting(store: PackageStore, packageName: string, userId: number, users: Users): PackageChange {
  if (users.isRestricted(userId, 'no_install_apps')) refuseRestricted(userId);
  const record = store.get(packageName);
  if (record?.status !== 'loaded') {
    throw new AndroidError('INSTALL_FAILED_INVALID_URI', `${show(packageName)} is not on the device`);
  }
  return changeOf(record, { addedFor: addUsers(record, [userId]) });
}
