// Collects the release, packages, users and legacy ids of a device (an `Inventory`) from the text of a bug report.
import { MAX_KNOWN_API_LEVEL } from '../../../core/api-level.js';
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { ANDROID_ID, type TableName } from '../../../settings/records.js';
import { settingsRules } from '../../../settings/rules.js';
import { type Section, hasService, sectionsOf } from '../../dumps/bugreport-sections.js';
import { readPackageDump } from '../../dumps/dumpsys-package.js';
import { readLegacyIds } from '../../dumps/dumpsys-settings.js';
import { readProperties } from '../../dumps/getprop.js';
import type { PackageDump } from '../../dumps/package-records.js';
import { usersInText } from '../../dumps/pm-list-users.js';
import { BigText } from '../../input/big-text.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { MIB, tooLarge } from '../../input/limits.js';
import { LoadBudget } from '../budget.js';
import type { Inventory, SourceLabels, ReportedUser } from '../inventory.js';
import { Warnings } from '../warnings.js';
import { DumpCollector } from './dumps.js';

export const MAX_REPORT_BYTES: number = 1024 * MIB;
/** How many bytes at the start of a file are searched for the heading of a bug report. */
export const HEADING_LENGTH = 65_536;

const PACKAGES_TITLE = 'DUMP OF SERVICE package';
const USERS_TITLE = 'DUMP OF SERVICE user';
const SETTINGS_TITLE = 'DUMP OF SERVICE settings';
const MISSING_OR_CUT = 'is missing or cut short, and is left out';
/**
 * Matches the header line of a limited report, which has no packages, such as
 * `Dumpstate info: id=1 args=/system/bin/dumpstate bugreport_mode=BUGREPORT_TELEPHONY`.
 */
const LIMITED_REPORT = /^Dumpstate info: .*bugreport_?(?:telephony|wifi|onboarding)/im;

const PLACES: SourceLabels = {
  release: 'section of the bug report',
  user: (userId) => `the entry of user ${userId} in dumpsys user`,
  installs: (userId) => `the state of user ${userId} in dumpsys package`,
  table: () => undefined,
};

/**
 * Returns the name that warnings use for a user's settings table. Returns `undefined` for the SSAID table, because
 * `dumpsys settings` does not print it.
 */
function dumpedTable(userId: number, table: TableName): string | undefined {
  return table === 'secure' ? `the table of user ${userId} in dumpsys settings` : undefined;
}

/** Whether the heading `== dumpstate: ` is near the start of the input. A shell prompt may come before the heading. */
export function startsAsBugreport(input: string | Buffer): boolean {
  return new BigText(input).find('== dumpstate: ', 0, HEADING_LENGTH) !== undefined;
}

/**
 * Whether the input has a `dumpsys package` section. The output of `dumpsys` without arguments also has that section,
 * so such output can be loaded like a bug report.
 */
export function hasPackagesSection(input: Buffer): boolean {
  return hasService(new BigText(input), 'package');
}

function refuseWithoutPackages(input: string | Buffer): never {
  if (!startsAsBugreport(input)) {
    throw new FormatError(
      'expected the zip that `adb bugreport` makes, or the text in it, and this is neither; for a path, use loadDevice',
    );
  }
  const report = new BigText(input);
  const isLimited = LIMITED_REPORT.test(report.slice(0, HEADING_LENGTH, 'latin1'));
  const isWhole = isLimited || report.findLine('== dumpstate: done') !== undefined;
  const cause = isWhole ? 'a telephony or Wi-Fi report has none' : 'it may be cut short';
  throw new FormatError(
    `the bug report has no "${PACKAGES_TITLE}:" section: ${cause}. A full report is needed, as \`adb bugreport\` makes`,
  );
}

function readPackages(section: Section, warnings: Warnings): PackageDump {
  const dump = readPackageDump(section.text());
  if (!section.isComplete && !dump.isPastAllLists) {
    throw new FormatError('the bug report is cut short within this section');
  }
  if (dump.timedOutLate) warnings.add('dumpsys package', 'timed out after its last shared user', 'no package is lost');
  return dump;
}

/**
 * Parses an optional section of the report, which is any section except `dumpsys package`. If the section is damaged,
 * this adds a warning and returns `undefined`, so none of the section is used.
 */
function readOrWarn<T>(
  title: string,
  section: Section | undefined,
  read: (text: string) => T,
  warnings: Warnings,
): T | undefined {
  if (section === undefined) return undefined;
  if (!section.isComplete) {
    warnings.add(title, MISSING_OR_CUT);
    return undefined;
  }
  try {
    return read(section.text());
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    warnings.add(title, `is left out: ${error.message}`);
    return undefined;
  }
}

function warnOfBrokenNames(users: readonly ReportedUser[], warnings: Warnings): void {
  for (const { id, details } of users) {
    if (details?.name?.includes('\uFFFD') === true) {
      warnings.add(PLACES.user(id), 'has a name that is not UTF-8, so parts of it are lost', 'pass the original');
    }
  }
}

function withLegacyId(user: ReportedUser, value: string | undefined): ReportedUser {
  if (value === undefined) return user;
  return { ...user, secure: [{ name: ANDROID_ID, value, packageName: PLATFORM_PACKAGE }] };
}

export function inventoryOfBugreport(input: string | Buffer): Inventory {
  if (input.length > MAX_REPORT_BYTES) throw new FormatError(tooLarge('the bug report', MAX_REPORT_BYTES));
  const warnings = new Warnings('take a new, full report while every user is running');
  const sections = sectionsOf(new BigText(input));

  const packages = sections.package;
  if (packages === undefined) refuseWithoutPackages(input);
  const collector = new DumpCollector(warnings);
  inFile(PACKAGES_TITLE, () => {
    const dump = readPackages(packages, warnings);
    collector.addDump(dump, new LoadBudget());
  });

  const properties = readOrWarn('getprop', sections.getprop, readProperties, warnings) ?? {};

  if (sections.user === undefined) warnings.add(USERS_TITLE, MISSING_OR_CUT);
  const listing = readOrWarn(USERS_TITLE, sections.user, usersInText, warnings);
  const inventory = collector.inventory(listing);
  const apiLevel = properties.apiLevel ?? inventory.apiLevel;

  const { reportsLegacyId } = settingsRules(apiLevel ?? MAX_KNOWN_API_LEVEL);
  if (sections.settings === undefined && reportsLegacyId) warnings.add(SETTINGS_TITLE, MISSING_OR_CUT);
  const legacyIds = readOrWarn(SETTINGS_TITLE, sections.settings, readLegacyIds, warnings);

  warnOfBrokenNames(inventory.users, warnings);
  return {
    ...inventory,
    origin: 'bugreport',
    places: legacyIds === undefined ? PLACES : { ...PLACES, table: dumpedTable },
    apiLevel,
    users: inventory.users.map((user) => withLegacyId(user, legacyIds?.get(user.id))),
    userLimits: {
      ...inventory.userLimits,
      lowRam: properties.lowRam,
      maxUsers: listing?.maxUsers ?? properties.maxUsers,
    },
  };
}
