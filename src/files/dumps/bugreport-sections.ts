// Finds the sections of a bug report, as dumpstate lays them out. Only these are ever decoded.
import type { BigText } from '../input/big-text.js';
import { plainText } from '../input/lines.js';
import { SERVICE } from './dump-lines.js';

export interface Section {
  /** False if the report ends within the section. */
  readonly isComplete: boolean;
  text(): string;
}

/** A section is `undefined` where the report has none. */
export interface Sections {
  readonly package: Section | undefined;
  readonly user: Section | undefined;
  readonly settings: Section | undefined;
  readonly getprop: Section | undefined;
}

/** Where a section ends: at the line that says how long it took, or else at the next service. */
function endOf(report: BigText, start: number): number | undefined {
  const nextService = report.findLine(SERVICE, start);
  // `--------- 0.1s was the duration of dumpsys package`.
  const duration = report.find(' was the duration of ', start, nextService);
  // Older releases close the last service with `[dumpsys: 1.2s elapsed]`.
  return duration ?? nextService ?? report.findLine('[dumpsys: ', start);
}

function sectionAt(report: BigText, start: number | undefined, encoding: 'utf8' | 'latin1'): Section | undefined {
  if (start === undefined) return undefined;
  const end = endOf(report, start);
  // Any later title shows that the report goes on. It does not end the section, as a service may print such a line itself.
  const isComplete = end !== undefined || report.findLine('------ ', start) !== undefined;
  return { isComplete, text: () => plainText(report.slice(start, end, encoding)) };
}

interface SearchStart {
  readonly from: number | undefined;
  /** Services come in the order of their names. This is the place of an earlier one, from which the search is tried first. */
  readonly likelyAfter?: number | undefined;
}

/** Where a service's heading is. */
function findService(report: BigText, name: string, { from, likelyAfter }: SearchStart): number | undefined {
  const heading = `${SERVICE}${name}:`;
  const afterEarlier = likelyAfter === undefined ? undefined : report.findLine(heading, likelyAfter);
  return afterEarlier ?? report.findLine(heading, from) ?? report.findLine(`${SERVICE}NORMAL ${name}:`, from);
}

/** Quicker than finding all sections, as it needs no search for where they start and end. */
export function hasService(report: BigText, name: string): boolean {
  return findService(report, name, { from: undefined }) !== undefined;
}

export function sectionsOf(report: BigText): Sections {
  // The logs come first, are most of a report, and can quote anything. So each search starts after them where it can.
  const propertiesAt = report.findLine('------ SYSTEM PROPERTIES');
  const dumpsysAt = report.findLine('------ DUMPSYS (', propertiesAt);

  const packagesAt = findService(report, 'package', { from: dumpsysAt });
  // On API 23 and 24 the settings have no service, and are among the content providers.
  const settingsAt =
    findService(report, 'settings', { from: dumpsysAt, likelyAfter: packagesAt }) ??
    report.find('SECURE SETTINGS (user ', dumpsysAt);
  const usersAt = findService(report, 'user', { from: dumpsysAt, likelyAfter: settingsAt });

  // Users' names apart, all that is read is ASCII, which is many times faster to decode as Latin-1.
  return {
    package: sectionAt(report, packagesAt, 'latin1'),
    user: sectionAt(report, usersAt, 'utf8'),
    settings: sectionAt(report, settingsAt, 'latin1'),
    getprop: sectionAt(report, propertiesAt, 'latin1'),
  };
}
