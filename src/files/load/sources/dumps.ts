// What `dumpsys package`, `pm list packages -U` and a list of users add up to, whether from adb or from a bug report.
import { MAX_KNOWN_API_LEVEL } from '../../../core/api-level.js';
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { INSTALLED, type InstallMarks } from '../../../packages/kept-data.js';
import { signerBeside } from '../../../packages/seinfo.js';
import type { Signing } from '../../../packages/signing.js';
import { appIdOf, userIdOf } from '../../../uid/arithmetic.js';
import { INVALID_UID, SYSTEM_USER_ID } from '../../../uid/ranges.js';
import type { PmPackage } from '../../commands/pm-list-packages.js';
import { gidLookup, sharedUsersIn } from '../../dumps/dumpsys-package.js';
import { packagesLackingState } from '../../dumps/package-checks.js';
import type { SignerHashes } from '../../dumps/package-lines.js';
import type { PackageDump } from '../../dumps/package-records.js';
import type { UserListing } from '../../dumps/user-rows.js';
import { fileRules } from '../../rules.js';
import { type LoadBudget, checkUserCount } from '../budget.js';
import type { Clue, Inventory, ReportedPackage, ReportedSharedUser, ReportedUser } from '../inventory.js';
import type { Warnings } from '../warnings.js';

/** A row of `pm list packages`. `hasCode` is false where the row shows that the APK is gone. */
export type ListedPackage = PmPackage & Pick<ReportedPackage, 'hasCode'>;

/** What one output says of a package. */
interface Entry {
  readonly from: 'dump' | 'list';
  readonly reported: ReportedPackage;
  readonly signerHashes?: SignerHashes | undefined;
}

/** Where the APK of a system app lies, unless it was updated: `/system/app/A/A.apk`. */
const SYSTEM_IMAGE = /^\/(?:system|system_ext|product|vendor|odm|oem|apex)\//;

/** Two hashes are equal where their certificates are, so for a comparison they can stand in for those. */
function asSigning(hashes: SignerHashes | undefined): Signing | undefined {
  if (hashes === undefined) return undefined;
  const pastCertificates = hashes.past.map((hash) => ({ certificate: hash, capabilities: 0 }));
  return { certificates: hashes.current, pastCertificates };
}

function countEntries({ packages, sharedUsers }: PackageDump): number {
  let count = sharedUsers.length + packages.length;
  for (const { users } of packages) count += users.size;
  return count;
}

export class DumpCollector {
  readonly #warnings: Warnings;
  readonly #packages = new Map<string, Entry>();
  readonly #sharedUsers = new Map<string, ReportedSharedUser>();
  /** By user id, and then by package. */
  readonly #installs = new Map<number, Map<string, InstallMarks>>();
  /** The users whose packages `pm` has listed. It leaves out what they do not have. */
  readonly #listedUsers = new Set<number>();
  readonly #clues: Clue[] = [];
  #apiLevel: number | undefined;
  /** Those of the package `android`. */
  #platformHashes: SignerHashes | undefined;
  #emptyListCount = 0;

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  addDump(dump: PackageDump, budget: LoadBudget): void {
    budget.spendEntries(countEntries(dump));
    this.#addDumpedPackages(dump);
    for (const sharedUser of sharedUsersIn(dump)) this.#sharedUsers.set(sharedUser.name, sharedUser);
    this.#addDumpedStates(dump);

    this.#apiLevel ??= dump.apiLevel;
    const idKey = dump.packages[0]?.idKey;
    this.#clues.push((level) => fileRules(level).dumpedIdKey === idKey);
  }

  addList(rows: readonly ListedPackage[]): void {
    if (rows.length === 0) this.#emptyListCount++;
    for (const { packageName, uids, path, hasCode } of rows) {
      // Any other path says nothing, since the update of a system app lies among the user's apps.
      const system = path !== undefined && SYSTEM_IMAGE.test(path) ? true : undefined;
      for (const uid of uids) {
        const userId = userIdOf(uid);
        this.#add({ from: 'list', reported: { packageName, appId: appIdOf(uid), system, hasCode } });
        this.#installsOf(userId).set(packageName, INSTALLED);
        this.#listedUsers.add(userId);
      }
    }
  }

