// The package state that a first boot leaves: on a new device, and after a factory reset.
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { APP, SYSTEM_UID, SYSTEM_USER_ID } from '../uid/ranges.js';
import type { PackageStore } from './package-store.js';
import {
  ACTIVE,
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

/** What sets one package of the system image apart from the others. */
type ImagePackage = Pick<
  PackageState,
  'packageName' | 'appId' | 'shared' | 'privileged' | 'seinfo' | 'coreApp' | 'apk'
>;

function freshPackage(image: ImagePackage): PackageState {
  return {
    packageName: image.packageName,
    appId: image.appId,
    shared: image.shared,
    system: true,
    privileged: image.privileged,
    seinfo: image.seinfo,
    volumeUuid: null,
    coreApp: image.coreApp,
    status: ACTIVE,
    apk: image.apk,
    factoryApk: null,
    userIds: [SYSTEM_USER_ID],
    keptUserIds: [],
    unmarkedUserIds: [],
  };
}

export function initialPackages(platformCertificates: readonly string[]): PackagesState {
  const signing = { certificates: platformCertificates, pastCertificates: [] };
  const platform = freshPackage({
    packageName: PLATFORM_PACKAGE,
    appId: SYSTEM_UID,
    shared: true,
    privileged: true,
    seinfo: null,
    coreApp: true,
    apk: bareApk(signing),
  });
  return {
    appIdFloor: APP.first,
    appIdsOnlyAppend: false,
    sharedUsers: [{ name: SYSTEM_SHARED_USER, appId: SYSTEM_UID, signing, heldTargetSdks: null }],
    packages: [platform],
  };
}

/** The system image alone. Its app ids are given out afresh, in the order that they had. */
export function packagesAfterReset(store: PackageStore): PackagesState {
  const systemPackages = store.all().filter(({ system }) => system);
  systemPackages.sort((a, b) => a.appId - b.appId);

  const packages: PackageState[] = [];
  const successors = new Map<SharedUser, SharedUser>();
  let appIdFloor = APP.first;

  function takeAppId(): number {
    return appIdFloor++;
  }

  /** The system's own ids, such as 1000, are fixed. Any other is replaced by the next free one. */
  function takeAppIdFor(oldAppId: number): number {
    return oldAppId < APP.first ? oldAppId : takeAppId();
  }

  /** The shared user that takes the place of one from before the reset. Its first member brings it about. */
  function ensureSuccessor(old: SharedUser): SharedUser {
    const known = successors.get(old);
    if (known !== undefined) return known;

    const appId = takeAppIdFor(old.appId);
    const successor = newSharedUser(old.name, appId);
    successors.set(old, successor);
    return successor;
  }

  for (const old of systemPackages) {
    const apk = old.factoryApk ?? old.apk;
    if (old.sharedUser === null) {
      const appId = takeAppIdFor(old.appId);
      packages.push(freshPackage({ ...old, apk, appId, shared: false }));
    } else if (isLeaving(apk, store)) {
      const appId = takeAppId();
      packages.push(freshPackage({ ...old, apk, appId, shared: false }));
    } else {
      const sharedUser = ensureSuccessor(old.sharedUser);
      const member = freshPackage({ ...old, apk, appId: sharedUser.appId, shared: true });
      packages.push(member);
      // These members serve `sharedSigningAfter` alone. The new store makes its own records.
      sharedUser.members.add(restorePackage(member, sharedUser));
      sharedUser.signing = sharedSigningAfter(sharedUser, apk.signing, store.rules);
    }
  }
  return { appIdFloor, appIdsOnlyAppend: false, sharedUsers: [...successors.values()], packages };
}
