// Merges the output of `dumpsys package`, `pm list packages -U` and a list of users into one description of the device
// (an `Inventory`). Both the adb loader and the bug report loader use this module.
import { MAX_KNOWN_API_LEVEL } from '../../../core/api-level.js';
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { volumeOfApk } from '../../../packages/data-dirs.js';
import { signerTagByKey } from '../../../packages/signer-tag.js';
import { likelySignerTag } from '../../../selinux/policy.js';
import { appIdOf, userIdOf } from '../../../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import type { UserLimitOptions } from '../../../users/user-options.js';
import type { PmPackage } from '../../commands/pm-list-packages.js';
import { gidsOf, sharedGidsIn, sharedUsersIn } from '../../dumps/dumpsys-package.js';
import { packagesLackingState } from '../../dumps/package-checks.js';
import type { DumpRecord, PackageDump } from '../../dumps/package-records.js';
import type { UserListing } from '../../dumps/user-rows.js';
import { fileRules } from '../../rules.js';
import { type Seinfo, parseSeinfo } from '../../system/seinfo.js';
import { type LoadBudget, checkUserCount } from '../budget.js';
import {
  APP_OR_DATA,
  type Clue,
  type Inventory,
  NO_DETAILS_ALREADY_WARNED,
  type ReportedUserState,
  type ReportedPackage,
  type ReportedSharedUser,
  type ReportedUser,
} from '../inventory.js';
import type { Warnings } from '../warnings.js';
import {
  type DumpedEntry,
  asSigning,
  cluesOf,
  entriesOf,
  platformIn,
  releaseTargetedBy,
  reportedPackageOf,
} from './dumped-packages.js';

/** A row of `pm list packages`. `hasCode` is false where the row shows that the APK is gone. */
export type ListedPackage = PmPackage & Pick<ReportedPackage, 'hasCode'>;

/** The facts about one package from the output of one command. */
interface Entry {
  readonly reported: ReportedPackage;
  /** The package's record in `dumpsys package`. It is absent if the output is from `pm list packages`. */
  readonly dumped?: DumpedEntry;
}

/** Matches the path of an APK on the system image, such as `/system/app/A/A.apk`. Updates are stored elsewhere. */
const SYSTEM_IMAGE = /^\/(?:system|system_ext|product|vendor|odm|oem|apex)\//;

function userLimitsIn(listing: UserListing | undefined): UserLimitOptions {
  const maxUsers = listing?.maxUsers;
  // If `dumpsys user` reports no support for multiple users, either `maxUsers` is 1 or the multi-user UI is off.
  const isUiOff = listing?.supportsMultipleUsers === false && maxUsers !== 1;
  return { maxUsers, multiUserUi: isUiOff ? false : undefined };
}

function countEntries({ packages, sharedUsers }: PackageDump): number {
  let count = sharedUsers.length + packages.length;
  for (const { users } of packages) count += users.size;
  return count;
}

/**
 * Merges two rows of `pm list packages` for the same package. Each row can add facts that the other lacks, because only
 * some outputs include the APK's path.
 */
function joinRows(earlier: ReportedPackage, later: ReportedPackage): ReportedPackage {
  return {
    ...earlier,
    system: earlier.system ?? later.system,
    volumeUuid: earlier.volumeUuid ?? later.volumeUuid,
    hasCode: earlier.hasCode ?? later.hasCode,
  };
}

/**
 * Returns the more informative of two entries for the same package. An entry from `dumpsys package` is preferred to one
 * from `pm list packages`. Between two dumps, one that has all members of the package's shared user is preferred.
 */
function fullestOf(earlier: Entry, later: Entry): Entry {
  if (earlier.dumped === undefined) {
    return later.dumped === undefined ? { reported: joinRows(earlier.reported, later.reported) } : later;
  }
  if (later.dumped === undefined) return earlier;

  const isLaterPoorer = later.dumped.mayLackMembers && !earlier.dumped.mayLackMembers;
  return isLaterPoorer ? earlier : later;
}

