import { checkInt32, checkString, userIdOption } from '../core/check.js';
import { appIdOf, userIdOf } from '../uid/arithmetic.js';
import type { PackageStore } from './package-store.js';
import type { PackageRecord } from './records.js';
import { type Signing, copySigning } from './signing.js';

/** A package on a device. */
export interface PackageInfo extends Signing {
  readonly packageName: string;
  /** The same in every user. `device.uidOf` gives the uid. */
  readonly appId: number;
  readonly sharedUserId?: string;
  readonly permissions: readonly string[];
  readonly system: boolean;
  readonly coreApp: boolean;
}

/** Questions for a device's package manager. */
export interface PackageQueries {
  /** The packages on the device, or those installed for one user, in the order of their installation. */
  list(options?: { readonly userId?: number | undefined }): readonly PackageInfo[];
  /** The package of that name, whichever users have it. */
  get(packageName: string): PackageInfo | undefined;
  /** The package name, or `<shared user>:<app id>`. Like Android, it ignores the user part of the uid. */
  getNameForUid(uid: number): string | undefined;
  /**
   * The packages that run as a uid. From API 26 only those installed for the uid's user count, and a shared user with
   * none gives an empty array.
   */
  getPackagesForUid(uid: number): readonly string[] | undefined;
}

export function packageInfo({ packageName, appId, sharedUser, apk, system, coreApp }: PackageRecord): PackageInfo {
  const { certificates, pastCertificates } = copySigning(apk.signing);
  const info = {
    packageName,
    appId,
    certificates,
    pastCertificates,
    permissions: [...apk.permissions],
    system,
    coreApp,
  };
  return sharedUser === null || sharedUser.name === null ? info : { ...info, sharedUserId: sharedUser.name };
}

export function packageQueries(store: () => PackageStore): PackageQueries {
  function countsFor(userId: number, { status, userIds, keptUserIds }: PackageRecord): boolean {
    const { filtersPackagesForUid, keptDataStaysMarkedInstalled } = store().rules;
    if (!filtersPackagesForUid || userIds.has(userId)) return true;
    return keptDataStaysMarkedInstalled && status === 'data-only' && keptUserIds.has(userId);
  }

  return {
    list(options: unknown): PackageInfo[] {
      const userId = userIdOption(options);
      return store()
        .all()
        .filter(({ status, userIds }) => status === 'loaded' && (userId === undefined || userIds.has(userId)))
        .map(packageInfo);
    },
    get(packageName: string): PackageInfo | undefined {
      const record = store().get(checkString(packageName, 'packageName'));
      return record?.status === 'loaded' ? packageInfo(record) : undefined;
    },
    getNameForUid(uid: number): string | undefined {
      const owner = store().ownerOf(appIdOf(checkInt32(uid, 'uid')));
      if (owner === undefined || 'packageName' in owner) return owner?.packageName;
      return owner.name === null ? undefined : `${owner.name}:${owner.appId}`;
    },
    getPackagesForUid(uid: number): string[] | undefined {
      const owner = store().ownerOf(appIdOf(checkInt32(uid, 'uid')));
      if (owner === undefined) return undefined;
      const userId = userIdOf(uid);
      if ('packageName' in owner) return countsFor(userId, owner) ? [owner.packageName] : undefined;
      return [...owner.members].filter((member) => countsFor(userId, member)).map(({ packageName }) => packageName);
    },
  };
}
