// Models PackageManagerService: what the rest of the device asks of it.
import { AndroidError } from '../core/android-error.js';
import { checkString, show } from '../core/check.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import type { Subject } from '../selinux/policy.js';
import type { PackageChange, Users } from './change.js';
import { packagesAfterReset } from './first-boot.js';
import { install, installExisting } from './install.js';
import { hasDataOf, hasFilesOf } from './kept-data.js';
import { parsePackage } from './package-spec.js';
import { PackageStore } from './package-store.js';
import { type PackageInfo, type PackageQueries, packageInfo, packageQueries } from './queries.js';
import type { Apk, PackageRecord, PackageView, PackagesState } from './records.js';
import { signerOf, traitsOf } from './seinfo.js';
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
    return packageInfo(this.#loaded(packageName));
  }

  app(packageName: string, userId: number): App {
    const { sharedUser, appId, apk } = this.#installed(packageName, userId);
    const sharedUserId = sharedUser?.name ?? undefined;
    return { packageName, sharedUserId, appId, userId, signatures: reportedSignatures(apk.signing) };
  }

  /** An app that a user has files of, as the SELinux policy sees it. */
  ownerOfFiles(packageName: string, userId: number): Subject & { appId: number } {
    const known = this.#store.get(packageName);
    const isKept = known !== undefined && hasFilesOf(known, userId) && !known.userIds.has(userId);
    const owner = isKept ? known : this.#installed(packageName, userId);
    const others = [...(owner.sharedUser?.members ?? [])].filter(({ status }) => status !== 'data-only');
    const signer = signerOf(owner, this.#store.get(PLATFORM_PACKAGE)?.apk.signing);
    const signers = signer === undefined ? ['default', 'platform'] : [signer];
    return { packageName, appId: owner.appId, signers, ...traitsOf([owner, ...others], this.#store.apiLevel) };
  }

  /** Permissions are granted to a uid, so a member of a shared user has those of all members. */
  grantsOf(packageName: string): Apk[] {
    const record = this.#loaded(packageName);
    return [...(record.sharedUser?.members ?? [record])]
      .filter(({ status }) => status === 'loaded')
      .map(({ apk }) => apk);
  }

  /** The packages that a user has, loaded or not; or also system apps and those whose data it kept; or those of any user. */
  packagesOf(userId: number, scope: 'installed' | 'kept' | 'any'): PackageView[] {
    const all = this.#store.all();
    if (scope === 'any') return all;
    return all.filter((record) =>
      scope === 'kept' ? record.system || hasDataOf(record, userId) : record.userIds.has(userId),
    );
  }

  /** The packages that run as an app id or own files under it: in one user, or else in any. */
  namesBehind(appId: number, userId: number | undefined): string[] {
    const owner = this.#store.ownerOf(appId);
    const records = owner === undefined ? [] : 'members' in owner ? [...owner.members] : [owner];
    return records
      .filter((record) => userId === undefined || hasFilesOf(record, userId))
      .map(({ packageName }) => packageName);
  }

  addUser(userId: number): void {
    for (const record of this.#store.systemPackages()) record.userIds.add(userId);
  }

  removeUser(userId: number): PackageChange[] {
    return removeUser(this.#store, userId);
  }

  boot(apiLevel: number, voldDecrypt: string = ''): void {
    this.#store.boot(apiLevel);
    const isCoreOnly = this.#store.rules.coreOnlyTriggers.includes(voldDecrypt);
    for (const record of this.#store.all()) {
      record.unmarkedUserIds.clear();
      if (record.status === 'data-only') continue;
      record.status = isCoreOnly && !(record.system && record.coreApp) ? 'skipped' : 'loaded';
    }
  }

  wipe(apiLevel: number): void {
    this.#store = new PackageStore(apiLevel, packagesAfterReset(this.#store));
  }

  save(): PackagesState {
    return this.#store.save();
  }

  #installed(packageName: string, userId: number): PackageRecord {
    const record = this.#loaded(packageName);
    if (record.userIds.has(userId)) return record;
    throw new AndroidError('PACKAGE_NOT_INSTALLED', `${show(packageName)} is not installed for user ${userId}`);
  }

  #loaded(packageName: string): PackageRecord {
    const record = this.#store.get(checkString(packageName, 'packageName'));
    if (record?.status === 'loaded') return record;
    const reason = record?.status === 'skipped' ? 'was left out of this core-only boot' : 'is not installed';
    throw new AndroidError('PACKAGE_NOT_INSTALLED', `${show(packageName)} ${reason}`);
  }
}
