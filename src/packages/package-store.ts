// Models com.android.server.pm.Settings: the packages, the shared users, and the app ids that they own.
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { APP } from '../uid/ranges.js';
import { AppIdTable } from './app-id-table.js';
import { isPrivileged, recountPrivilege } from './privilege.js';
import {
  type AppIdOwner,
  type PackageRecord,
  type PackageStatus,
  type PackagesState,
  type SharedUser,
  hasBuiltInId,
  isParsed,
  isSharedUser,
  newSharedUser,
} from './records.js';
import { type PackageRules, packageRules } from './rules.js';
import type { Signing } from './signing.js';
import { restorePackage, restoreSharedUser, savePackage, saveSharedUser } from './stored.js';

/** A system app whose update is deleted, and whose version on the image is yet to be scanned and stored. */
export interface DeletedUpdate {
  /** The package's record, which is a new one only if its app id has changed. */
  readonly factoryRecord: PackageRecord;
  /** Whether the old app id was released on the way, even if it is taken again. */
  readonly isAppIdReleased: boolean;
}

/** A shared user is stored by its name, or by its app id if it has none. */
function keyOf(sharedUser: SharedUser): string | number {
  return sharedUser.name ?? sharedUser.appId;
}

export class PackageStore {
  #apiLevel: number;
  #rules: PackageRules;
  #appIds = new AppIdTable<AppIdOwner>();
  readonly #packages = new Map<string, PackageRecord>();
  // These two are kept apart so that a new user costs nothing per installed app.
  readonly #systemPackages = new Set<PackageRecord>();
  readonly #unparsedPackages = new Set<PackageRecord>();
  readonly #sharedUsers = new Map<string | number, SharedUser>();

  constructor(apiLevel: number, state: PackagesState) {
    this.#apiLevel = apiLevel;
    this.#rules = packageRules(apiLevel);
    for (const saved of state.sharedUsers) this.#putSharedUser(restoreSharedUser(saved));
    for (const saved of state.packages) {
      const owner = this.#appIds.get(saved.appId);
      const sharedUser = isSharedUser(owner) ? owner : null;
      this.put(restorePackage(saved, sharedUser));
    }
    if (state.appIdsOnlyAppend) this.#appIds.stopFillingGaps();
    this.#appIds.setFirstAvailableAppId(state.appIdFloor);
  }

  get apiLevel(): number {
    return this.#apiLevel;
  }

  get rules(): PackageRules {
    return this.#rules;
  }

  get platformSigning(): Signing | undefined {
    return this.#packages.get(PLATFORM_PACKAGE)?.apk.signing;
  }

  get(packageName: string): PackageRecord | undefined {
    return this.#packages.get(packageName);
  }

