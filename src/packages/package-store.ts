// Models com.android.server.pm.Settings: the packages, the shared users, and the app ids that they own.
import { APP } from '../uid/ranges.js';
import { AppIdTable } from './app-id-table.js';
import {
  type Apk,
  type AppIdOwner,
  type PackageRecord,
  type PackagesState,
  type SharedUser,
  isSharedUser,
  newSharedUser,
  restorePackage,
  savePackage,
  saveSharedUser,
} from './records.js';
import { type PackageRules, packageRules } from './rules.js';
import { holdTargetSdk } from './seinfo.js';

/** A system app that is back at the version on the system image. */
export interface Rescan {
  /** The package's record, which is a new one only if its app id has changed. */
  readonly rescanned: PackageRecord;
  /** Whether the old app id was released on the way, even if it was then taken again. */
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
  /** Kept apart so that a new user costs nothing per installed app. */
  readonly #systemPackages = new Set<PackageRecord>();
  readonly #sharedUsers = new Map<string | number, SharedUser>();

  constructor(apiLevel: number, state: PackagesState) {
    this.#apiLevel = apiLevel;
    this.#rules = packageRules(apiLevel);
    for (const { name, appId, signing, heldTargetSdks } of state.sharedUsers) {
      this.#putSharedUser({ name, appId, signing, heldTargetSdks, members: new Set() });
    }
    for (const saved of state.packages) {
      const owner = this.#appIds.get(saved.appId);
      const sharedUser = isSharedUser(owner) ? owner : null;
      this.put(restorePackage(saved, sharedUser));
    }
    if (state.appIdsOnlyAppend) this.#appIds.stopFillingGaps();
    this.#appIds.raiseFloor(state.appIdFloor);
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
    if (record.sharedUser === null) {
      this.#appIds.set(record.appId, record);
    } else {
      record.sharedUser.members.add(record);
      this.#putSharedUser(record.sharedUser);
    }
  }

  /** Forgets a package that is not on the system image, and says whether that released its app id. */
  delete(record: PackageRecord): boolean {
    const { packageName, appId, sharedUser } = record;
    this.#packages.delete(packageName);
    if (sharedUser !== null) {
      sharedUser.members.delete(record);
      if (sharedUser.members.size > 0) return false;
      this.#sharedUsers.delete(keyOf(sharedUser));
    }
    this.#appIds.release(appId, this.#rules);
    // A built-in shared user keeps its id even with no members.
    return !this.#isBuiltIn(sharedUser);
  }

  /**
   * Puts the system image's version in the place of its update. Android does so by deleting the package and scanning
   * the image's APK, so the app id can be released on the way.
   * @returns `undefined`, with nothing changed, if the package needs a new app id and none is left.
   */
  deleteAndRescan(record: PackageRecord, apk: Apk): Rescan | undefined {
    const { sharedUser, appId } = record;
    if (sharedUser === null) {
      // An app's own id is freed and taken again. That still raises the floor, and deletes the uid's SSAID row.
      this.#appIds.release(appId, this.#rules);
      this.#putWithImageVersion(record, apk);
      return { rescanned: record, isAppIdReleased: true };
    }

    const isOnlyMember = sharedUser.members.size === 1;
    const endsSharedUser = isOnlyMember && !this.#rules.hiddenCopyHoldsSharedUser && appId >= APP.first;
    if (!endsSharedUser) {
      // An only member comes back as the first member, and so sets the target anew.
      if (isOnlyMember) sharedUser.heldTargetSdks = null;
      else holdTargetSdk(sharedUser, this.#apiLevel);
      this.#putWithImageVersion(record, apk);
      return { rescanned: record, isAppIdReleased: false };
    }

    // Up to API 32 a shared user goes with its only member, which comes back in a new one with a new id.
    if (!this.#appIds.hasRoomAtEnd) return undefined;
    this.#appIds.release(appId, this.#rules);
    this.#sharedUsers.delete(keyOf(sharedUser));
    const successor = newSharedUser(sharedUser.name, this.nextAppId());
    successor.signing = apk.signing;

    const rescanned = { ...record, appId: successor.appId, sharedUser: successor };
    this.#systemPackages.delete(record);
    this.#putWithImageVersion(rescanned, apk);
    return { rescanned, isAppIdReleased: true };
  }

  /** Rebuilds the id table from its owners. Android does not store the floor, so every hole opens up. */
  boot(apiLevel: number): void {
    this.#apiLevel = apiLevel;
    this.#rules = packageRules(apiLevel);
    this.#appIds = new AppIdTable();
    for (const sharedUser of this.#sharedUsers.values()) sharedUser.heldTargetSdks = null;
    const empty = [...this.#sharedUsers.values()].filter(({ members }) => members.size === 0);
    this.#sharedUsers.clear();
    for (const record of this.#packages.values()) this.put(record);

    // Only a loaded device can have a shared user with no members. Android drops its name at boot. Before API 33 it
    // forgets to free the app id, which stays taken until the boot after.
    for (const sharedUser of empty) {
      if (sharedUser.name === null || sharedUser.appId < APP.first) continue;
      // The new table lacks the id already, so freeing it only lifts the floor.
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

  #putWithImageVersion(record: PackageRecord, apk: Apk): void {
    record.apk = apk;
    record.factoryApk = null;
    this.put(record);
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
