// The inventory of a bug report's text.
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { ANDROID_ID } from '../../../settings/records.js';
import { type Section, sectionsOf } from '../../commands/bugreport-sections.js';
import { type PackageDump, readPackageDump } from '../../commands/dumpsys-sections.js';
import { readLegacyIds } from '../../commands/dumpsys-settings.js';
import { readProperties } from '../../commands/getprop.js';
import { readUserListing } from '../../commands/pm-list-users.js';
import { BigText } from '../../input/big-text.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { MIB, tooLarge } from '../../input/limits.js';
import type { Line } from '../../input/lines.js';
import { LoadBudget } from '../budget.js';
import type { Inventory, Places, ReportedUser, Warn } from '../inventory.js';
import { DumpCollector } from './dumps.js';

export const MAX_REPORT_BYTES: number = 1024 * MIB;

const PLACES: Places = {
  release: 'section of the bug report',
  packages: 'dumpsys package',
  users: 'dumpsys user',
  user: (userId) => `the entry of user ${userId} in dumpsys user`,
  installs: (userId) => `the state of user ${userId} in dumpsys package`,
  table: (userId, table) => (table === 'secure' ? `the table of user ${userId} in dumpsys settings` : undefined),
};

/** By the heading that dumpstate writes, which may stand below a prompt. */
export function startsAsBugreport(input: string | Buffer): boolean {
  const report = new BigText(input);
  const until = Math.min(report.length, 65_536);
  return report.find('== dumpstate: ', 0, until) < until;
}

function readPackages(section: Section, warn: Warn): PackageDump {
  const dump = readPackageDump(section.lines());
  const isCut = !section.isComplete || dump.timedOut;
  if (isCut && !dump.goesOn) throw new FormatError('the bug report is cut short within this section');
  if (isCut) warn(`${section.title} timed out or is cut short, but after its last package and shared user`);
  return dump;
}

/** A report is still of use without any of the other sections. One that is not whole is left out whole. */
function readOptional<T>(section: Section | undefined, read: (lines: Generator<Line>) => T, warn: Warn): T | undefined {
  if (section === undefined) return undefined;
  try {
    if (section.isComplete) return read(section.lines());
    warn(`${section.title} is cut short, and is left out`);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    warn(`${section.title} is left out: ${error.reason}`);
  }
  return undefined;
}

function refuseWithoutPackages(input: string | Buffer): never {
  throw new FormatError(
    startsAsBugreport(input)
      ? 'the bug report has no "DUMP OF SERVICE package:" section; it may be cut short'
      : 'expected the zip that `adb bugreport` makes, or the text in it, and this is neither; for a path, use loadDevice',
  );
}

export function inventoryOfBugreport(input: string | Buffer): Inventory {
  if (input.length > MAX_REPORT_BYTES) throw new FormatError(tooLarge('the bug report', MAX_REPORT_BYTES));
  const notes: string[] = [];
  const warn = (message: string): void => void notes.push(message);
  const sections = sectionsOf(new BigText(input));
  const collector = new DumpCollector(warn);
  const section = sections.package ?? refuseWithoutPackages(input);
  inFile(section.title, () => collector.addDump(readPackages(section, warn), new LoadBudget()));

  const properties = readOptional(sections.properties, readProperties, warn) ?? {};
  const legacyIds = readOptional(sections.settings, readLegacyIds, warn);
  const inventory = collector.inventory(readOptional(sections.user, readUserListing, warn));
  for (const { id, details } of inventory.users) {
    if (details?.name?.includes('\uFFFD') === true)
      warn(`${PLACES.user(id)} has a name that is not UTF-8, so parts of it are lost`);
  }
  const withLegacyId = (user: ReportedUser): ReportedUser => {
    const value = legacyIds?.get(user.id);
    return value === undefined
      ? user
      : { ...user, secure: [{ name: ANDROID_ID, value, packageName: PLATFORM_PACKAGE }] };
  };
  return {
    ...inventory,
    origin: 'bugreport',
    places: PLACES,
    notes,
    apiLevel: properties.apiLevel ?? inventory.apiLevel,
    users: inventory.users.map(withLegacyId),
    userLimits: { lowRam: properties.lowRam, maxUsers: inventory.userLimits?.maxUsers ?? properties.maxUsers },
  };
}
