// What `dumpsys package`, `pm list packages -U` and a list of users add up to, whether from adb or from a bug report.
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

/** What one output says of a package. */
interface Entry {
  readonly reported: ReportedPackage;
  /** Absent if the output is a list. */
  readonly dumped?: DumpedEntry;
}

/** Where the APK of a system app lies, unless it was updated: `/system/app/A/A.apk`. */
const SYSTEM_IMAGE = /^\/(?:system|system_ext|product|vendor|odm|oem|apex)\//;

function userLimitsIn(listing: UserListing | undefined): UserLimitOptions {
  const maxUsers = listing?.maxUsers;
  // With room for several users, only the switch for the multi-user UI can be what rules them out.
  const isUiOff = listing?.supportsMultipleUsers === false && maxUsers !== 1;
  return { maxUsers, multiUserUi: isUiOff ? false : undefined };
}

function countEntries({ packages, sharedUsers }: PackageDump): number {
  let count = sharedUsers.length + packages.length;
  for (const { users } of packages) count += users.size;
  return count;
}

/** Two rows of `pm list packages` for one package, of which only one may have had a path. */
function joinRows(earlier: ReportedPackage, later: ReportedPackage): ReportedPackage {
  return {
    ...earlier,
    system: earlier.system ?? later.system,
    volumeUuid: earlier.volumeUuid ?? later.volumeUuid,
    hasCode: earlier.hasCode ?? later.hasCode,
  };
}

/** A dump says more of a package than a list does, and one that has all members of its uid says most. */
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
  /** By user id, and then by package. */
  readonly #installs = new Map<number, Map<string, ReportedUserState>>();
  /** The users whose packages `pm` has listed. It leaves out what they do not have. */
  readonly #listedUsers = new Set<number>();
  readonly #clues: Clue[] = [];
  /** By the name of each shared user that has a record of its own. */
  readonly #sharedGids = new Map<string, readonly number[]>();
  /** As a whole dump states it. */
  #apiLevel: number | undefined;
  /** The record of the package `android`. */
  #platform: DumpRecord | undefined;
  #emptyListCount = 0;
  /** The packages of whose missing state a warning has told already. */
  readonly #warnedOfState = new Set<string>();
  /** Whether some output looks unfiltered: a list that has `android`, or a dump that has it beside other packages. */
  #hasWholeOutput = false;

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  /** Whether the outputs leave packages out, as far as they show. A dump of `android` alone is taken at its word. */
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
      // Any other path says nothing, since the update of a system app lies among the user's apps.
      const system = path !== undefined && SYSTEM_IMAGE.test(path) ? true : undefined;
      const volumeUuid = path === undefined ? undefined : volumeOfApk(path);
      for (const uid of uids) {
        const userId = userIdOf(uid);
        this.#add({ reported: { packageName, appId: appIdOf(uid), system, volumeUuid, hasCode } });
        const installs = this.#installsOf(userId);
        // A dump's word stands, since `pm list packages -u` also names apps that the user does not have.
        if (!installs.has(packageName)) installs.set(packageName, APP_OR_DATA);
        this.#listedUsers.add(userId);
      }
    }
  }

  /** Without a `listing`, the users have no details, and it is for the caller to warn of that. */
  inventory(listing: UserListing | undefined): Omit<Inventory, 'origin' | 'places'> {
    const apiLevel = this.#apiLevel ?? releaseTargetedBy(this.#platform);
    const packages = Array.from(this.#packages.values(), (entry) => this.#completed(entry, apiLevel));
    this.#warnOfLostGids();
    this.#warnOfUnsettledInstalls();
    return {
      warnings: this.#warnings,
      apiLevel,
      clues: this.#clues,
      packages,
      // The caller may have passed any mix of outputs, so no name that a user has counts as a stray one.
      hasAllPackages: false,
      sharedUsers: [...this.#sharedUsers.values()],
      users: this.#users(listing),
      userLimits: userLimitsIn(listing),
      removedUserIds: listing?.removedUserIds,
    };
  }

  /** Adds to a dumped package what depends on other records, which may be in other dumps. */
  #completed({ reported, dumped }: Entry, apiLevel: number | undefined): ReportedPackage {
    if (dumped === undefined) return reported;
    return {
      ...reported,
      gids: gidsOf(dumped.record, this.#sharedGids),
      seinfo: this.#seinfoOf(reported, dumped, apiLevel),
    };
  }

  /** Of the seinfo, a dump tells only the first part, which is the policy's name for the signer. */
  #seinfoOf(
    reported: ReportedPackage,
    { record, mayLackMembers }: DumpedEntry,
    apiLevel: number = MAX_KNOWN_API_LEVEL,
  ): Seinfo | undefined {
    // Up to API 23 the hash is of an object, and says nothing of the certificate.
    if (!fileRules(apiLevel).dumpsSignerHashes) return undefined;
    // A uid's SELinux level depends on all its members. With the signer unknown, none is given where that matters.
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

  /** A dump settles only its own packages for a user. For the others it takes that user's list. */
  #warnOfUnsettledInstalls(): void {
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
      for (const [userId, userStates] of users) this.#installsOf(userId).set(name, userStates);
    }
    for (const { name } of packagesLackingState(dump)) {
      this.#warnedOfState.add(name);
      this.#warnings.add(name, 'lacks the state of a user in dumpsys package, and counts as installed for that user');
    }
    // Before there were users, a dump had no state for them, and user 0 has every package.
    if (this.#installs.size === 0) this.#installs.set(SYSTEM_USER_ID, new Map());
  }

  /** A package can be in several outputs. */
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

  /** Makes the user's entry if there is none yet. */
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
    // An empty `pm` list does not say whose it is. If there is one for each user with no other output, those users have no packages.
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
