// Models com.android.server.pm.Settings: the packages, the shared users, and the app ids that they own.
import { APP } from '../uid/ranges.js';
import { AppIdTable } from './app-id-table.js';
import {
  type Apk,
  type PackageRecord,
  type PackagesState,
  type SharedUser,
  newSharedUser,
  restorePackage,
  savePackage,
  saveSharedUser,
} from './records.js';
import { type PackageRules, packageRules } from './rules.js';

export class PackageStore {
  #apiLevel: number;
  #rules: PackageRules;
  #appIds = new AppIdTable<PackageRecord | SharedUser>();
  readonly #packages = new Map<string, PackageRecord>();
  /** Kept apart so that a new user costs nothing per installed app. */
  readonly #systemPackages = new Set<PackageRecord>();
  /** By name, or by app id for those that have none. */
  readonly #sharedUsers = new Map<string | number, SharedUser>();

  constructor(apiLevel: number, state: PackagesState) {
    this.#apiLevel = apiLevel;
    this.#rules = packageRules(apiLevel);
    for (const { name, appId, signing } of state.sharedUsers) {
      this.#putSharedUser({ name, appId, signing, members: new Set() });
    }
    for (const saved of state.packages) {
      const owner = this.#appIds.get(saved.appId);
      this.put(restorePackage(saved, owner !== undefined && 'members' in owner ? owner : null));
    }
    this.#appIds.raiseFloor(state.appIdFloor, state.appIdsOnlyAppend);
  }

  get apiLevel(): number {
    return this.#apiLevel;
  }

  get rules(): PackageRules {
    return this.#rules;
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

  /** A built-in shared user is always there, though it is stored only while it has members. */
  ownerOf(appId: number): PackageRecord | SharedUser | undefined {
    const owner = this.#appIds.get(appId);
    if (owner !== undefined || appId >= APP.first) return owner;
    const [name] = [...this.#rules.builtInSharedUsers].find(([, builtInId]) => builtInId === appId) ?? [];
    return name === undefined || this.#sharedUsers.has(name) ? undefined : newSharedUser(name, appId);
  }

  nextAppId(): number {
    return this.#appIds.next();
  }

  /** The shared user of that name, if the device has one. */
  sharedUser(name: string): SharedUser | undefined {
    const builtInId = this.#rules.builtInSharedUsers.get(name);
    const owner = this.#sharedUsers.get(name) ?? (builtInId === undefined ? undefined : this.ownerOf(builtInId));
    return owner !== undefined && 'members' in owner ? owner : undefined;
  }

  /** Stores a new or changed record. */
  put(record: PackageRecord): void {
    this.#packages.set(record.packageName, record);
    if (record.system) this.#systemPackages.add(record);
    if (record.sharedUser === null) return this.#appIds.set(record.appId, record);
    record.sharedUser.members.add(record);
    this.#putSharedUser(record.sharedUser);
  }

  /** Forgets a package that is not on the system image, and says whether that released its app id. */
  delete(record: PackageRecord): boolean {
    const { packageName, appId, sharedUser } = record;
    this.#packages.delete(packageName);
    if (sharedUser !== null) {
      sharedUser.members.delete(record);
      if (sharedUser.members.size > 0) return false;
      this.#sharedUsers.delete(sharedUser.name ?? appId);
    }
    this.#appIds.release(appId, this.#rules);
    return !this.#isBuiltIn(sharedUser);
  }

  /**
   * Puts the system image's version in the place of its update, by way of a deletion. An app's own id is taken again. Up
   * to API 32 the only member of a shared user takes that along, and comes back in a new one with a new id.
   * @returns `undefined`, with nothing changed, if there is no such id.
   */
  deleteAndRescan(record: PackageRecord, apk: Apk): { reborn: PackageRecord; isReleased: boolean } | undefined {
    const { sharedUser } = record;
    const endsSharedUser =
      sharedUser?.members.size === 1 && !this.#rules.hiddenCopyHoldsSharedUser && record.appId >= APP.first;
    if (endsSharedUser && !this.#appIds.hasRoomAtEnd) return undefined;
    const isReleased = endsSharedUser || sharedUser === null;
    if (isReleased) this.#appIds.release(record.appId, this.#rules);
    this.#systemPackages.delete(record);
    sharedUser?.members.delete(record);
    if (endsSharedUser) this.#sharedUsers.delete(sharedUser.name ?? sharedUser.appId);

    const owner = endsSharedUser
      ? { ...newSharedUser(sharedUser.name, this.nextAppId()), signing: apk.signing }
      : sharedUser;
    const reborn = { ...record, appId: owner?.appId ?? record.appId, sharedUser: owner, apk, factoryApk: null };
    this.put(reborn);
    return { reborn, isReleased };
  }

  /** Rebuilds the id table from its owners. Android does not store the floor, so every hole opens up. */
  boot(apiLevel: number): void {
    this.#apiLevel = apiLevel;
    this.#rules = packageRules(apiLevel);
    this.#appIds = new AppIdTable();
    const empty = [...this.#sharedUsers.values()].filter(({ members }) => members.size === 0);
    this.#sharedUsers.clear();
    for (const record of this.#packages.values()) this.put(record);

    // Only files bring a shared user with no members. Android drops its name, and before API 33 leaks its slot for a boot.
    for (const sharedUser of empty.filter(({ name, appId }) => name !== null && appId >= APP.first)) {
      if (this.#rules.releasesIdOfEmptySharedUser) this.#appIds.raiseFloor(sharedUser.appId + 1);
      else this.#putSharedUser({ ...sharedUser, name: null });
    }
  }

  save(): PackagesState {
    return {
      appIdFloor: this.#appIds.floor,
      appIdsOnlyAppend: this.#appIds.onlyAppends,
      sharedUsers: [...this.#sharedUsers.values()].map(saveSharedUser).sort((a, b) => a.appId - b.appId),
      packages: this.all().map(savePackage),
    };
  }

  #isBuiltIn(sharedUser: SharedUser | null): boolean {
    return sharedUser !== null && this.#rules.builtInSharedUsers.get(sharedUser.name ?? '') === sharedUser.appId;
  }

  #putSharedUser(sharedUser: SharedUser): void {
    this.#sharedUsers.set(sharedUser.name ?? sharedUser.appId, sharedUser);
    this.#appIds.set(sharedUser.appId, sharedUser);
  }
}
