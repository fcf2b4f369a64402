// The inventory of what `adb shell` prints on a phone with no root.
import { checkObject } from '../../../core/check.js';
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { dumpText } from '../../commands/dump-lines.js';
import { PackageDump } from '../../commands/dumpsys-sections.js';
import { hasLostApk, readPmPackage } from '../../commands/pm-list-packages.js';
import { readUsers } from '../../commands/pm-list-users.js';
import { checkInput } from '../../input/decode.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { onlyContent, splitLines } from '../../input/lines.js';
import { LoadBudget } from '../budget.js';
import type { Inventory, Places } from '../inventory.js';
import { Warnings } from '../warnings.js';
import { DumpCollector } from './dumps.js';

const PLACES: Places = {
  release: 'output in `packages`',
  user: (userId) => `the entry of user ${userId} in \`users\``,
  installs: (userId) => `the list of user ${userId} in \`packages\``,
  table: () => undefined,
};
const REMEDY =
  'pass the whole output of `dumpsys user`, and of `dumpsys package` or each `pm list packages -U --user N`';

function addOutput(text: string, collector: DumpCollector, budget: LoadBudget): void {
  if (text.includes('Packages:')) return collector.addDump(new PackageDump(text), budget);
  const [first] = onlyContent(splitLines(text));
  if (first?.text.startsWith('package:') === false)
    first.fail('the whole output of dumpsys package or pm list packages');
  // Among rows that have a uid, one with none is an APEX.
  if (!text.includes(' uid:')) first?.fail('a uid: run `pm list packages -U`, or before API 26 `dumpsys package`');
  const rows = Array.from(onlyContent(splitLines(text)), (line) => {
    const row = readPmPackage(line);
    budget.spendEntries(row.uids.length || 1);
    return hasLostApk(line) ? { ...row, hasCode: false } : row;
  });
  collector.addList(rows);
}

export function inventoryOfAdb(outputs: unknown): Inventory {
  const { packages, users } = checkObject(outputs, 'outputs', ['packages', 'users']);
  const warnings = new Warnings(REMEDY);
  const budget = new LoadBudget();
  const collector = new DumpCollector(warnings);
  const read = <T>(input: unknown, name: string, parse: (input: unknown) => T): T =>
    inFile(name, () => {
      budget.spendBytes(checkInput(input, name));
      return parse(input);
    });

  const add = (input: unknown): void => addOutput(dumpText(input), collector, budget);
  if (!Array.isArray(packages)) read(packages, 'packages', add);
  else for (const [index, input] of packages.entries()) read(input, `packages[${index}]`, add);
  const inventory = collector.inventory(users === undefined ? undefined : read(users, 'users', readUsers));
  if (inventory.packages.length === 0) {
    throw new FormatError('expected the output of dumpsys package or pm list packages -U, got no package', {
      file: 'packages',
    });
  }
  if (!inventory.packages.some(({ packageName }) => packageName === PLATFORM_PACKAGE)) {
    warnings.add('`packages`', 'has only some packages, so an app id that seems free may be taken', 'list them all');
  }
  for (const { id } of users === undefined ? inventory.users.slice(1) : []) {
    warnings.add(`user ${id}`, 'has defaults for its name, type and serial number', 'pass `dumpsys user` as `users`');
  }
  return { ...inventory, origin: 'adb', places: PLACES };
}
