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

/** The result of `deleteUpdate`. The caller must still restore the factory version, `scan` it and `put` the record. */
export interface DeletedUpdate {
  /** The package's record. It is a new object if the app id changed, and otherwise the original record. */
  readonly factoryRecord: PackageRecord;
  /** Whether deleting the update released the old app id. This is true even if the app gets the same id back. */
  readonly isAppIdReleased: boolean;
}

/** Returns a shared user's key in the store: its name, or its app id if it has no name. */
function keyOf(sharedUser: SharedUser): string | number {
  return sharedUser.name ?? sharedUser.appId;
}

export class PackageStore {
  #apiLevel: number;
  #rules: PackageRules;
  #appIds = new AppIdTable<AppIdOwner>();
  readonly #packages = new Map<string, PackageRecord>();
  // These two sets are subsets of `#packages`. They let `installForNewUser` avoid a loop over every installed app.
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

  /** Returns all packages, in the order of their first installation. */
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

  /**
   * Returns the package or shared user that has this app id. A built-in shared user is stored only while it has
   * members, so an empty one is created here on demand.
   */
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

  /** Deletes the record of a package that is not a system app. Returns whether its app id was released. */
  delete(record: PackageRecord): boolean {
    const { packageName, appId, sharedUser } = record;
    this.#packages.delete(packageName);
    this.#unparsedPackages.delete(record);
    if (sharedUser !== null) {
      sharedUser.members.delete(record);
      // The shared user may have been privileged only because of this member, so recompute its privilege. That is not
      // needed if the member's privilege is unknown (`null`). The member is not a system app, so it can only have
      // inherited privilege from the shared user.
      if (isPrivileged(record) === true) recountPrivilege(sharedUser);
      if (sharedUser.members.size > 0) return false;
      this.#sharedUsers.delete(keyOf(sharedUser));
    }
    this.#appIds.release(appId, this.#rules);
    // A built-in shared user, such as `android.uid.phone`, keeps its id without members. So report no release for it.
    return !this.#isBuiltIn(sharedUser);
  }

  /**
   * Deletes the update of a system app. Android does this by deleting the whole package, which can release its app id.
   * The caller must finish the job: restore the factory version, `scan` it, and `put` the record.
   * @returns `undefined`, with nothing changed, if the package needs a new app id and none is left.
   */
  deleteUpdate(record: PackageRecord): DeletedUpdate | undefined {
    const { sharedUser, appId } = record;
    if (sharedUser === null) {
      // Android frees the app id here, and the caller's `put` takes the same id again. Freeing it still has two
      // effects: the first available app id rises above it, and the app's SSAID rows are deleted.
      this.#appIds.release(appId, this.#rules);
      return { factoryRecord: record, isAppIdReleased: true };
    }

    const isOnlyMember = sharedUser.members.size === 1;
    const endsSharedUser = isOnlyMember && !this.#rules.factoryVersionKeepsSharedUser && !hasBuiltInId(record);
    if (!endsSharedUser) {
      // The shared user survives. Prepare for the caller's scan of the factory version, which must not see the update:
      // - If the app is the only member, empty the shared user. The factory version then joins as the first member.
      // - Set the status `data-only`, so that the app's code counts as not in memory. The scan restores `active`.
      if (isOnlyMember) sharedUser.members.clear();
      this.setStatus(record, 'data-only');
      return { factoryRecord: record, isAppIdReleased: false };
    }

    // Up to API 32 a shared user is deleted together with its only member. The factory version then joins a new shared
    // user of the same name, which has a new app id.
    if (!this.#appIds.hasRoomAtEnd) return undefined;
    this.#appIds.release(appId, this.#rules);
    this.#sharedUsers.delete(keyOf(sharedUser));
    this.#systemPackages.delete(record);
    const successor = newSharedUser(sharedUser.name, this.nextAppId());
    successor.privileged = sharedUser.privileged;
    return { factoryRecord: { ...record, appId: successor.appId, sharedUser: successor }, isAppIdReleased: true };
  }

  /**
   * Restarts on the given API level, and rebuilds the app id table from the packages and shared users. Android does not
   * save the first available app id across a reboot, so all freed ids can be allocated again.
   */
  restart(apiLevel: number): void {
    this.#apiLevel = apiLevel;
    this.#rules = packageRules(apiLevel);
    this.#appIds = new AppIdTable();
    const empty = [...this.#sharedUsers.values()].filter(({ members }) => members.size === 0);
    this.#sharedUsers.clear();
    for (const record of this.#packages.values()) this.#takeAppId(record);

    // The shared users without members were left out above. Only a loaded device can have them. Android drops their
    // names at boot, and what happens to their app ids depends on the release:
    // - From API 33 the id is freed.
    // - Before API 33 the id stays taken for one more boot, so the loop puts the shared user back without a name.
    for (const sharedUser of empty) {
      if (sharedUser.name === null || hasBuiltInId(sharedUser)) continue;
      // Freeing an id normally removes it from the table, and moves the first available app id past it. This id was
      // never put in the rebuilt table, so only the second step is needed.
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
