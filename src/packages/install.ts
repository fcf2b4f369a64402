// Models the install paths of PackageManagerService. All checks run before anything is changed, so a refused install
// needs no rollback.
import { AndroidError } from '../core/android-error.js';
import { checkId, checkOptions, optional, show } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { checkAppId } from './app-id-table.js';
import { type PackageChange, type Users, changeOf } from './change.js';
import { setInstalledWithData } from './kept-data.js';
import type { ParsedPackage } from './package-spec.js';
import type { PackageStore } from './package-store.js';
import { setStatedPrivilege } from './privilege.js';
import {
  type Apk,
  type AppIdOwner,
  NO_USERS,
  type PackageRecord,
  type PackageView,
  type SharedUser,
  isLeavingSharedUser,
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

/** The options of `device.install`. */
export interface InstallOptions {
  /** The user to install the app for. The default is user 0. */
  readonly userId?: number | undefined;
  /**
   * The app id to assign, from 10000 to 19999, for example to mirror a real device. The id must be free, or already
   * belong to this package or its shared user. The default is the next id that Android would allocate.
   */
  readonly appId?: number | undefined;
}

function refuseRestricted(userId: number): never {
  throw new AndroidError('INSTALL_FAILED_USER_RESTRICTED', `user ${userId} has the restriction no_install_apps`);
}

function checkUpdate(record: PackageRecord, parsed: ParsedPackage, store: PackageStore): void {
  const { rules } = store;
  const refusal = sharedUserRefusal(record, parsed, store);
  // If the caller gave no certificates, the app's placeholder certificate is derived from its `sharedUserId`. A changed
  // `sharedUserId` then changes the signer too. Skip the signer checks in that case, so that the error names the real
  // cause: the changed shared user.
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

/** Throws if the caller chose a different app id for a package or shared user that already has one. */
function checkKeepsAppId(owner: AppIdOwner, chosenId: number | undefined): void {
  if (chosenId !== undefined && chosenId !== owner.appId) refuseAppId(chosenId, owner);
}

/**
 * Returns the app id for a new package or shared user: `chosenId` if given, and otherwise the next free id. Throws if
 * `chosenId` is in use.
 */
function appIdForNewOwner(store: PackageStore, chosenId: number | undefined): number {
  if (chosenId === undefined) return store.nextAppId();
  const owner = store.ownerOf(chosenId);
  if (owner !== undefined) refuseAppId(chosenId, owner);
  return chosenId;
}

/**
 * Returns the shared user that a newly installed package joins, or `null` if it joins none. A shared user that is
 * created here is stored later, together with its first member.
 */
function sharedUserToJoin(store: PackageStore, parsed: ParsedPackage, chosenId: number | undefined): SharedUser | null {
  const name = parsed.sharedUserId;
  if (name === undefined || isLeavingSharedUser(parsed.apk, store)) return null;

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

/** Whether this install turns a new package, or an ordinary app, into a system app. */
function joinsSystemImage(record: PackageRecord, parsed: ParsedPackage): boolean {
  return parsed.system && !record.system;
}

/** Returns the users who will have the package after it is installed for `userId`. */
function recipients(
  record: PackageRecord,
  parsed: ParsedPackage,
  userId: number,
  users: Users,
  rules: PackageRules,
): Iterable<number> {
  if (joinsSystemImage(record, parsed)) return users.ids();
  if (record.system && !rules.updateRestoresSystemApp) return record.installedFor;
  // A package uninstalled with its data kept can still have `installed=true` for some users. They all get it back.
  return new Set(record.installedFor).add(userId);
}

/**
 * Returns the APK to store for an update. Usually that is `update` itself. On API 19 Android keeps the old order of the
 * signers: an app signed by A and B is still recorded as [A, B] after an update that lists [B, A].
 */
function apkToRecord(current: Apk, update: Apk, rules: PackageRules): Apk {
  const keepsOrder = !rules.updateReordersSigners && haveSameSigners(current.signing, update.signing);
  if (!keepsOrder || update.signing.certificates.length === 1) return update;
  return { ...update, signing: current.signing, unreadSigning: update.signing };
}

/** Updates the record so that the package runs the version that is being installed. */
function applyVersion(store: PackageStore, record: PackageRecord, parsed: ParsedPackage): void {
  const isUpdateOfSystemApp = record.system && !parsed.system;
  if (isUpdateOfSystemApp) {
    // Remember the factory version. Leave `coreApp` and `privileged` alone, because only the system image sets them.
    record.factoryApk ??= record.apk;
  } else {
    record.factoryApk = null;
    record.coreApp = parsed.coreApp ?? (joinsSystemImage(record, parsed) ? false : record.coreApp);
    if (parsed.system) {
      record.system = true;
      record.mayBeSystem = false;
      record.volumeUuid = null;
    }
    if (parsed.privileged !== undefined) setStatedPrivilege(record, parsed.privileged);
  }
  record.apk = apkToRecord(record.apk, parsed.apk, store.rules);
}

export function install(store: PackageStore, parsed: ParsedPackage, options: unknown, users: Users): PackageChange {
  const fields = checkOptions(options, ['userId', 'appId']);
  const userId = optional(fields.userId, 'userId', checkId) ?? SYSTEM_USER_ID;
  const chosenId = optional(fields.appId, 'appId', checkAppId);

  const { restrictions } = users.existing(userId);
  // The restriction does not apply when an app is put on the system image.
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

/** Whether `installExisting` accepts this package. If not, `installExisting` throws "is not on the device". */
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
    // Only kept data is left, so there is no app to run yet. Set the user's `installed` flag, so that the user gets the
    // app when it is next installed.
    record.installedFor.add(userId);
    return changeOf(record, {});
  }

  const addedFor = record.installedFor.has(userId) ? [] : [userId];
  setInstalledWithData(record, userId);
  return changeOf(record, { addedFor });
}
