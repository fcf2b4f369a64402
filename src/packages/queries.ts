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
  /** The app id, which is the same in every user. `device.uidOf` returns the uid for one user. */
  readonly appId: number;
  readonly sharedUserId?: string;
  /**
   * Present if the app was installed with a value above 0. It is never read from a loaded source. If this is present and
   * `sharedUserId` is absent, the app has left its shared user.
   */
  readonly sharedUserMaxSdkVersion?: number;
  /**
   * The target SDK, if it was passed to `install` or found in the loaded files or dumps. A value read from
   * `packages.list` can be too low: that file shows at most 30 on API 30, and at most 31 on API 31 and 32.
   */
  readonly targetSdk?: number;
  /**
   * The granted permissions. Empty for an app loaded from files or dumps, because permissions are not read from them.
   */
  readonly permissions: readonly string[];
  /** Whether this is a system app. Also false if that is unknown, as on a device loaded from `pm list packages`. */
  readonly system: boolean;
  /**
   * Whether the app is in `priv-app` or, from API 28, inherits privilege from its shared user. An app that is signed
   * with the platform key does not inherit privilege. The field is absent if the answer is unknown.
   */
  readonly privileged?: boolean;
  readonly coreApp: boolean;
  /**
   * True for a system app whose `dataDir` is `/data/user_de/N/<name>` from API 24. Absent for other apps. Also absent
   * if the answer is unknown, as on a device loaded from `pm list packages`.
   */
  readonly defaultToDeviceProtectedStorage?: boolean;
}

/** Read-only queries of a device's packages, available as `device.packages`. */
export interface PackageQueries {
  /**
   * Lists the packages on the device in the order of their installation. With `userId`, lists only the packages
   * installed for that user, or none if the user does not exist.
   *
   * `includeUninstalled` adds:
   * - archived apps, and apps uninstalled with their data kept
   * - system apps that were uninstalled for that user
   * - apps that a core-only boot skipped
   *
   * `includeUninstalled` never adds apps that only other users have. `pm list packages -u` does add them: always up to
   * API 25, and on API 26 to 35 if user 0 has a profile.
   */
  list(options?: { userId?: number | undefined; includeUninstalled?: boolean | undefined }): readonly PackageInfo[];
  /**
   * Returns the package with this name, whichever users have it installed. Returns `undefined` if there is none, if
   * only its kept data is left, or if a core-only boot skipped it.
   */
  get(packageName: string): PackageInfo | undefined;
  /**
   * Returns the name of the package that owns a uid, or `<shared user>:<app id>` if a shared user owns it. As on
   * Android, only the app id part of the uid matters, and the user part is ignored.
   */
  getNameForUid(uid: number): string | undefined;
  /**
   * Returns the names of the packages that run as a uid.
   *
   * From API 26 it returns only packages that are marked as installed (`installed=true`) for the uid's user:
   * - Up to API 34, an app that was uninstalled with its data kept can still be marked as installed.
   * - If the uid belongs to a shared user and no member is marked as installed, the result is `[]`.
   * - If the uid's user does not exist, no package is filtered out, as on Android.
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

/** Whether `list` shows the package. Without `userId`, `list` covers the whole device. */
function isListed(record: PackageRecord, userId: number | undefined): boolean {
  return userId === undefined ? record.status === 'active' : isInstalledFor(record, userId);
}

/** Whether `list` shows the package when `includeUninstalled` is set. */
function isListedWithUninstalled(record: PackageRecord, userId: number | undefined, users: Users): boolean {
  if (userId === undefined) return true;
  return record.dataFor.has(userId) || (record.system && users.has(userId));
}

export function packageQueries(store: () => PackageStore, users: Users): PackageQueries {
  /** Whether `getPackagesForUid` includes the package in its result for a uid of this user. */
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
