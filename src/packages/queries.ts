import { checkBoolean, checkId, checkLoggedId, checkOptions, checkString, optional } from '../core/check.js';
import type { Writable } from '../core/shape.js';
import { appIdOf, userIdOf } from '../uid/arithmetic.js';
import type { Users } from './change.js';
import type { PackageStore } from './package-store.js';
import { isPrivileged } from './privilege.js';
import { type AppIdOwner, type PackageRecord, declaredLimit, isInstalledFor, isSharedUser } from './records.js';
import { type Signing, copySigning } from './signing.js';

/** A package on a device. */
export interface PackageInfo extends Signing {
  readonly packageName: string;
  /** The same in every user. `device.uidOf` gives the uid. */
  readonly appId: number;
  readonly sharedUserId?: string;
  /** Present if the app declares it. Without `sharedUserId`, the app has left that shared user. */
  readonly sharedUserMaxSdkVersion?: number;
  /** Present where the install or the source states it. A `packages.list` states at most 30 on API 30, and 31 on API 31 and 32. */
  readonly targetSdk?: number;
  /** Empty for every app that was loaded, since no source is read for its permissions. */
  readonly permissions: readonly string[];
  /** False also where a loaded device's source does not say, as `pm list packages` does not. */
  readonly system: boolean;
  /** Whether it is in `priv-app` or, from API 28, has that privilege from its shared user. Present where it is known. */
  readonly privileged?: boolean;
  readonly coreApp: boolean;
  /**
   * Present, and true, for a system app whose `dataDir` from API 24 is `/data/user_de/N/<name>`. Absent also where a
   * loaded device's source does not say, as `pm list packages` does not.
   */
  readonly defaultToDeviceProtectedStorage?: boolean;
}

/** Questions for a device's package manager. */
export interface PackageQueries {
  /**
   * The packages on the device, or those installed for one user, in the order of their installation. `includeUninstalled`
   * adds archived apps, kept data, and system apps that were taken away from that user. That is not quite
   * `pm list packages -u`, which also lists other users' apps where user 0 has a profile, and always up to API 25.
   * The list of a user that does not exist is empty.
   */
  list(options?: { userId?: number | undefined; includeUninstalled?: boolean | undefined }): readonly PackageInfo[];
  /** The package of that name, whichever users have it. */
  get(packageName: string): PackageInfo | undefined;
  /** The package name, or `<shared user>:<app id>`. Like Android, it ignores the user part of the uid. */
  getNameForUid(uid: number): string | undefined;
  /**
   * The packages that run as a uid. From API 26 only those that are marked as installed for the uid's user count, which
   * includes data that was kept up to API 34. A shared user with none gives an empty array. As on Android, a user that does
   * not exist has every package.
   */
  getPackagesForUid(uid: number): readonly string[] | undefined;
}

export function packageInfo(record: PackageRecord): PackageInfo {
  const { packageName, appId, sharedUser, apk, system, coreApp } = record;
  const privileged = isPrivileged(record);
  const { certificates, pastCertificates } = copySigning(apk.signing);
  const info: Writable<PackageInfo> = {
    packageName,
    appId,
    certificates,
    pastCertificates,
    permissions: [...apk.permissions],
    system,
    coreApp,
  };
  if (apk.targetSdk !== null) info.targetSdk = apk.targetSdk;
  if (privileged !== null) info.privileged = privileged;
  if (sharedUser !== null && sharedUser.name !== null) info.sharedUserId = sharedUser.name;
  const limit = declaredLimit(apk);
  if (limit !== undefined) info.sharedUserMaxSdkVersion = limit.maxSdkVersion;
  if (apk.defaultsToDeviceProtected) info.defaultToDeviceProtectedStorage = true;
  return info;
}

/** Whether `list` shows the package. Without `userId`, the list is of the whole device. */
function isListed(record: PackageRecord, userId: number | undefined): boolean {
  return userId === undefined ? record.status === 'active' : isInstalledFor(record, userId);
}

/** Whether `list` shows the package when it includes uninstalled ones. */
function isListedWithUninstalled(record: PackageRecord, userId: number | undefined, users: Users): boolean {
  if (userId === undefined) return true;
  return record.dataFor.has(userId) || (record.system && users.has(userId));
}

export function packageQueries(store: () => PackageStore, users: Users): PackageQueries {
  /** Whether `getPackagesForUid` names the package for a uid of that user. */
  function countsFor(userId: number, record: PackageRecord): boolean {
    const { rules } = store();
    if (!rules.filtersPackagesForUid || !users.has(userId)) return true;
    return record.installedFor.has(userId);
  }

  function ownerOf(uid: number): AppIdOwner | undefined {
    const id = checkLoggedId(uid, 'uid');
    return id === undefined ? undefined : store().ownerOf(appIdOf(id));
  }

  return {
    list(options: unknown): PackageInfo[] {
      const fields = checkOptions(options, ['userId', 'includeUninstalled']);
      const userId = optional(fields.userId, 'userId', checkId);
      const includeUninstalled = optional(fields.includeUninstalled, 'includeUninstalled', checkBoolean) ?? false;

      const all = store().all();
      const listed = includeUninstalled
        ? all.filter((record) => isListedWithUninstalled(record, userId, users))
        : all.filter((record) => isListed(record, userId));
      return listed.map(packageInfo);
    },
    get(packageName: string): PackageInfo | undefined {
      const record = store().get(checkString(packageName, 'packageName'));
      return record?.status === 'active' ? packageInfo(record) : undefined;
    },
    getNameForUid(uid: number): string | undefined {
      const owner = ownerOf(uid);
      if (owner === undefined) return undefined;
      if (!isSharedUser(owner)) return owner.packageName;
      return owner.name === null ? undefined : `${owner.name}:${owner.appId}`;
    },
    getPackagesForUid(uid: number): string[] | undefined {
      const owner = ownerOf(uid);
      if (owner === undefined) return undefined;
      const userId = userIdOf(uid);
      if (!isSharedUser(owner)) return countsFor(userId, owner) ? [owner.packageName] : undefined;
      return [...owner.members].filter((member) => countsFor(userId, member)).map(({ packageName }) => packageName);
    },
  };
}
