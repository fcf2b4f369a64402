// What `dumpsys package`, `pm list packages -U` and a list of users add up to, whether from adb or from a bug report.
import { INSTALLED, type InstallMarks } from '../../../packages/kept-data.js';
import { appIdOf, userIdOf } from '../../../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { summariseDump } from '../../commands/dumpsys-package.js';
import type { PackageDump } from '../../commands/dumpsys-sections.js';
import type { PmPackage } from '../../commands/pm-list-packages.js';
import type { UserListing } from '../../commands/pm-list-users.js';
import { fileRules } from '../../rules.js';
import { type LoadBudget, checkUserCount } from '../budget.js';
import type { Clue, Inventory, ReportedPackage, ReportedSharedUser, ReportedUser, Warn } from '../inventory.js';

/** Where the APK of a system app lies, unless it was updated. */
const SYSTEM_IMAGE = /^\/(?:system|system_ext|product|vendor|odm|oem|apex)\//;

export class DumpCollector {
  readonly #warn: Warn;
  readonly #packages = new Map<string, ReportedPackage>();
  readonly #sharedUsers = new Map<string, ReportedSharedUser>();
  readonly #installs = new Map<number, Map<string, InstallMarks>>();
  /** The users whose packages `pm` has listed. It leaves out what they do not have. */
  readonly #listedUsers = new Set<number>();
  readonly #clues: Clue[] = [];
  #apiLevel: number | undefined;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  addDump(dump: PackageDump, budget: LoadBudget): void {
    budget.spendEntries(dump.packages.reduce((sum, { users }) => sum + 1 + users.size, dump.sharedUsers.length));
    const { packages, sharedUsers } = summariseDump(dump);
    const updated = new Set(dump.hidden.map(({ name }) => name));
    for (const { packageName, appId, sharedUserId, system, targetSdk, gids, dataOnly } of packages) {
      const isShared = sharedUserId !== undefined;
      this.#add({
        packageName,
        appId,
        isShared,
        system,
        targetSdk,
        gids,
        isUpdated: updated.has(packageName),
        hasCode: !dataOnly,
      });
    }
    for (const sharedUser of sharedUsers) this.#sharedUsers.set(sharedUser.name, sharedUser);
    for (const { name, users } of dump.packages)
      for (const [userId, marks] of users) this.#installsOf(userId).set(name, marks);
    // Before there were users, a dump had no state for them.
    if (this.#installs.size === 0) this.#installsOf(SYSTEM_USER_ID);
    this.#apiLevel ??= dump.apiLevel;
    const idKey = dump.packages[0]?.idKey;
    this.#clues.push((level) => fileRules(level).dumpedIdKey === idKey);
  }

  addList(rows: readonly PmPackage[]): void {
    for (const { packageName, uids, path } of rows) {
      for (const uid of uids) {
        this.#add({ packageName, appId: appIdOf(uid), system: SYSTEM_IMAGE.test(path ?? '') || undefined });
        this.#installsOf(userIdOf(uid)).set(packageName, INSTALLED);
        this.#listedUsers.add(userIdOf(uid));
      }
    }
  }

  inventory(listing: UserListing | undefined): Omit<Inventory, 'origin' | 'places' | 'notes'> {
    const details = new Map(listing?.users.map((user) => [user.id, user]));
    const userIds = [...new Set([SYSTEM_USER_ID, ...details.keys(), ...this.#installs.keys()])].sort((a, b) => a - b);
    const userOf = (id: number): ReportedUser => ({
      id,
      details: details.get(id),
      installs: this.#installs.get(id),
      lacksTheRest: this.#listedUsers.has(id),
    });
    return {
      apiLevel: this.#apiLevel,
      clues: this.#clues,
      packages: [...this.#packages.values()],
      hasAllPackages: false,
      sharedUsers: [...this.#sharedUsers.values()],
      users: userIds.map(userOf),
      userLimits: { maxUsers: listing?.maxUsers },
    };
  }

  /** A package can be in several outputs. What a dump says of it counts over what a list does. */
  #add(entry: ReportedPackage): void {
    const { packageName, appId, isShared } = entry;
    const known = this.#packages.get(packageName);
    if (known !== undefined && known.appId !== appId) {
      this.#warn(`${packageName} has app id ${appId} in one place and ${known.appId}, which counts, in another`);
    } else if (known === undefined || isShared !== undefined) {
      this.#packages.set(packageName, entry);
    }
  }

  #installsOf(userId: number): Map<string, InstallMarks> {
    const installs = this.#installs.get(userId) ?? new Map<string, InstallMarks>();
    checkUserCount(this.#installs.set(userId, installs).size);
    return installs;
  }
}
