// Models com.android.server.pm.Settings: the packages, the shared users, and the app ids that they own.
import { APP } from '../uid/ranges.js';
import { AppIdTable } from './app-id-table.js';
import {
  type PackageRecord,
  type PackagesState,
  type SharedUser,
  restorePackage,
  savePackage,
  saveSharedUser,
} from './records.js';
import { type PackageRules, packageRules } from './rules.js';
import { UNKNOWN_SIGNING } from './signing.js';

export class PackageStore {
  #rules: PackageRules;
  #appIds = new AppIdTable<PackageRecord | SharedUser>();
  readonly #packages = new Map<string, PackageRecord>();
  /** Kept apart so that a new user costs nothing per installed app. */
  readonly #systemPackages = new Set<PackageRecord>();
  /** By name, or by app id for those that have none. */
  readonly #sharedUsers = new Map<string | number, SharedUser>();

  constructor(apiLevel: number, state: PackagesState) {
    this.#rules = packageRules(apiLevel);
    for (const { name, appId, signing } of state.sharedUsers) {
      this.#putSharedUser({ name, appId, signing, members: new Set() });
    }
    for (const saved of state.packages) {
      const owner = this.#appIds.get(saved.appId);
      this.put(restorePackage(saved, owner !== undefined && 'members' in owner ? owner : null));
    }
    this.#appIds.raiseFloor(state.appIdFloor);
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

  ownerOf(appId: number): PackageRecord | SharedUser | undefined {
    return this.#appIds.get(appId);
  }

  nextAppId(): number {
    return this.#appIds.next();
  }

  /** The shared user of that name. A new one is not stored until a member is `put`. */
  sharedUser(name: string): SharedUser {
    const known = this.#sharedUsers.get(name);
    if (known !== undefined) return known;
    const builtInId = this.#rules.builtInSharedUsers.get(name);
    const owner = builtInId === undefined ? undefined : this.#appIds.get(builtInId);
    if (owner !== undefined && 'members' in owner) return owner;
    const appId = builtInId === undefined || owner !== undefined ? this.nextAppId() : builtInId;
    return { name, appId, signing: UNKNOWN_SIGNING, members: new Set() };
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
    return true;
  }

  /** Rebuilds the id table from its owners. Android does not store the floor, so every hole opens up. */
  boot(apiLevel: number): void {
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
      sharedUsers: [...this.#sharedUsers.values()].map(saveSharedUser).sort((a, b) => a.appId - b.appId),
      packages: this.all().map(savePackage),
    };
  }

  #putSharedUser(sharedUser: SharedUser): void {
    this.#sharedUsers.set(sharedUser.name ?? sharedUser.appId, sharedUser);
    this.#appIds.set(sharedUser.appId, sharedUser);
  }
}
