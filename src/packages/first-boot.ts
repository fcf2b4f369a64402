// The package state that a first boot leaves: on a new device, and after a factory reset.
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { APP, SYSTEM_UID, SYSTEM_USER_ID } from '../uid/ranges.js';
import type { PackageStore } from './package-store.js';
import { type Apk, type PackageState, type PackagesState, type SharedUser, restorePackage } from './records.js';
import { SYSTEM_SHARED_USER } from './rules.js';
import { sharedSigningAfter } from './signature-checks.js';
import { UNKNOWN_SIGNING } from './signing.js';

function freshPackage(packageName: string, appId: number, shared: boolean, coreApp: boolean, apk: Apk): PackageState {
  return {
    packageName,
    appId,
    shared,
    system: true,
    coreApp,
    status: 'loaded',
    apk,
    factoryApk: null,
    userIds: [SYSTEM_USER_ID],
    keptUserIds: [],
  };
}

export function initialPackages(platformCertificates: readonly string[]): PackagesState {
  const signing = { certificates: platformCertificates, pastCertificates: [] };
  return {
    appIdFloor: APP.first,
    sharedUsers: [{ name: SYSTEM_SHARED_USER, appId: SYSTEM_UID, signing }],
    packages: [freshPackage(PLATFORM_PACKAGE, SYSTEM_UID, true, true, { signing, permissions: [], listedGids: [] })],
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
    const known = old.sharedUser === null ? undefined : sharedUsers.get(old.sharedUser);
    const appId = known?.appId ?? (old.appId < APP.first ? old.appId : appIdFloor++);
    const fresh = freshPackage(old.packageName, appId, old.sharedUser !== null, old.coreApp, old.factoryApk ?? old.apk);
    packages.push(fresh);
    if (old.sharedUser === null) continue;

    const sharedUser = known ?? { name: old.sharedUser.name, appId, signing: UNKNOWN_SIGNING, members: new Set() };
    sharedUser.members.add(restorePackage(fresh, sharedUser));
    sharedUser.signing = sharedSigningAfter(sharedUser, fresh.apk.signing, store.rules);
    sharedUsers.set(old.sharedUser, sharedUser);
  }
  return { appIdFloor, sharedUsers: [...sharedUsers.values()], packages };
}