export class DumpCollector {
  readonly #warnings: Warnings;
  readonly #packages = new Map<string, Entry>();
  readonly #sharedUsers = new Map<string, ReportedSharedUser>();
  /** The state of each package in each user, keyed by user id and then by package name. */
  readonly #installs = new Map<number, Map<string, ReportedUserState>>();
  /** The users for whom there is output of `pm list packages`. A package missing from that output is not installed. */
  readonly #listedUsers = new Set<number>();
  readonly #clues: Clue[] = [];
  /**
   * The gids of each shared user that has a record under "Shared users:" in a dump, keyed by the shared user's name.
   */
  readonly #sharedGids = new Map<string, readonly number[]>();
  /** The API level, if a dump states it. A complete `dumpsys package` does. */
  #apiLevel: number | undefined;
  /** The record of the package `android`. */
  #platform: DumpRecord | undefined;
  #emptyListCount = 0;
  /** The packages whose state in some user is missing from a dump. They already have a warning about that. */
  readonly #warnedOfState = new Set<string>();
  /**
   * Whether any output appears to list all packages. Two kinds of output count:
   * - a `pm list packages` that includes the package `android`
   * - a dump that includes `android` and at least one other package
   */
  #hasWholeOutput = false;

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  /**
   * Whether the outputs appear to omit some packages. They do unless one of these holds:
   * - One output appears to list all packages (`#hasWholeOutput`).
   * - `android` is the only package in all the outputs, and it comes from a dump.
   */
  get isPartial(): boolean {
    const isPlatformAlone = this.#packages.size === 1 && this.#platform !== undefined;
    return !this.#hasWholeOutput && !isPlatformAlone;
  }

  addDump(dump: PackageDump, budget: LoadBudget): void {
    budget.spendEntries(countEntries(dump));
    for (const dumped of entriesOf(dump)) this.#add({ reported: reportedPackageOf(dumped), dumped });
    for (const sharedUser of sharedUsersIn(dump)) this.#sharedUsers.set(sharedUser.name, sharedUser);
    for (const [name, gids] of sharedGidsIn(dump)) this.#sharedGids.set(name, gids);
    this.#addDumpedStates(dump);

    const platform = platformIn(dump);
    if (platform !== undefined && dump.packages.length > 1) this.#hasWholeOutput = true;
    this.#platform ??= platform;
    this.#apiLevel ??= dump.apiLevel;
    this.#clues.push(...cluesOf(dump));
  }

  addList(rows: readonly ListedPackage[]): void {
    if (rows.length === 0) this.#emptyListCount++;
    for (const { packageName, uids, path, hasCode } of rows) {
      if (packageName === PLATFORM_PACKAGE) this.#hasWholeOutput = true;
      // An APK on the system image proves a system app. An APK elsewhere proves nothing, because a system app's update
      // is stored with the ordinary apps.
      const system = path !== undefined && SYSTEM_IMAGE.test(path) ? true : undefined;
      const volumeUuid = path === undefined ? undefined : volumeOfApk(path);
      for (const uid of uids) {
        const userId = userIdOf(uid);
        this.#add({ reported: { packageName, appId: appIdOf(uid), system, volumeUuid, hasCode } });
        const installs = this.#installsOf(userId);
        // Do not overwrite a state from `dumpsys`, which is more exact. A row here does not prove that the app is
        // installed, because `pm list packages -u` also lists apps that are not.
        if (!installs.has(packageName)) installs.set(packageName, APP_OR_DATA);
        this.#listedUsers.add(userId);
      }
    }
  }

