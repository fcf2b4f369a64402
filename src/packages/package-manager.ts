// Models PackageManagerService. The rest of the device uses packages through the `PackageManager` class below.
import { AndroidError } from '../core/android-error.js';
import { checkString, show } from '../core/check.js';
import type { BootScope } from '../core/vocabulary.js';
import type { Subject } from '../selinux/policy.js';
import { boot } from './boot.js';
import type { PackageChange, Users } from './change.js';
import { type DataDirs, dataDirsOf } from './data-dirs.js';
import { storeAfterReset } from './first-boot.js';
import { install, installExisting } from './install.js';
import { installForNewUser } from './kept-data.js';
import { parsePackage } from './package-spec.js';
import { PackageStore } from './package-store.js';
import { type PackageInfo, type PackageQueries, packageInfo, packageQueries } from './queries.js';
import {
  type Apk,
  type PackageRecord,
  type PackageView,
  type PackagesState,
  apksOfUid,
  isOnDeviceFor,
  packagesOfOwner,
  storageOf,
} from './records.js';
import { seinfoFieldsOf } from './seinfo.js';
import { signerTagOf } from './signer-tag.js';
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

/** The candidates for the first part of a package's seinfo (its signer tag), when the signer is unknown. */
const POSSIBLE_SIGNER_TAGS = ['default', 'platform'];

function refuseAbsent(packageName: string, reason: string): never {
  throw new AndroidError('PACKAGE_NOT_INSTALLED', `${show(packageName)} ${reason}`);
}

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

  record(packageName: string): PackageView | undefined {
    return this.#store.get(packageName);
  }

  /** Describes a package, even if only its kept data is left. Throws if the device has no record of it. */
  info(packageName: string): PackageInfo {
    const record = this.#store.get(packageName);
    if (record === undefined) refuseAbsent(packageName, 'is not installed');
    return packageInfo(record);
  }

  app(packageName: string, userId: number): App {
    const { sharedUser, appId, apk } = this.#installed(packageName, userId);
    const sharedUserId = sharedUser?.name ?? undefined;
    return { packageName, sharedUserId, appId, userId, signatures: reportedSignatures(apk.signing) };
  }

  /**
   * Returns what determines the uid and the SELinux level of an app's files: the app id, and the possible values of the
   * app's seinfo. Throws unless the user has the app or its kept data.
   */
  ownerOfFiles(packageName: string, userId: number): Subject & { appId: number } {
    const record = this.#withFilesOf(packageName, userId);
    const tag = signerTagOf(record, this.#store.platformSigning);
    const signerTags = tag === undefined ? POSSIBLE_SIGNER_TAGS : [tag];

    return { packageName, appId: record.appId, signerTags, ...seinfoFieldsOf(record, this.#store.apiLevel) };
  }

  /** Returns the data folders of an app. The user must have the app or its kept data. */
  dataDirs(packageName: string, userId: number): DataDirs {
    const record = this.#withFilesOf(packageName, userId);
    return dataDirsOf(packageName, storageOf(record), userId, this.#store.rules);
  }

  apksOfUid(packageName: string): Apk[] {
    return apksOfUid(this.#active(packageName));
  }

  /**
   * Returns the packages whose SSAID rows survive a boot for this user. `scope` says which packages those are:
   * - `installed`: those installed for the user, including apps that a core-only boot skipped.
   * - `kept`: those, plus every system app and the apps that the user uninstalled with their data kept.
   * - `any`: every package on the device.
   */
  packagesOf(userId: number, scope: BootScope): PackageView[] {
    const all = this.#store.all();
    switch (scope) {
      case 'installed':
        return all.filter((record) => isOnDeviceFor(record, userId));
      case 'kept':
        return all.filter(
          ({ system, installedFor, dataFor }) => system || installedFor.has(userId) || dataFor.has(userId),
        );
      case 'any':
        return all;
    }
  }

  /**
   * Returns the names of the packages that have this app id. With `userId`, returns only the packages for which that
   * user has a data folder.
   */
  packageNamesForAppId(appId: number, userId: number | undefined): string[] {
    const owner = this.#store.ownerOf(appId);
    if (owner === undefined) return [];
    return packagesOfOwner(owner)
      .filter((record) => userId === undefined || record.dataFor.has(userId))
      .map(({ packageName }) => packageName);
  }

  addUser(userId: number): void {
    installForNewUser(this.#store, userId);
  }

  removeUser(userId: number): PackageChange[] {
    return removeUser(this.#store, userId);
  }

  boot(apiLevel: number, voldDecrypt: string | undefined): void {
    boot(this.#store, apiLevel, voldDecrypt);
  }

  wipe(): void {
    this.#store = storeAfterReset(this.#store);
  }

  save(): PackagesState {
    return this.#store.save();
  }

  /** Returns the package's record. Throws unless the user has the app or its kept data. */
  #withFilesOf(packageName: string, userId: number): PackageRecord {
    const record = this.#store.get(packageName);
    const isKept = record !== undefined && record.dataFor.has(userId) && !isOnDeviceFor(record, userId);
    return isKept ? record : this.#installed(packageName, userId);
  }

  #installed(packageName: string, userId: number): PackageRecord {
    const record = this.#active(packageName);
    if (record.installedFor.has(userId)) return record;
    refuseAbsent(packageName, `is not installed for user ${userId}`);
  }

  #active(packageName: string): PackageRecord {
    const record = this.#store.get(checkString(packageName, 'packageName'));
    if (record?.status === 'active') return record;
    const reason = record?.status === 'skipped' ? 'was left out of this core-only boot' : 'is not installed';
    refuseAbsent(packageName, reason);
  }
}
