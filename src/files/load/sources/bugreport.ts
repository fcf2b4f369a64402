// The inventory of a bug report's text.
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { ANDROID_ID } from '../../../settings/records.js';
import { type Section, sectionsOf } from '../../commands/bugreport-sections.js';
import { PackageDump } from '../../commands/dumpsys-sections.js';
import { readLegacyIds } from '../../commands/dumpsys-settings.js';
import { readProperties } from '../../commands/getprop.js';
import { readUserListing } from '../../commands/pm-list-users.js';
import { BigText } from '../../input/big-text.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { MIB, tooLarge } from '../../input/limits.js';
import { fileRules } from '../../rules.js';
import { LoadBudget } from '../budget.js';
import type { Inventory, Places, ReportedUser } from '../inventory.js';
import { Warnings } from '../warnings.js';
import { DumpCollector } from './dumps.js';

export const MAX_REPORT_BYTES: number = 1024 * MIB;
/** How far into a report its heading may reach. */
export const HEADING_LENGTH = 65_536;

const PLACES: Omit<Places, 'table'> = {
  release: 'section of the bug report',
  user: (userId) => `the entry of user ${userId} in dumpsys user`,
  installs: (userId) => `the state of user ${userId} in dumpsys package`,
};

/** By the heading that dumpstate writes, which may stand below a prompt. */
export function startsAsBugreport(input: string | Buffer): boolean {
  return new BigText(input).find('== dumpstate: ', 0, HEADING_LENGTH) !== undefined;
}

function refuseWithoutPackages(input: string | Buffer): never {
  if (!startsAsBugreport(input)) {
    throw new FormatError(
      'expected the zip that `adb bugreport` makes, or the text in it, and this is neither; for a path, use loadDevice',
    );
  }
  const report = new BigText(input);
  const heading = report.slice(0, HEADING_LENGTH, 'latin1');
  const isLimited = /^Dumpstate info: .*bugreport_?(?:telephony|wifi|onboarding)/im.test(heading);
  const isWhole = isLimited || report.findLine('== dumpstate: done') !== undefined;
  const cause = isWhole ? 'a telephony or Wi-Fi report has none' : 'it may be cut short';
  throw new FormatError(
    `the bug report has no "DUMP OF SERVICE package:" section: ${cause}. A full report is needed, as \`adb bugreport\` makes`,
  );
}

function readPackages(section: NonNullable<Section>, warnings: Warnings): PackageDump {
  const dump = new PackageDump(section.text());
  if (!section.isComplete && !dump.goesOn) throw new FormatError('the bug report is cut short within this section');
  if (dump.timedOut) warnings.add('dumpsys package', 'timed out after its last shared user', 'no package is lost');
  return dump;
}

export function inventoryOfBugreport(input: string | Buffer): Inventory {
  if (input.length > MAX_REPORT_BYTES) throw new FormatError(tooLarge('the bug report', MAX_REPORT_BYTES));
  const warnings = new Warnings('take a new, full report while every user is running');
  const sections = sectionsOf(new BigText(input));
  const collector = new DumpCollector(warnings);
  const packages = sections.package ?? refuseWithoutPackages(input);
  inFile('DUMP OF SERVICE package', () => collector.addDump(readPackages(packages, warnings), new LoadBudget()));

  /** A report is still of use without any of the other sections. One that is not whole is left out whole. */
  function readOptional<T>(name: keyof typeof sections, read: (text: string) => T, isDue: boolean): T | undefined {
    const [section, title] = [sections[name], name === 'getprop' ? name : `DUMP OF SERVICE ${name}`];
    try {
      if (section?.isComplete === true) return read(section.text());
      if (isDue || section !== undefined) warnings.add(title, 'is missing or cut short, and is left out');
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      warnings.add(title, `is left out: ${error.message}`);
    }
    return undefined;
  }
  const properties = readOptional('getprop', readProperties, false) ?? {};
  const inventory = collector.inventory(readOptional('user', readUserListing, true));
  const apiLevel = properties.apiLevel ?? inventory.apiLevel;
  const legacyIds = readOptional('settings', readLegacyIds, fileRules(apiLevel ?? Infinity).dumpsSettings);
  const users = inventory.users.map((user): ReportedUser => {
    if (user.details?.name?.includes('\uFFFD') === true) {
      warnings.add(PLACES.user(user.id), 'has a name that is not UTF-8, so parts of it are lost', 'pass the original');
    }
    const value = legacyIds?.get(user.id);
    return {
      ...user,
      secure: value === undefined ? value : [{ name: ANDROID_ID, value, packageName: PLATFORM_PACKAGE }],
    };
  });
  const table: Places['table'] = (userId, name) =>
    name === 'secure' && legacyIds !== undefined ? `the table of user ${userId} in dumpsys settings` : undefined;
  const userLimits = { lowRam: properties.lowRam, maxUsers: inventory.userLimits?.maxUsers ?? properties.maxUsers };
  return { ...inventory, origin: 'bugreport', places: { ...PLACES, table }, apiLevel, users, userLimits };
}