  /**
   * Returns the packages and users from all the outputs that were added. `listing` is the parsed list of users. Without
   * it, the users have no names, types or serial numbers, and the caller must warn about that.
   */
  inventory(listing: UserListing | undefined): Omit<Inventory, 'origin' | 'places'> {
    const apiLevel = this.#apiLevel ?? releaseTargetedBy(this.#platform);
    const packages = Array.from(this.#packages.values(), (entry) => this.#completed(entry, apiLevel));
    this.#warnOfLostGids();
    this.#warnOfUnknownInstalls();
    return {
      warnings: this.#warnings,
      apiLevel,
      clues: this.#clues,
      packages,
      // The caller may have passed any mix of outputs, so the list of packages is never assumed to be complete.
      hasAllPackages: false,
      sharedUsers: [...this.#sharedUsers.values()],
      users: this.#users(listing),
      userLimits: userLimitsIn(listing),
      removedUserIds: listing?.removedUserIds,
    };
  }

  /** Adds the gids and seinfo to a package from a dump. Both depend on other records, which may be in other dumps. */
  #completed({ reported, dumped }: Entry, apiLevel: number | undefined): ReportedPackage {
    if (dumped === undefined) return reported;
    return {
      ...reported,
      gids: gidsOf(dumped.record, this.#sharedGids),
      seinfo: this.#seinfoOf(reported, dumped, apiLevel),
    };
  }

  /**
   * Infers a package's seinfo from its certificate hashes. A dump reveals only the first part of the seinfo, the signer
   * tag (such as `platform`), which is the SELinux policy's name for the signer.
   */
  #seinfoOf(
    reported: ReportedPackage,
    { record, mayLackMembers }: DumpedEntry,
    apiLevel: number = MAX_KNOWN_API_LEVEL,
  ): Seinfo | undefined {
    // Up to API 23, a dump prints the hash of a Java object, which does not identify the certificate.
    if (!fileRules(apiLevel).dumpsSignerHashes) return undefined;
    // Leave the signer unknown if the dump may lack members of this package's shared user. The SELinux level depends on
    // all the members, so it could come out wrong. With an unknown signer, the device gives no level at all in the
    // cases where the signer matters.
    if (mayLackMembers) return undefined;
    const tag = signerTagByKey(asSigning(this.#platform?.signerHashes), asSigning(record.signerHashes));
    return tag === undefined ? undefined : parseSeinfo(likelySignerTag(reported, tag));
  }

  #warnOfLostGids(): void {
    const fault = 'is a shared user with no record under "Shared users:", so the apps in it lack their permission gids';
    for (const name of this.#sharedUsers.keys()) {
      if (this.#sharedGids.has(name)) continue;
      this.#warnings.add(name, fault, 'pass the whole output of `dumpsys package`');
    }
  }

  /**
   * Warns if no dump and no `pm list packages` says whether a user has a package. The package then counts as installed
   * for that user.
   */
  #warnOfUnknownInstalls(): void {
    for (const [userId, installs] of this.#installs) {
      const isFromBeforeUsers = installs.size === 0;
      const coversAllPackages = installs.size === this.#packages.size;
      if (this.#listedUsers.has(userId) || isFromBeforeUsers || coversAllPackages) continue;
      for (const name of this.#packages.keys()) {
        if (installs.has(name) || this.#warnedOfState.has(name)) continue;
        this.#warnings.add(`${name} in user ${userId}`, 'is in no dump or list of that user, and counts as installed');
      }
    }
  }

  #addDumpedStates(dump: PackageDump): void {
    for (const { name, users } of dump.packages) {
      for (const [userId, userState] of users) this.#installsOf(userId).set(name, userState);
    }
    for (const { name } of packagesLackingState(dump)) {
      this.#warnedOfState.add(name);
      this.#warnings.add(name, 'lacks the state of a user in dumpsys package, and counts as installed for that user');
    }
    // A dump from before multi-user support has no per-user state. Give user 0 an empty map, in which every package
    // counts as installed.
    if (this.#installs.size === 0) this.#installs.set(SYSTEM_USER_ID, new Map());
  }

  /** Adds a package, or merges it with the entry for the same package from an earlier output. */
  #add(entry: Entry): void {
    const { packageName, appId } = entry.reported;
    const known = this.#packages.get(packageName);
    if (known === undefined) {
      this.#packages.set(packageName, entry);
    } else if (known.reported.appId === appId) {
      this.#packages.set(packageName, fullestOf(known, entry));
    } else {
      this.#warnings.add(`app id ${appId} of ${packageName}`, 'differs from that in an earlier output, which counts');
    }
  }

  /** Returns the map of a user's package states, and creates the map if the user has none yet. */
  #installsOf(userId: number): Map<string, ReportedUserState> {
    const known = this.#installs.get(userId);
    if (known !== undefined) return known;

    const installs = new Map<string, ReportedUserState>();
    this.#installs.set(userId, installs);
    checkUserCount(this.#installs.size);
    return installs;
  }

  #users(listing: UserListing | undefined): ReportedUser[] {
    const rows = new Map(listing?.users.map((row) => [row.id, row]));
    const userIds = [...new Set([SYSTEM_USER_ID, ...rows.keys(), ...this.#installs.keys()])].sort((a, b) => a - b);
    // For a user with no packages, `pm list packages` prints nothing, not even the user's id. So compare counts. For
    // example, if two users appear in no output and at least two outputs are empty, assume that both have no packages.
    const countWithoutOutput = userIds.length - this.#installs.size;
    const hasEmptyListForEach = countWithoutOutput <= this.#emptyListCount;

    return userIds.map((id) => {
      const details = listing === undefined ? NO_DETAILS_ALREADY_WARNED : rows.get(id);
      const installs = this.#installs.get(id);
      const hasNoPackages = installs === undefined && hasEmptyListForEach;
      if (hasNoPackages) return { id, details, installs: new Map(), listsAllItsPackages: true };
      return { id, details, installs, listsAllItsPackages: this.#listedUsers.has(id) };
    });
  }
}
