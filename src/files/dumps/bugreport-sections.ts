// Finds the needed sections in a bug report, which Android's dumpstate writes. The rest is never decoded.
import type { BigText } from '../input/big-text.js';
import { plainText } from '../input/lines.js';
import { SERVICE } from './dump-lines.js';

export interface Section {
  /** False if the bug report is cut off in the middle of this section. */
  readonly isComplete: boolean;
  text(): string;
}

/** The sections of a bug report that are read. A section that the report lacks is `undefined`. */
export interface Sections {
  readonly package: Section | undefined;
  readonly user: Section | undefined;
  readonly settings: Section | undefined;
  readonly getprop: Section | undefined;
}

/**
 * Returns the offset at which a section ends, or `undefined` if no end is found. The end is the line that states how
 * long the section took. If there is no such line, it is the heading of the next service.
 */
function endOf(report: BigText, start: number): number | undefined {
  const nextService = report.findLine(SERVICE, start);
  // Finds a line such as `--------- 0.1s was the duration of dumpsys package`.
  const duration = report.find(' was the duration of ', start, nextService);
  // Older releases close the last service with `[dumpsys: 1.2s elapsed]`.
  return duration ?? nextService ?? report.findLine('[dumpsys: ', start);
}

function sectionAt(report: BigText, start: number | undefined, encoding: 'utf8' | 'latin1'): Section | undefined {
  if (start === undefined) return undefined;
  const end = endOf(report, start);
  // The section is complete if its end was found, or if a `------ TITLE ------` line comes later in the report. `endOf`
  // does not stop at such a line, because a service may print one within its own output.
  const isComplete = end !== undefined || report.findLine('------ ', start) !== undefined;
  return { isComplete, text: () => plainText(report.slice(start, end, encoding)) };
}

interface SearchStart {
  readonly from: number | undefined;
  /**
   * A hint that saves time: the search tries this offset first, and falls back to `from` if it finds nothing. A report
   * lists its services alphabetically, so to find `settings`, pass the offset of `package`.
   */
  readonly likelyAfter?: number | undefined;
}

/** Returns the offset of the heading `DUMP OF SERVICE <name>:`. */
function findService(report: BigText, name: string, { from, likelyAfter }: SearchStart): number | undefined {
  const heading = `${SERVICE}${name}:`;
  const afterEarlier = likelyAfter === undefined ? undefined : report.findLine(heading, likelyAfter);
  return afterEarlier ?? report.findLine(heading, from) ?? report.findLine(`${SERVICE}NORMAL ${name}:`, from);
}

/**
 * Whether the report contains a dump of the service. This is faster than `sectionsOf`, because it does not search for
 * the start and end of each section.
 */
export function hasService(report: BigText, name: string): boolean {
  return findService(report, name, { from: undefined }) !== undefined;
}

export function sectionsOf(report: BigText): Sections {
  // Find two titles that come after the logs, so that the searches below can skip the logs. The logs come first, make
  // up most of a report, and can contain text that looks like a heading. If a title is missing, a search that would
  // start there starts at the top.
  const propertiesAt = report.findLine('------ SYSTEM PROPERTIES');
  const dumpsysAt = report.findLine('------ DUMPSYS (', propertiesAt);

  const packagesAt = findService(report, 'package', { from: dumpsysAt });
  // API 23 and 24 have no `settings` service. Their settings appear in the dump of the content providers.
  const settingsAt =
    findService(report, 'settings', { from: dumpsysAt, likelyAfter: packagesAt }) ??
    report.find('SECURE SETTINGS (user ', dumpsysAt);
  const usersAt = findService(report, 'user', { from: dumpsysAt, likelyAfter: settingsAt });

  // Only the names of users need UTF-8. Every other value that is read is ASCII, so the other sections are decoded as
  // Latin-1, which is many times faster.
  return {
    package: sectionAt(report, packagesAt, 'latin1'),
    user: sectionAt(report, usersAt, 'utf8'),
    settings: sectionAt(report, settingsAt, 'latin1'),
    getprop: sectionAt(report, propertiesAt, 'latin1'),
  };
}
