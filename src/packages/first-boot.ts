// Builds the package state after a first boot, both for a new device and after a factory reset.
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { APP, SYSTEM_UID, SYSTEM_USER_ID } from '../uid/ranges.js';
import { boot } from './boot.js';
import { PackageStore } from './package-store.js';
import { privilegeOfSharedUser } from './privilege.js';
import {
  type Apk,
  NO_USERS,
  type PackageRecord,
  type PackageState,
  type PackagesState,
  type SharedUser,
  bareApk,
  hasBuiltInId,
  isLeavingSharedUser,
  newSharedUser,
  withSignersAsRead,
} from './records.js';
import { SYSTEM_SHARED_USER } from './rules.js';

const NO_PACKAGES: PackagesState = { appIdFloor: APP.first, appIdsOnlyAppend: false, sharedUsers: [], packages: [] };

export function initialPackages(platformCertificates: readonly string[], apiLevel: number): PackagesState {
  const signing = { certificates: platformCertificates, pastCertificates: [] };
  const platform: PackageState = {
    packageName: PLATFORM_PACKAGE,
    appId: SYSTEM_UID,
    shared: true,
    system: true,
    mayBeSystem: false,
    inPrivApp: true,
    inheritedPrivilege: 'none',
    isStaticLibrary: false,
    signerTag: null,
    partition: null,
    volumeUuid: null,
    coreApp: true,
    status: 'active',
    wasLeavingAtUninstall: false,
    labelledBy: 'boot',
    // Leave the target SDK unset, so that it follows the device's API level. The package `android` always targets that
    // API level, even after an upgrade.
    apk: bareApk(signing),
    factoryApk: null,
    installedFor: [SYSTEM_USER_ID],
    dataFor: [SYSTEM_USER_ID],
    hiddenFor: NO_USERS,
  };
  return {
    appIdFloor: APP.first,
    appIdsOnlyAppend: false,
    sharedUsers: [{ name: SYSTEM_SHARED_USER, appId: SYSTEM_UID, signing, privileged: true, targetSdks: [apiLevel] }],
    packages: [platform],
  };
}

type Owner = Pick<PackageRecord, 'appId' | 'sharedUser'>;

/**
 * Builds the record of a system app after a factory reset. Only the fields that come from the system image are copied
 * from the `old` record.
 */
function recordOfFactoryVersion(old: PackageRecord, apk: Apk, { appId, sharedUser }: Owner): PackageRecord {
  return {
    packageName: old.packageName,
    appId,
    sharedUser,
    system: true,
    mayBeSystem: false,
    inPrivApp: old.inPrivApp,
    inheritedPrivilege: 'none',
    isStaticLibrary: old.isStaticLibrary,
    signerTag: old.signerTag,
    partition: old.partition,
    volumeUuid: null,
    coreApp: old.coreApp,
    status: 'active',
    wasLeavingAtUninstall: false,
    seinfoTargetSource: 'itself',
    apk,
    factoryApk: null,
    installedFor: new Set(),
    dataFor: new Set(),
    hiddenFor: NO_USERS,
  };
}

/**
 * Builds the store after a factory reset. It has only the system apps, which are not yet installed for any user. Their
 * app ids are allocated again, in the order of their old ids.
 */
export function storeAfterReset(before: PackageStore): PackageStore {
  const store = new PackageStore(before.apiLevel, NO_PACKAGES);
  const successors = new Map<SharedUser, SharedUser>();

  /**
   * Returns the app id to use after the reset. A built-in id, such as 1000, stays. Any other becomes the next free id.
   */
  function appIdInPlaceOf(old: PackageRecord | SharedUser): number {
    return hasBuiltInId(old) ? old.appId : store.nextAppId();
  }

  /** Returns the shared user that replaces `old` after the reset, and creates it on the first call. */
  function successorOf(old: SharedUser): SharedUser {
    const successor = successors.get(old) ?? newSharedUser(old.name, appIdInPlaceOf(old));
    successors.set(old, successor);
    return successor;
  }

  function ownerAfterReset(old: PackageRecord, leavesSharedUser: boolean): Owner {
    if (old.sharedUser === null) return { appId: appIdInPlaceOf(old), sharedUser: null };
    if (leavesSharedUser) return { appId: store.nextAppId(), sharedUser: null };
    const sharedUser = successorOf(old.sharedUser);
    return { appId: sharedUser.appId, sharedUser };
  }

  const systemPackages = before.all().filter(({ system }) => system);
  systemPackages.sort((a, b) => a.appId - b.appId);
  for (const old of systemPackages) {
    const apk = withSignersAsRead(old.factoryApk ?? old.apk, store.rules);
    const owner = ownerAfterReset(old, isLeavingSharedUser(apk, store));
    store.put(recordOfFactoryVersion(old, apk, owner));
  }

  for (const [old, successor] of successors) {
    // Recompute whether the shared user is privileged. If its members' privilege is unknown, keep the old value. That
    // happens on a device loaded from packages.list: the file shows that a shared user is privileged, but not which
    // member made it so.
    successor.privileged = privilegeOfSharedUser(successor.appId, successor.members) ?? old.privileged;
  }
  boot(store, store.apiLevel);
  return store;
}
