// What `dumpsys package`, `pm list packages -U` and a list of users add up to, whether from adb or from a bug report.
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { INSTALLED, type InstallMarks } from '../../../packages/kept-data.js';
import { signerBeside } from '../../../packages/seinfo.js';
import type { Signing } from '../../../packages/signing.js';
import { appIdOf, userIdOf } from '../../../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { summariseDump } from '../../commands/dumpsys-package.js';
import type { PackageDump } from '../../commands/dumpsys-sections.js';
import type { PmPackage } from '../../commands/pm-list-packages.js';
import type { UserListing } from '../../commands/user-rows.js';
import { fileRules } from '../../rules.js';
import { type LoadBudget, checkUserCount } from '../budget.js';
import type { Clue, Inventory, ReportedPackage, ReportedSharedUser, ReportedUser } from '../inventory.js';
import type { Warnings } from '../warnings.js';

/** Where the APK of a system app lies, unless it was updated. */
const SYSTEM_IMAGE = /^\/(?:system|system_ext|product|vendor|odm|oem|apex)\//;

type Entry = ReportedPackage & { readonly hashes?: Signing | undefined };

export class DumpCollector {
  readonly #warnings: Warnings;
  readonly #packages = new Map<string, Entry>();
  readonly #sharedUsers = new Map<string, ReportedSharedUser>();
  readonly #installs = new Map<number, Map<string, InstallMarks>>();
  /** The users whose packages `pm` has listed. It leaves out what they do not have. */
  readonly #listedUsers = new Set<number>();
  readonly #clues: Clue[] = [];
  #apiLevel: number | undefined;
  #platform: Signing | undefined;
  #emptyLists = 0;

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  addDump(dump: PackageDump, budget: LoadBudget): void {
    budget.spendEntries(dump.packages.reduce((sum, { users }) => sum + 1 + users.size, dump.sharedUsers.length));
    const { packages, sharedUsers } = summariseDump(dump);
    const updated = new Set(dump.hidden.map(({ name }) => name));
    const platform = dump.packages.find(({ name }) => name === PLATFORM_PACKAGE)?.signing;
    // Up to API 23 the hash is of an object, and says nothing of the certificate.
    if (fileRules(dump.apiLevel ?? Infinity).dumpsSignerHashes) this.#platform ??= platform;
    for (const [index, { sharedUserId, dataOnly, users: _, ...details }] of packages.entries()) {
      const isShared = sharedUserId !== undefined;
      // A dump of some packages can leave out other members of a uid, who have a say in its level.
      const hashes = isShared && platform === undefined ? undefined : dump.packages[index]?.signing;
      this.#add({ ...details, hashes, isShared, isUpdated: updated.has(details.packageName), hasCode: !dataOnly });
    }
    for (const sharedUser of sharedUsers) this.#sharedUsers.set(sharedUser.name, sharedUser);
    for (const { name, users } of dump.packages)
      for (const [userId, marks] of users) this.#installsOf(userId).set(name, marks);
    for (const { name } of dump.incomplete) {
      this.#warnings.add(name, 'lacks the state of a user in dumpsys package, and counts as installed for that user');
    }
    // Before there were users, a dump had no state for them.
    if (this.#installs.size === 0) this.#installsOf(SYSTEM_USER_ID);
    this.#apiLevel ??= dump.apiLevel;
    const idKey = dump.packages[0]?.idKey;
    this.#clues.push((level) => fileRules(level).dumpedIdKey === idKey);
  }

  addList(rows: readonly (PmPackage & Pick<ReportedPackage, 'hasCode'>)[]): void {
    if (rows.length === 0) this.#emptyLists++;
    for (const { packageName, uids, path, hasCode } of rows) {
      for (const uid of uids) {
        this.#add({ packageName, appId: appIdOf(uid), system: SYSTEM_IMAGE.test(path ?? '') || undefined, hasCode });
        this.#installsOf(userIdOf(uid)).set(packageName, INSTALLED);
        this.#listedUsers.add(userIdOf(uid));
      }
    }
  }

  /** Without a `listing`, it is for the caller to warn of that. */
  inventory(listing: UserListing | undefined): Omit<Inventory, 'origin' | 'places'> {
    const details = new Map(listing?.users.map((user) => [user.id, user]));
    const userIds = [...new Set([SYSTEM_USER_ID, ...details.keys(), ...this.#installs.keys()])].sort((a, b) => a - b);
    // An empty list does not say whose it is. That shows only if there is one for every user that is left.
    const areOthersEmpty = userIds.length - this.#installs.size <= this.#emptyLists;
    const userOf = (id: number): ReportedUser => ({
      id,
      details: listing === undefined ? {} : details.get(id),
      installs: this.#installs.get(id) ?? (areOthersEmpty ? new Map() : undefined),
      lacksTheRest: this.#listedUsers.has(id) || (areOthersEmpty && !this.#installs.has(id)),
    });
    return {
      warnings: this.#warnings,
      apiLevel: this.#apiLevel,
      clues: this.#clues,
      packages: [...this.#packages.values()].map((entry) => ({
        ...entry,
        seinfo: signerBeside(this.#platform, entry.hashes),
      })),
      hasAllPackages: false,
      sharedUsers: [...this.#sharedUsers.values()],
      users: userIds.map(userOf),
      userLimits: { maxUsers: listing?.maxUsers },
    };
  }

  /** A package can be in several outputs. What a dump says of it counts over what a list does. */
  #add(entry: Entry): void {
    const { packageName, appId, isShared } = entry;
    const known = this.#packages.get(packageName);
    if (known !== undefined && known.appId !== appId) {
      this.#warnings.add(`app id ${appId} of ${packageName}`, 'differs from that in an earlier output, which counts');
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
