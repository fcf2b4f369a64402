// The package state that a first boot leaves: on a new device, and after a factory reset.
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { APP, SYSTEM_UID, SYSTEM_USER_ID } from '../uid/ranges.js';
import type { PackageStore } from './package-store.js';
import {
  type Apk,
  type PackageState,
  type PackagesState,
  type SharedUser,
  bareApk,
  newSharedUser,
  restorePackage,
} from './records.js';
import { SYSTEM_SHARED_USER } from './rules.js';
import { isLeaving } from './shared-user-changes.js';
import { sharedSigningAfter } from './signature-checks.js';

type Image = Pick<PackageState, 'packageName' | 'privileged' | 'seinfo' | 'coreApp'>;

function freshPackage(image: Image, appId: number, shared: boolean, apk: Apk): PackageState {
  return {
    packageName: image.packageName,
    appId,
    shared,
    system: true,
    privileged: image.privileged,
    seinfo: image.seinfo,
    coreApp: image.coreApp,
    status: 'loaded',
    apk,
    factoryApk: null,
    userIds: [SYSTEM_USER_ID],
    keptUserIds: [],
    unmarkedUserIds: [],
  };
}

const PLATFORM: Image = { packageName: PLATFORM_PACKAGE, privileged: true, seinfo: null, coreApp: true };

export function initialPackages(platformCertificates: readonly string[]): PackagesState {
  const signing = { certificates: platformCertificates, pastCertificates: [] };
  return {
    appIdFloor: APP.first,
    appIdsOnlyAppend: false,
    sharedUsers: [{ name: SYSTEM_SHARED_USER, appId: SYSTEM_UID, signing }],
    packages: [freshPackage(PLATFORM, SYSTEM_UID, true, bareApk(signing))],
  };
}

/** The system image alone. Its app ids are given out afresh, in the order that they had. */
export function packagesAfterReset(store: PackageStore): PackagesState {
  const sharedUsers = new Map<SharedUser, SharedUser>();
  const packages: PackageState[] = [];
  let appIdFloor = APP.first;
  for (const old of store
    .all()
    .filter(({ system }) => system)
    .sort((a, b) => a.appId - b.appId)) {
    const apk = old.factoryApk ?? old.apk;
    const leaves = old.sharedUser !== null && isLeaving(apk, store);
    const oldSharedUser = leaves ? null : old.sharedUser;
    const known = oldSharedUser === null ? undefined : sharedUsers.get(oldSharedUser);
    const appId = known?.appId ?? (old.appId < APP.first && !leaves ? old.appId : appIdFloor++);
    const fresh = freshPackage(old, appId, oldSharedUser !== null, apk);
    packages.push(fresh);
    if (oldSharedUser === null) continue;

    const sharedUser = known ?? newSharedUser(oldSharedUser.name, appId);
    sharedUser.members.add(restorePackage(fresh, sharedUser));
    sharedUser.signing = sharedSigningAfter(sharedUser, fresh.apk.signing, store.rules);
    sharedUsers.set(oldSharedUser, sharedUser);
  }
  return { appIdFloor, appIdsOnlyAppend: false, sharedUsers: [...sharedUsers.values()], packages };
}
