// Step 3 of reading `dumpsys package`: check the records against each other. A dump has no end marker and no record
// count, so these checks are how truncation and missing lines are detected.
import type { Line } from '../input/lines.js';
import type { Recognised } from './line-table.js';
import type { PackageFact } from './package-lines.js';
import { type DumpRecord, type PackageDump, hasState } from './package-records.js';

function refuseCut(lastLine: Line, where: string): never {
  lastLine.refuse(`the dump is cut short: it ends ${where}`);
}

function checkLastLineIsWhole({ openList, openRecord }: PackageDump, { fact, line }: Recognised<PackageFact>): void {
  if (openList === undefined) return;
  const isCutState = fact.kind === 'user-without-state' && openRecord !== undefined && hasState(openRecord);
  if (fact.kind !== 'broken-off' && fact.kind !== 'cut-heading' && !isCutState) return;

  line.refuseIfToolError();
  line.failExpecting('a whole line; the dump is cut short');
}

function checkPackagesAreThere({ packages, isOfAllPackages, openList }: PackageDump, lastLine: Line): void {
  if (packages.length === 0) refuseCut(lastLine, 'before its packages');
  // In a whole dump, other sections always follow the packages.
  if (isOfAllPackages && openList?.name === 'packages') refuseCut(lastLine, 'within its packages');
}

function checkEveryRecordHasAppId({ packages, sharedUsers }: PackageDump): void {
  for (const { appId, name, heading } of [...packages, ...sharedUsers]) {
    if (appId === undefined) heading.refuse(`${name} has no userId or appId; the dump may be cut short`);
  }
}

function checkMembersMatchSharedUsers({ packages, sharedUsers, isOfAllPackages }: PackageDump, lastLine: Line): void {
  const listedIds = new Map(sharedUsers.map(({ name, appId }) => [name, appId]));
  for (const { name, appId, sharedUser, heading } of packages) {
    if (sharedUser === undefined) continue;
    const listedId = listedIds.get(sharedUser.name);
    if (listedId === undefined && isOfAllPackages) refuseCut(lastLine, `without the shared user ${sharedUser.name}`);

    const differsFromList = listedId !== undefined && appId !== listedId;
    if (differsFromList || appId !== sharedUser.appId) {
      heading.refuse(`${name} and its shared user have different app ids; the dump is damaged`);
    }
  }
}

function countUsers(packages: readonly DumpRecord[]): number {
  const userIds = new Set<number>();
  for (const { users } of packages) {
    for (const userId of users.keys()) userIds.add(userId);
  }
  return userIds.size;
}

/**
 * Returns the packages whose `User N:` lines are incomplete. Such a package has none of these lines, or lacks the line
 * for a user that other packages list.
 */
export function packagesLackingState({ packages }: PackageDump): DumpRecord[] {
  const userCount = countUsers(packages);
  return packages.filter((record) => !hasState(record) || record.users.size < userCount);
}

function refuseLackOfState(record: DumpRecord): never {
  record.heading.refuse(`${record.name} lacks the state of a user; the dump may be cut short`);
}

/**
 * Throws if missing `User N:` lines show that the dump is truncated. That is so in two cases:
 * - No package has any such line.
 * - The dump ends inside a record that lacks one.
 *
 * A line that is missing in the middle of the dump is left for the caller to handle.
 */
function checkNoStateIsCutOff(dump: PackageDump): void {
  const lacking = packagesLackingState(dump);
  const [first] = lacking;
  if (first === undefined) return;

  const showsNoUser = dump.packages.every(({ users }) => users.size === 0);
  if (showsNoUser) refuseLackOfState(first);

  const lastRecord = dump.openRecord;
  if (lastRecord !== undefined && lacking.includes(lastRecord)) refuseLackOfState(lastRecord);
}

/**
 * Runs all the consistency checks on a dump. `last` is the last line that was recognised.
 * @throws FormatError
 */
export function checkPackageDump(dump: PackageDump, last: Recognised<PackageFact>): void {
  checkLastLineIsWhole(dump, last);
  checkPackagesAreThere(dump, last.line);
  checkEveryRecordHasAppId(dump);
  checkMembersMatchSharedUsers(dump, last.line);
  checkNoStateIsCutOff(dump);
}
