// Models the install paths of PackageManagerService. Every check comes before the first change.
import { AndroidError } from '../core/android-error.js';
import { checkId, checkOptions, optional, show } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { checkAppId } from './app-id-table.js';
import { type PackageChange, type Users, changeOf } from './change.js';
import { usersMarkedInstalled } from './kept-data.js';
import type { ParsedPackage } from './package-spec.js';
import type { PackageStore } from './package-store.js';
import {
  ACTIVE,
  type AppIdOwner,
  type PackageRecord,
  type SharedUser,
  isSharedUser,
  newSharedUser,
} from './records.js';
import { holdTargetSdk } from './seinfo.js';
import { isLeaving, sharedUserRefusal } from './shared-user-changes.js';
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
  const refusal = sharedUserRefusal(record, parsed, store);
  // A placeholder signer is made from the name of the shared user, so it changes along with that name. To report the
  // signer then would hide the real cause behind a mismatch that the caller did not mean.
  const signerFollowsChange = refusal !== undefined && parsed.hasPlaceholderSigner;
  if (!signerFollowsChange) checkUpdateSigner(record, parsed, rules);
  if (refusal === undefined) return;

  const code = record.system ? rules.changedSharedUserCodeForSystemApp : rules.changedSharedUserCode;
  throw new AndroidError(code, `${record.packageName} cannot ${refusal}`);
}

function refuseAppId(chosenId: number, owner: AppIdOwner): never {
  const name = isSharedUser(owner) ? `shared user ${owner.name ?? owner.appId}` : owner.packageName;
  throw new AndroidError('APP_ID_TAKEN', `cannot use app id ${chosenId}: ${name} has ${owner.appId} already`);
}

/** A package or shared user that is on the device already cannot be given another id. */
function checkKeepsAppId(owner: AppIdOwner, chosenId: number | undefined): void {
  if (chosenId !== undefined && chosenId !== owner.appId) refuseAppId(chosenId, owner);
}

/** The id for a package or shared user that is new to the device. */
function appIdForNewOwner(store: PackageStore, chosenId: number | undefined): number {
  if (chosenId === undefined) return store.nextAppId();
  const owner = store.ownerOf(chosenId);
  if (owner !== undefined) refuseAppId(chosenId, owner);
  return chosenId;
}

/** The shared user that a fresh install joins, if any. A new one is not stored until its first member is. */
function sharedUserToJoin(store: PackageStore, parsed: ParsedPackage, chosenId: number | undefined): SharedUser | null {
  const name = parsed.sharedUserId;
  if (name === undefined || isLeaving(parsed.apk, store)) return null;

  const existing = store.sharedUser(name);
  if (existing === undefined) return newSharedUser(name, appIdForNewOwner(store, chosenId));
  checkKeepsAppId(existing, chosenId);
  return existing;
}

function newRecord(store: PackageStore, parsed: ParsedPackage, chosenId: number | undefined): PackageRecord {
  const sharedUser = sharedUserToJoin(store, parsed, chosenId);
  return {
    packageName: parsed.packageName,
    appId: sharedUser === null ? appIdForNewOwner(store, chosenId) : sharedUser.appId,
    sharedUser,
    system: false,
    privileged: false,
    seinfo: null,
    volumeUuid: null,
    coreApp: false,
    status: ACTIVE,
    apk: parsed.apk,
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

/** The users who have the package once it is installed for `userId`. */
function recipients(
  store: PackageStore,
  record: PackageRecord,
  parsed: ParsedPackage,
  userId: number,
  users: Users,
): Iterable<number> {
  const joinsSystemImage = parsed.system && !record.system;
  if (joinsSystemImage) return users.ids();
  // Up to API 34, an app whose data was kept is still marked as installed for its users, and so comes back for them all.
  return new Set([...usersMarkedInstalled(record, store.rules), userId]);
}

/** Any install may, except an update that is known to have the target SDK of the version that it replaces. */
function mayChangeLowestTarget(existing: PackageRecord | undefined, parsed: ParsedPackage): boolean {
  if (existing?.status !== ACTIVE || !existing.apk.hasManifest) return true;
  return existing.apk.targetSdk !== parsed.apk.targetSdk;
}

/** Makes the parsed version the one that the package runs. */
function applyVersion(record: PackageRecord, parsed: ParsedPackage): void {
  const isUpdateOfSystemApp = record.system && !parsed.system;
  if (isUpdateOfSystemApp) {
    // `coreApp` stays as it is: a core-only boot reads the system image alone, so an update has no say in it.
    record.factoryApk ??= record.apk;
  } else {
    record.factoryApk = null;
    record.coreApp = parsed.coreApp ?? record.coreApp;
  }

  if (parsed.system) {
    record.system = true;
    record.volumeUuid = null;
    record.privileged = parsed.privileged ?? record.privileged;
  }
  record.apk = parsed.apk;
  record.status = ACTIVE;
}

export function install(store: PackageStore, parsed: ParsedPackage, options: unknown, users: Users): PackageChange {
  const fields = checkOptions(options, ['userId', 'appId']);
  const userId = optional(fields.userId, 'userId', checkId) ?? SYSTEM_USER_ID;
  const chosenId = optional(fields.appId, 'appId', checkAppId);

  const { restrictions } = users.existing(userId);
  // The system image is not subject to a user's restrictions.
  if (restrictions.includes('no_install_apps') && !parsed.system) refuseRestricted(userId);

  const existing = store.get(parsed.packageName);
  if (existing !== undefined) {
    checkUpdate(existing, parsed, store);
    checkKeepsAppId(existing, chosenId);
  }
  const record = existing ?? newRecord(store, parsed, chosenId);
  const { sharedUser } = record;
  if (sharedUser !== null) checkSharedUserSigner(sharedUser, existing, parsed.apk.signing, store.rules);

  const userIds = recipients(store, record, parsed, userId, users);
  if (mayChangeLowestTarget(existing, parsed)) holdTargetSdk(sharedUser, store.apiLevel);
  applyVersion(record, parsed);
  store.put(record);
  if (sharedUser !== null) sharedUser.signing = sharedSigningAfter(sharedUser, parsed.apk.signing, store.rules);

  const replacedFor = [...record.userIds];
  const addedFor = addUsers(record, userIds);
  return changeOf(record, { replacedFor, addedFor });
}

export function installExisting(store: PackageStore, packageName: string, userId: number, users: Users): PackageChange {
  const { restrictions } = users.existing(userId);
  if (restrictions.includes('no_install_apps')) refuseRestricted(userId);

  const record = store.get(packageName);
  if (record?.status !== ACTIVE) {
    throw new AndroidError('INSTALL_FAILED_INVALID_URI', `${show(packageName)} is not on the device`);
  }
  const addedFor = addUsers(record, [userId]);
  return changeOf(record, { addedFor });
}