  /** In the order of their first installation. */
  all(): PackageRecord[] {
    return [...this.#packages.values()];
  }

  systemPackages(): ReadonlySet<PackageRecord> {
    return this.#systemPackages;
  }

  unparsedPackages(): ReadonlySet<PackageRecord> {
    return this.#unparsedPackages;
  }

  sharedUsers(): Iterable<SharedUser> {
    return this.#sharedUsers.values();
  }

  /** A built-in shared user is always there, though it is stored only while it has members. */
  ownerOf(appId: number): AppIdOwner | undefined {
    const owner = this.#appIds.get(appId);
    if (owner !== undefined || appId >= APP.first) return owner;

    for (const [name, builtInId] of this.#rules.builtInSharedUsers) {
      if (builtInId === appId && !this.#sharedUsers.has(name)) return newSharedUser(name, appId);
    }
    return undefined;
  }

  nextAppId(): number {
    return this.#appIds.next();
  }

  /** The shared user of that name, if the device has one. */
  sharedUser(name: string): SharedUser | undefined {
    const stored = this.#sharedUsers.get(name);
    if (stored !== undefined) return stored;

    const builtInId = this.#rules.builtInSharedUsers.get(name);
    if (builtInId === undefined) return undefined;
    const owner = this.ownerOf(builtInId);
    return isSharedUser(owner) ? owner : undefined;
  }

  /** Stores a new or changed record. */
  put(record: PackageRecord): void {
    this.#packages.set(record.packageName, record);
    if (record.system) this.#systemPackages.add(record);
    if (!isParsed(record)) this.#unparsedPackages.add(record);
    record.sharedUser?.members.add(record);
    this.#takeAppId(record);
  }

  setStatus(record: PackageRecord, status: PackageStatus): void {
    if (record.status === status) return;
    record.status = status;
    if (isParsed(record)) this.#unparsedPackages.delete(record);
    else this.#unparsedPackages.add(record);
  }

  /** Forgets a package that is not on the system image, and says whether that released its app id. */
  delete(record: PackageRecord): boolean {
    const { packageName, appId, sharedUser } = record;
    this.#packages.delete(packageName);
    this.#unparsedPackages.delete(record);
    if (sharedUser !== null) {
      sharedUser.members.delete(record);
      // A member of unknown privilege that can be deleted is no system app, and so is not the cause of any.
      if (isPrivileged(record) === true) recountPrivilege(sharedUser);
      if (sharedUser.members.size > 0) return false;
      this.#sharedUsers.delete(keyOf(sharedUser));
    }
    this.#appIds.release(appId, this.#rules);
    // A built-in shared user keeps its id even with no members.
    return !this.#isBuiltIn(sharedUser);
  }

  /**
   * Deletes the update of a system app. Android deletes the whole package, so its app id can be released on the way.
   * The record is left half-way: the caller must `scan` the image's version and `put` it.
   * @returns `undefined`, with nothing changed, if the package needs a new app id and none is left.
   */
  deleteUpdate(record: PackageRecord): DeletedUpdate | undefined {
    const { sharedUser, appId } = record;
    if (sharedUser === null) {
      // An app's own id is freed and taken again. That still raises the floor, and deletes the uid's SSAID row.
      this.#appIds.release(appId, this.#rules);
      return { factoryRecord: record, isAppIdReleased: true };
    }

    const isOnlyMember = sharedUser.members.size === 1;
    const endsSharedUser = isOnlyMember && !this.#rules.factoryVersionKeepsSharedUser && !hasBuiltInId(record);
    if (!endsSharedUser) {
      // An only member comes back as the first member. One of several keeps its place, but is no longer parsed.
      if (isOnlyMember) sharedUser.members.clear();
      this.setStatus(record, 'data-only');
      return { factoryRecord: record, isAppIdReleased: false };
    }

    // Up to API 32 a shared user goes with its only member, which comes back in a new one with a new id.
    if (!this.#appIds.hasRoomAtEnd) return undefined;
    this.#appIds.release(appId, this.#rules);
    this.#sharedUsers.delete(keyOf(sharedUser));
    this.#systemPackages.delete(record);
    const successor = newSharedUser(sharedUser.name, this.nextAppId());
    successor.privileged = sharedUser.privileged;
    return { factoryRecord: { ...record, appId: successor.appId, sharedUser: successor }, isAppIdReleased: true };
  }

  /** Starts on a release, and rebuilds the id table from its owners. Android does not store the floor, so every hole opens up. */
  restart(apiLevel: number): void {
    this.#apiLevel = apiLevel;
    this.#rules = packageRules(apiLevel);
    this.#appIds = new AppIdTable();
    const empty = [...this.#sharedUsers.values()].filter(({ members }) => members.size === 0);
    this.#sharedUsers.clear();
    for (const record of this.#packages.values()) this.#takeAppId(record);

    // Only a loaded device can have a shared user with no members. Android drops its name at boot. Before API 33 it
    // forgets to free the app id, which stays taken until the boot after.
    for (const sharedUser of empty) {
      if (sharedUser.name === null || hasBuiltInId(sharedUser)) continue;
      // The new table lacks the id already, so freeing it only lifts the floor.
      if (this.#rules.releasesIdOfEmptySharedUser) this.#appIds.setFirstAvailableAppId(sharedUser.appId + 1);
      else this.#putSharedUser({ ...sharedUser, name: null });
    }
  }

  save(): PackagesState {
    return {
      appIdFloor: this.#appIds.firstAvailableAppId,
      appIdsOnlyAppend: this.#appIds.onlyAppends,
      sharedUsers: [...this.#sharedUsers.values()].map(saveSharedUser).sort((a, b) => a.appId - b.appId),
      packages: this.all().map(savePackage),
    };
  }

  #takeAppId(record: PackageRecord): void {
    if (record.sharedUser === null) this.#appIds.set(record.appId, record);
    else this.#putSharedUser(record.sharedUser);
  }

  #isBuiltIn(sharedUser: SharedUser | null): boolean {
    if (sharedUser === null || sharedUser.name === null) return false;
    return this.#rules.builtInSharedUsers.get(sharedUser.name) === sharedUser.appId;
  }

  #putSharedUser(sharedUser: SharedUser): void {
    this.#sharedUsers.set(keyOf(sharedUser), sharedUser);
    this.#appIds.set(sharedUser.appId, sharedUser);
  }
}
