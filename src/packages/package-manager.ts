// Models PackageManagerService: what the rest of the device asks of it.
import { AndroidError } from '../core/android-error.js';
import { checkString, show } from '../core/check.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import type { Subject } from '../selinux/policy.js';
import type { PackageChange, Users } from './change.js';
import { type DataDirs, dataDirsOf } from './data-dirs.js';
import { packagesAfterReset } from './first-boot.js';
import { install, installExisting } from './install.js';
import { isInstalledOrMarkedKept, hasFilesOnDisk } from './kept-data.js';
import { parsePackage } from './package-spec.js';
import { PackageStore } from './package-store.js';
import { type PackageInfo, type PackageQueries, packageInfo, packageQueries } from './queries.js';
import {
  ACTIVE,
  type Apk,
  type PackageRecord,
  type PackageView,
  type PackagesState,
  apksOfUid,
  packagesUnder,
  storageOf,
} from './records.js';
import { signerTagOf, uidTraitsOf } from './seinfo.js';
import { reportedSignatures } from './signing.js';
import { removeUser, uninstall } from './uninstall.js';

/** An app as it runs for one user. */
export interface App {
  readonly packageName: string;
  readonly sharedUserId: string | undefined;
  readonly appId: number;
  readonly userId: number;
  readonly signatures: readonly string[];
}

/** Where a package's signer is not known, the SELinux policy may take it for either of these. */
const POSSIBLE_SIGNER_TAGS = ['default', 'platform'];

export class PackageManager {
  #store: PackageStore;

  constructor(apiLevel: number, state: PackagesState) {
    this.#store = new PackageStore(apiLevel, state);
  }

  queries(users: Users): PackageQueries {
    return packageQueries(() => this.#store, users);
  }

  install(spec: unknown, options: unknown, users: Users): PackageChange {
    return install(this.#store, parsePackage(spec, this.#store), options, users);
  }

  installExisting(packageName: string, userId: number, users: Users): PackageChange {
    return installExisting(this.#store, checkString(packageName, 'packageName'), userId, users);
  }

  uninstall(packageName: string, options: unknown, users: Users): PackageChange[] {
    return uninstall(this.#store, checkString(packageName, 'packageName'), options, users);
  }

  records(): PackageView[] {
    return this.#store.all();
  }

  info(packageName: string): PackageInfo {
    return packageInfo(this.#active(packageName));
  }

  app(packageName: string, userId: number): App {
    const { sharedUser, appId, apk } = this.#installed(packageName, userId);
    const sharedUserId = sharedUser?.name ?? undefined;
    return { packageName, sharedUserId, appId, userId, signatures: reportedSignatures(apk.signing) };
  }

  /** An app that a user has files of, as the SELinux policy sees it. */
  ownerOfFiles(packageName: string, userId: number): Subject & { appId: number } {
    const record = this.#withFilesOf(packageName, userId);
    const platformSigning = this.#store.get(PLATFORM_PACKAGE)?.apk.signing;
    const tag = signerTagOf(record, platformSigning);
    const signerTags = tag === undefined ? POSSIBLE_SIGNER_TAGS : [tag];

    return { packageName, appId: record.appId, signerTags, ...uidTraitsOf(record, this.#store.apiLevel) };
  }

  /** The folders of an app that a user has files of. */
  dataDirs(packageName: string, userId: number): DataDirs {
    const record = this.#withFilesOf(packageName, userId);
    return dataDirsOf(packageName, storageOf(record), userId, this.#store.rules);
  }

  apksOfUid(packageName: string): Apk[] {
    return apksOfUid(this.#active(packageName));
  }

  /**
   * The packages that count as a user's, even those that a core-only boot left out.
   * - `installed`: those that the user has.
   * - `kept`: also every system app, and the apps whose data the user kept.
   * - `any`: every package on the device.
   */
  packagesOf(userId: number, scope: 'installed' | 'kept' | 'any'): PackageView[] {
    const all = this.#store.all();
    switch (scope) {
      case 'installed':
        return all.filter((record) => record.userIds.has(userId));
      case 'kept':
        return all.filter((record) => record.system || isInstalledOrMarkedKept(record, userId));
      case 'any':
        return all;
    }
  }

  /** The packages that run as an app id or own files under it: in one user, or else in any. */
  namesBehind(appId: number, userId: number | undefined): string[] {
    const owner = this.#store.ownerOf(appId);
    if (owner === undefined) return [];
    return packagesUnder(owner)
      .filter((record) => userId === undefined || hasFilesOnDisk(record, userId))
      .map(({ packageName }) => packageName);
  }

  addUser(userId: number): void {
    for (const record of this.#store.systemPackages()) record.userIds.add(userId);
  }

  removeUser(userId: number): PackageChange[] {
    return removeUser(this.#store, userId);
  }

  boot(apiLevel: number, voldDecrypt: string | undefined): void {
    this.#store.boot(apiLevel);
    const isCoreOnly = voldDecrypt !== undefined && this.#store.rules.coreOnlyTriggers.includes(voldDecrypt);
    for (const record of this.#store.all()) {
      record.unmarkedUserIds.clear();
      if (record.status === 'data-only') continue;
      const isCore = record.system && record.coreApp;
      record.status = isCoreOnly && !isCore ? 'skipped' : ACTIVE;
    }
  }

  wipe(apiLevel: number): void {
    this.#store = new PackageStore(apiLevel, packagesAfterReset(this.#store));
  }

  save(): PackagesState {
    return this.#store.save();
  }

  /** A package that the user has installed, or has kept the data of. */
  #withFilesOf(packageName: string, userId: number): PackageRecord {
    const record = this.#store.get(packageName);
    const isKept = record !== undefined && hasFilesOnDisk(record, userId) && !record.userIds.has(userId);
    return isKept ? record : this.#installed(packageName, userId);
  }

  #installed(packageName: string, userId: number): PackageRecord {
    const record = this.#active(packageName);
    if (record.userIds.has(userId)) return record;
    throw new AndroidError('PACKAGE_NOT_INSTALLED', `${show(packageName)} is not installed for user ${userId}`);
  }

  #active(packageName: string): PackageRecord {
    const record = this.#store.get(checkString(packageName, 'packageName'));
    if (record?.status === ACTIVE) return record;
    const reason = record?.status === 'skipped' ? 'was left out of this core-only boot' : 'is not installed';
    throw new AndroidError('PACKAGE_NOT_INSTALLED', `${show(packageName)} ${reason}`);
  }
}
