// Collects the packages and users of a device (an `Inventory`) from the output of `adb shell` commands that need no
// root.
import { checkObject } from '../../../core/check.js';
import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { isRowWithoutApk, isPmRow, readPmPackage } from '../../commands/pm-list-packages.js';
import { dumpText } from '../../dumps/dump-lines.js';
import { readPackageDump } from '../../dumps/dumpsys-package.js';
import { looksLikePackageDump } from '../../dumps/package-lines.js';
import { usersInInput } from '../../dumps/pm-list-users.js';
import type { UserListing } from '../../dumps/user-rows.js';
import { checkInput } from '../../input/decode.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { onlyContent, splitLines } from '../../input/lines.js';
import { LoadBudget } from '../budget.js';
import type { Inventory, SourceLabels, ReportedPackage, ReportedUser } from '../inventory.js';
import { Warnings } from '../warnings.js';
import { DumpCollector, type ListedPackage } from './dumps.js';

const PLACES: SourceLabels = {
  release: 'output in `packages`',
  user: (userId) => `the entry of user ${userId} in \`users\``,
  installs: (userId) => `the list of user ${userId} in \`packages\``,
  table: () => undefined,
};
const REMEDY =
  'pass the whole output of `dumpsys user`, and of `dumpsys package` or each `pm list packages -U --user N`';

/**
 * Throws unless the text is the output of `pm list packages -U`. Empty output is accepted, because `pm` prints nothing
 * for a user with no apps.
 */
function checkIsListWithUids(text: string): void {
  const [first] = onlyContent(splitLines(text), isPmRow);
  if (first === undefined) return;
  if (!isPmRow(first.text)) {
    first.failExpecting('the whole output of dumpsys package or pm list packages');
  }
  // Require a uid in only one row, which is enough to show that `-U` was used. Even with `-U`, the row of an APEX (a
  // system module) can lack a uid.
  if (!text.includes(' uid:')) {
    first.failExpecting('a uid: run `pm list packages -U`, or before API 26 `dumpsys package`');
  }
}

function readList(text: string, budget: LoadBudget): ListedPackage[] {
  checkIsListWithUids(text);
  const rows: ListedPackage[] = [];
  for (const line of onlyContent(splitLines(text), isPmRow)) {
    const row = readPmPackage(line);
    budget.spendEntries(Math.max(row.uids.length, 1));
    rows.push(isRowWithoutApk(line) ? { ...row, hasCode: false } : row);
  }
  return rows;
}

/**
 * Parses one output of `dumpsys package` or `pm list packages`, and adds it to `collector`. `name` identifies the
 * output in error messages, such as `packages[1]`.
 */
function addPackages(input: unknown, name: string, collector: DumpCollector, budget: LoadBudget): void {
  inFile(name, () => {
    budget.spendBytes(checkInput(input, name));
    const text = dumpText(input);
    if (looksLikePackageDump(text)) collector.addDump(readPackageDump(text), budget);
    else collector.addList(readList(text, budget));
  });
}

function readUsersOutput(input: unknown, budget: LoadBudget): UserListing {
  return inFile('users', () => {
    budget.spendBytes(checkInput(input, 'users'));
    return usersInInput(input);
  });
}

function checkPackagesAreAll(
  packages: readonly ReportedPackage[],
  { isPartial }: DumpCollector,
  warnings: Warnings,
): void {
  if (packages.length === 0) {
    const reason = 'expected the output of dumpsys package or pm list packages -U, got no package';
    throw new FormatError(reason, { file: 'packages' });
  }
  if (isPartial) {
    warnings.add('`packages`', 'has only some packages, so an app id that seems free may be taken', 'list them all');
  }
}

/** Warns that each user has a default name, type and serial number. User 0 is skipped, as its defaults are correct. */
function warnOfUsersWithDefaults(users: readonly ReportedUser[], warnings: Warnings): void {
  for (const { id } of users) {
    if (id === SYSTEM_USER_ID) continue;
    warnings.add(`user ${id}`, 'has defaults for its name, type and serial number', 'pass `dumpsys user` as `users`');
  }
}

export function inventoryOfAdb(outputs: unknown): Inventory {
  const { packages, users } = checkObject(outputs, 'outputs', ['packages', 'users']);
  const warnings = new Warnings(REMEDY);
  const budget = new LoadBudget();
  const collector = new DumpCollector(warnings);

  if (Array.isArray(packages)) {
    for (const [index, input] of packages.entries()) addPackages(input, `packages[${index}]`, collector, budget);
  } else {
    addPackages(packages, 'packages', collector, budget);
  }
  const listing = users === undefined ? undefined : readUsersOutput(users, budget);

  const inventory = collector.inventory(listing);
  checkPackagesAreAll(inventory.packages, collector, warnings);
  if (listing === undefined) warnOfUsersWithDefaults(inventory.users, warnings);
  return { ...inventory, origin: 'adb', places: PLACES };
}
