// Models the install paths of PackageManagerService. Every check comes before the first change.
import { AndroidError } from '../core/android-error.js';
import { checkId, checkOptions, optional, show } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { checkAppId } from './app-id-table.js';
import { type PackageChange, type Users, changeOf } from './change.js';
import { usersMarkedInstalled } from './kept-data.js';
import type { ParsedPackage } from './package-spec.js';
import type { PackageStore } from './package-store.js';
import { type PackageRecord, type SharedUser, newSharedUser } from './records.js';
import { isLeaving, sharedUserChange } from './shared-user-changes.js';
import { checkSharedUserSigner, checkUpdateSigner, sharedSigningAfter } from './signature-checks.js';

/** How to install. */
export interface InstallOptions {
  /** The default is user 0. */
  readonly userId?: number | undefined;
  /**
   * A chosen app id from 10000 to 19999, to mirror a real device. It must be free, or the one that the package or its
   * shared user has. The default is the next one that Android would give.
   */
  readonly appId?: number | undefined;
}

function refuseRestricted(userId: number): never {
  throw new AndroidError('INSTALL_FAILED_USER_RESTRICTED', `user ${userId} has the restriction no_install_apps`);
}

function checkUpdate(record: PackageRecord, parsed: ParsedPackage, store: PackageStore): void {
  const { rules } = store;
  const change = sharedUserChange(record, parsed, store);
  // A placeholder follows the shared user, so it would hide this change behind a mismatch that the caller did not mean.
  if (change === undefined || !parsed.hasPlaceholderSigner) checkUpdateSigner(record, parsed, rules);
  if (change === undefined) return;
  const code = record.system ? rules.changedSharedUserCodeForSystemApp : rules.changedSharedUserCode;
  throw new AndroidError(code, `${record.packageName} cannot ${change}`);
}

function ownerName(owner: PackageRecord | SharedUser): string {
  return 'members' in owner ? `shared user ${owner.name ?? owner.appId}` : owner.packageName;
}

/** The app id of a package or shared user, which is `owner` if it is on the device already. */
function appIdFor(
  store: PackageStore,
  owner: PackageRecord | SharedUser | undefined,
  chosen: number | undefined,
): number {
  if (chosen === undefined || chosen === owner?.appId) return owner?.appId ?? store.nextAppId();
  const holder = owner ?? store.ownerOf(chosen);
  if (holder === undefined) return chosen;
  throw new AndroidError(
    'APP_ID_TAKEN',
    `cannot use app id ${chosen}: ${ownerName(holder)} has ${holder.appId} already`,
  );
}

function newRecord(
  store: PackageStore,
  { packageName, sharedUserId, apk }: ParsedPackage,
  chosenId: number | undefined,
): PackageRecord {
  const name = isLeaving(apk, store) ? undefined : sharedUserId;
  const known = name === undefined ? undefined : store.sharedUser(name);
  const appId = appIdFor(store, known, chosenId);
  return {
    packageName,
    appId,
    sharedUser: name === undefined ? null : (known ?? newSharedUser(name, appId)),
    system: false,
    privileged: false,
    seinfo: null,
    coreApp: false,
    status: 'loaded',
    apk,
    factoryApk: null,
    userIds: new Set(),
    keptUserIds: new Set(),
    unmarkedUserIds: new Set(),
  };
}

/** Marks the package as installed for the users, and returns those who did not have it. */
function addUsers(record: PackageRecord, userIds: Iterable<number>): number[] {
  const added = [...userIds].filter((userId) => !record.userIds.has(userId));
  for (const userId of added) {
    record.userIds.add(userId);
    record.keptUserIds.delete(userId);
    record.unmarkedUserIds.delete(userId);
  }
  return added;
}

export function install(store: PackageStore, parsed: ParsedPackage, options: unknown, users: Users): PackageChange {
  const fields = checkOptions(options, ['userId', 'appId']);
  const userId = optional(fields.userId, 'userId', checkId) ?? SYSTEM_USER_ID;
  const chosenId = optional(fields.appId, 'appId', checkAppId);
  // The system image is not subject to a user's restrictions.
  if (users.isRestricted(userId, 'no_install_apps') && !parsed.system) refuseRestricted(userId);
  const existing = store.get(parsed.packageName);
  if (existing !== undefined) {
    checkUpdate(existing, parsed, store);
    appIdFor(store, existing, chosenId);
  }
  const record = existing ?? newRecord(store, parsed, chosenId);
  const { sharedUser } = record;
  if (sharedUser !== null) checkSharedUserSigner(sharedUser, existing, parsed.apk.signing, store.rules);

  // Up to API 34, an app whose data was kept is still marked as installed for its users, and so comes back for them all.
  const targets =
    parsed.system && !record.system ? users.ids() : new Set([...usersMarkedInstalled(record, store.rules), userId]);
  const isUpdateOfSystemApp = record.system && !parsed.system;
  record.factoryApk = isUpdateOfSystemApp ? (record.factoryApk ?? record.apk) : null;
  // A core-only boot reads the system image alone, so an update has no say in it.
  if (!isUpdateOfSystemApp) record.coreApp = parsed.coreApp ?? record.coreApp;
  if (parsed.system) record.privileged = parsed.privileged ?? record.privileged;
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
