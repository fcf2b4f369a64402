// The package state that a first boot leaves: on a new device, and after a factory reset.
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { APP, SYSTEM_UID, SYSTEM_USER_ID } from '../uid/ranges.js';
import { boot } from './boot.js';
import { PackageStore } from './package-store.js';
import {
  type PackageRecord,
  type PackageState,
  type PackagesState,
  type SharedUser,
  bareApk,
  hasBuiltInId,
  newSharedUser,
} from './records.js';
import { SYSTEM_SHARED_USER } from './rules.js';
import { isLeaving } from './shared-user-changes.js';

const NO_PACKAGES: PackagesState = { appIdFloor: APP.first, appIdsOnlyAppend: false, sharedUsers: [], packages: [] };

export function initialPackages(platformCertificates: readonly string[], apiLevel: number): PackagesState {
  const signing = { certificates: platformCertificates, pastCertificates: [] };
  const platform: PackageState = {
    packageName: PLATFORM_PACKAGE,
    appId: SYSTEM_UID,
    shared: true,
    system: true,
    privileged: true,
    imagePrivilege: 'own',
    signerTag: null,
    partition: null,
    volumeUuid: null,
    coreApp: true,
    status: 'active',
    labelledBy: 'boot',
    // It has no target of its own, and so follows the release through an upgrade.
    apk: bareApk(signing),
    factoryApk: null,
    installedFor: [SYSTEM_USER_ID],
    dataFor: [SYSTEM_USER_ID],
  };
  return {
    appIdFloor: APP.first,
    appIdsOnlyAppend: false,
    sharedUsers: [{ name: SYSTEM_SHARED_USER, appId: SYSTEM_UID, signing, privileged: true, targetSdks: [apiLevel] }],
    packages: [platform],
  };
}

/** A store with the system image alone, which no user has yet. Its app ids are given out afresh, in the order that they had. */
export function storeAfterReset(before: PackageStore): PackageStore {
  const store = new PackageStore(before.apiLevel, NO_PACKAGES);
  const successors = new Map<SharedUser, SharedUser>();

  /** The system's own ids, such as 1000, are fixed. Any other is replaced by the next free one. */
  function appIdInPlaceOf(old: PackageRecord | SharedUser): number {
    return hasBuiltInId(old) ? old.appId : store.nextAppId();
  }

  /** The shared user that takes the place of one from before the reset. Its first member brings it about. */
  function successorOf(old: SharedUser): SharedUser {
    const successor = successors.get(old) ?? newSharedUser(old.name, appIdInPlaceOf(old));
    successor.privileged = old.privileged;
    successors.set(old, successor);
    return successor;
  }

  function ownerAfterReset(old: PackageRecord, isLeaver: boolean): Pick<PackageRecord, 'appId' | 'sharedUser'> {
    if (old.sharedUser === null) return { appId: appIdInPlaceOf(old), sharedUser: null };
    if (isLeaver) return { appId: store.nextAppId(), sharedUser: null };
    const sharedUser = successorOf(old.sharedUser);
    return { appId: sharedUser.appId, sharedUser };
  }

  const systemPackages = before.all().filter(({ system }) => system);
  systemPackages.sort((a, b) => a.appId - b.appId);
  for (const old of systemPackages) {
    const apk = old.factoryApk ?? old.apk;
    const owner = ownerAfterReset(old, isLeaving(apk, store));
    store.put({
      ...old,
      ...owner,
      apk,
      factoryApk: null,
      volumeUuid: null,
      installedFor: new Set(),
      dataFor: new Set(),
    });
  }
  boot(store, store.apiLevel);
  return store;
}
