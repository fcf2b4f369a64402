// Models the install paths of PackageManagerService. Every check comes before the first change.
import { AndroidError } from '../core/android-error.js';
import { checkId, checkOptions, optional, show } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { checkAppId } from './app-id-table.js';
import { type PackageChange, type Users, changeOf } from './change.js';
import { setInstalledWithData } from './kept-data.js';
import type { ParsedPackage } from './package-spec.js';
import type { PackageStore } from './package-store.js';
import { statePrivilege } from './privilege.js';
import {
  type Apk,
  type AppIdOwner,
  NO_USERS,
  type PackageRecord,
  type PackageView,
  type SharedUser,
  isLeaving,
  isOnDeviceFor,
  isParsed,
  isSharedUser,
  newSharedUser,
} from './records.js';
import type { PackageRules } from './rules.js';
import { scan } from './scan.js';
import { sharedUserRefusal } from './shared-user-changes.js';
import { checkSharedUserSigner, checkUpdateSigner } from './signature-checks.js';
import { haveSameSigners } from './signing.js';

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
  const signerFollowsChange = refusal !== undefined && parsed.apk.hasMadeUpSigner;
  if (!signerFollowsChange) {
    checkUpdateSigner(record, parsed, rules);
    if (record.sharedUser !== null) checkSharedUserSigner(record.sharedUser, record, parsed, rules);
  }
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
  checkSharedUserSigner(existing, undefined, parsed, store.rules);
  return existing;
}

function newRecord(store: PackageStore, parsed: ParsedPackage, chosenId: number | undefined): PackageRecord {
  const sharedUser = sharedUserToJoin(store, parsed, chosenId);
  return {
    packageName: parsed.packageName,
    appId: sharedUser === null ? appIdForNewOwner(store, chosenId) : sharedUser.appId,
    sharedUser,
    system: false,
    mayBeSystem: false,
    inPrivApp: false,
    inheritedPrivilege: sharedUser?.privileged === null ? 'unknown' : 'none',
    isStaticLibrary: false,
    signerTag: null,
    partition: null,
    volumeUuid: null,
    coreApp: false,
    status: 'active',
    wasLeavingAtUninstall: false,
    seinfoTargetSource: 'itself',
    apk: parsed.apk,
    factoryApk: null,
    installedFor: new Set(),
    dataFor: new Set(),
    hiddenFor: NO_USERS,
  };
}

/** Whether a package that was a user's app, or is new, becomes a system app. */
function joinsSystemImage(record: PackageRecord, parsed: ParsedPackage): boolean {
  return parsed.system && !record.system;
}

/** The users who have the package once it is installed for `userId`. */
function recipients(
  record: PackageRecord,
  parsed: ParsedPackage,
  userId: number,
  users: Users,
  rules: PackageRules,
): Iterable<number> {
  if (joinsSystemImage(record, parsed)) return users.ids();
  if (record.system && !rules.updateRestoresSystemApp) return record.installedFor;
  // Kept data can have marks, and the app then comes back for all of those users.
  return new Set(record.installedFor).add(userId);
}

/** The APK as Android records it. Early releases keep the order in which they first saw the same signers. */
function apkToRecord(current: Apk, update: Apk, rules: PackageRules): Apk {
  const keepsOrder = !rules.updateReordersSigners && haveSameSigners(current.signing, update.signing);
  if (!keepsOrder || update.signing.certificates.length === 1) return update;
  return { ...update, signing: current.signing, unreadSigning: update.signing };
}

/** Makes the parsed version the one that the package runs. */
function applyVersion(store: PackageStore, record: PackageRecord, parsed: ParsedPackage): void {
  const isUpdateOfSystemApp = record.system && !parsed.system;
  if (isUpdateOfSystemApp) {
    // `coreApp` and `privileged` are for the system image to say, so they stay as they are.
    record.factoryApk ??= record.apk;
  } else {
    record.factoryApk = null;
    record.coreApp = parsed.coreApp ?? (joinsSystemImage(record, parsed) ? false : record.coreApp);
    if (parsed.system) {
      record.system = true;
      record.mayBeSystem = false;
      record.volumeUuid = null;
    }
    if (parsed.privileged !== undefined) statePrivilege(record, parsed.privileged);
  }
  record.apk = apkToRecord(record.apk, parsed.apk, store.rules);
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

  const userIds = recipients(record, parsed, userId, users, store.rules);
  const replacedFor: number[] = [];
  const addedFor: number[] = [];
  for (const id of userIds) {
    if (isOnDeviceFor(record, id)) replacedFor.push(id);
    else addedFor.push(id);
  }

  applyVersion(store, record, parsed);
  scan(store, record);
  store.put(record);
  for (const id of addedFor) setInstalledWithData(record, id);
  return changeOf(record, { replacedFor, addedFor });
}

/** Whether `installExisting` finds the package. */
export function canInstallExisting(record: PackageView, rules: PackageRules): boolean {
  return record.status === 'data-only' ? rules.installExistingTakesDataOnly : isParsed(record);
}

export function installExisting(store: PackageStore, packageName: string, userId: number, users: Users): PackageChange {
  const { restrictions } = users.existing(userId);
  if (restrictions.includes('no_install_apps')) refuseRestricted(userId);

  const record = store.get(packageName);
  if (record === undefined || !canInstallExisting(record, store.rules)) {
    throw new AndroidError('INSTALL_FAILED_INVALID_URI', `${show(packageName)} is not on the device`);
  }
  if (record.status !== 'active') {
    // Only kept data is left. The user gets the mark, and with it the app at its next install.
    record.installedFor.add(userId);
    return changeOf(record, {});
  }

  const addedFor = record.installedFor.has(userId) ? [] : [userId];
  setInstalledWithData(record, userId);
  return changeOf(record, { addedFor });
}
