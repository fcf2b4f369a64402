// The inventory of what `adb shell` prints on a phone with no root.
import { checkObject } from '../../../core/check.js';
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { readPackageDump } from '../../commands/dumpsys-sections.js';
import { readPmPackage } from '../../commands/pm-list-packages.js';
import { readUserListing } from '../../commands/pm-list-users.js';
import { checkInput, decodeText } from '../../input/decode.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { onlyContent, plainText, splitLines } from '../../input/lines.js';
import { LoadBudget } from '../budget.js';
import type { Inventory, Places } from '../inventory.js';
import { DumpCollector } from './dumps.js';

const PLACES: Places = {
  release: 'output in `packages`',
  packages: 'the output in `packages`',
  users: 'the output in `users`',
  user: (userId) => `the entry of user ${userId} in \`users\``,
  installs: (userId) => `the list of user ${userId} in \`packages\``,
  table: () => undefined,
};

function addOutput(text: string, collector: DumpCollector, budget: LoadBudget): void {
  const [first] = onlyContent(splitLines(text));
  // That is what `pm` prints for a user with no match.
  if (first === undefined) return;
  if (!first.text.startsWith('package:')) return collector.addDump(readPackageDump(splitLines(text)), budget);
  const rows = Array.from(onlyContent(splitLines(text)), (line) => {
    if (!line.text.includes(' uid:')) line.fail('a uid: run `pm list packages -U`, or before API 26 `dumpsys package`');
    const row = readPmPackage(line);
    budget.spendEntries(row.uids.length || 1);
    return row;
  });
  collector.addList(rows);
}

export function inventoryOfAdb(outputs: unknown): Inventory {
  const { packages, users } = checkObject(outputs, 'outputs', ['packages', 'users']);
  const notes: string[] = [];
  const budget = new LoadBudget();
  const collector = new DumpCollector((message) => void notes.push(message));
  const read = <T>(input: unknown, name: string, parse: (text: string) => T): T =>
    inFile(name, () => {
      const checked = checkInput(input, name);
      budget.spendBytes(checked);
      return parse(plainText(decodeText(checked)));
    });

  const add = (text: string): void => addOutput(text, collector, budget);
  if (!Array.isArray(packages)) read(packages, 'packages', add);
  else for (const [index, input] of packages.entries()) read(input, `packages[${index}]`, add);
  const listing = users === undefined ? undefined : read(users, 'users', (text) => readUserListing(splitLines(text)));
  const inventory = collector.inventory(listing);
  if (inventory.packages.length === 0) {
    throw new FormatError('expected the output of dumpsys package or pm list packages -U, got no package', {
      file: 'packages',
    });
  }
  if (!inventory.packages.some(({ packageName }) => packageName === PLATFORM_PACKAGE)) {
    notes.push(`${PLACES.packages} has only some packages, so an app id that seems free may be taken`);
  }
  return { ...inventory, origin: 'adb', places: PLACES, notes };
}