  /** Without a `listing`, the users have no details, and it is for the caller to warn of that. */
  inventory(listing: UserListing | undefined): Omit<Inventory, 'origin' | 'places'> {
    const platform = asSigning(this.#platformHashes);
    const packages = Array.from(this.#packages.values(), ({ reported, signerHashes }) => ({
      ...reported,
      // Of the seinfo, a dump tells only the first part: `platform` or `default`.
      seinfo: signerBeside(platform, asSigning(signerHashes)),
    }));
    return {
      warnings: this.#warnings,
      apiLevel: this.#apiLevel,
      clues: this.#clues,
      packages,
      // The caller may have passed any mix of outputs, so no name that a user has counts as a stray one.
      hasAllPackages: false,
      sharedUsers: [...this.#sharedUsers.values()],
      users: this.#users(listing),
      userLimits: { maxUsers: listing?.maxUsers },
    };
  }

  #addDumpedPackages(dump: PackageDump): void {
    const platformHashes = dump.packages.find(({ name }) => name === PLATFORM_PACKAGE)?.signerHashes;
    // Up to API 23 the hash is of an object, and says nothing of the certificate.
    if (fileRules(dump.apiLevel ?? MAX_KNOWN_API_LEVEL).dumpsSignerHashes) this.#platformHashes ??= platformHashes;

    const updated = new Set(dump.hidden.map(({ name }) => name));
    const gidsOf = gidLookup(dump);
    for (const record of dump.packages) {
      const isShared = record.sharedUser !== undefined;
      // A uid's SELinux level depends on all its members, and a dump that lacks `android` may lack some of those too.
      // Without the hashes the signer stays unknown, so that no level is given.
      const mayLackMembers = isShared && platformHashes === undefined;
      const reported: ReportedPackage = {
        packageName: record.name,
        appId: record.appId ?? INVALID_UID,
        system: record.system,
        privileged: record.privileged,
        isShared,
        isUpdated: updated.has(record.name),
        hasCode: record.hasCode,
        targetSdk: record.targetSdk,
        gids: gidsOf(record),
      };
      this.#add({ from: 'dump', reported, signerHashes: mayLackMembers ? undefined : record.signerHashes });
    }
  }

  #addDumpedStates(dump: PackageDump): void {
    for (const { name, users } of dump.packages) {
      for (const [userId, marks] of users) this.#installsOf(userId).set(name, marks);
    }
    for (const { name } of packagesLackingState(dump)) {
      this.#warnings.add(name, 'lacks the state of a user in dumpsys package, and counts as installed for that user');
    }
    // Before there were users, a dump had no state for them, and user 0 has every package.
    if (this.#installs.size === 0) this.#installs.set(SYSTEM_USER_ID, new Map());
  }

  /** A package can be in several outputs. What a dump says of it counts over what a list does. */
  #add(entry: Entry): void {
    const { packageName, appId } = entry.reported;
    const known = this.#packages.get(packageName)?.reported;
    if (known !== undefined && known.appId !== appId) {
      this.#warnings.add(`app id ${appId} of ${packageName}`, 'differs from that in an earlier output, which counts');
    } else if (known === undefined || entry.from === 'dump') {
      this.#packages.set(packageName, entry);
    }
  }

  /** Makes the user's entry if there is none yet. */
  #installsOf(userId: number): Map<string, InstallMarks> {
    const known = this.#installs.get(userId);
    if (known !== undefined) return known;

    const installs = new Map<string, InstallMarks>();
    this.#installs.set(userId, installs);
    checkUserCount(this.#installs.size);
    return installs;
  }

  #users(listing: UserListing | undefined): ReportedUser[] {
    const rows = new Map(listing?.users.map((row) => [row.id, row]));
    const userIds = [...new Set([SYSTEM_USER_ID, ...rows.keys(), ...this.#installs.keys()])].sort((a, b) => a - b);
    // An empty `pm` list has no uid to tell its user by. That is plain only if there is one for each user without output.
    const usersWithoutOutput = userIds.length - this.#installs.size;
    const emptyListsCoverThem = usersWithoutOutput <= this.#emptyListCount;

    return userIds.map((id) => {
      const details = listing === undefined ? {} : rows.get(id);
      const installs = this.#installs.get(id);
      if (installs === undefined && emptyListsCoverThem)
        return { id, details, installs: new Map(), lacksTheRest: true };
      return { id, details, installs, lacksTheRest: this.#listedUsers.has(id) };
    });
  }
}
