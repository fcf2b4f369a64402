// Finds the sections of a bug report, as dumpstate lays them out. Only these are ever decoded.
import type { BigText } from '../input/big-text.js';
import { type Line, linesOf } from '../input/lines.js';

export interface Section {
  readonly title: string;
  /** False if the report ends within it. */
  readonly isComplete: boolean;
  lines(): Generator<Line>;
}

const SERVICE = 'DUMP OF SERVICE ';
/** How the next section's title starts, and the lines that say how long a section or a service took. */
const ENDINGS = ['------ ', '--------- ', '[dumpsys: '];

function sectionAt(report: BigText, title: string, start: number): Section {
  const end = ENDINGS.reduce((until, ending) => report.findLine(ending, start, until), report.findLine(SERVICE, start));
  return { title, isComplete: end < report.length, lines: () => linesOf(report.slice(start, end)) };
}

export interface Sections {
  readonly package: Section | undefined;
  readonly user: Section | undefined;
  readonly settings: Section | undefined;
  readonly properties: Section | undefined;
}

export function sectionsOf(report: BigText): Sections {
  const at = (title: string, start: number): Section | undefined =>
    start < report.length ? sectionAt(report, title, start) : undefined;
  const titled = (title: string, from: number): Section | undefined => at(title, report.findLine(`${title}:`, from));
  // The logs come first, are most of a report, and can quote anything. So each search starts after them where it can.
  const properties = report.findLine('------ SYSTEM PROPERTIES');
  const dumpsys = report.findLine('------ DUMPSYS (', properties < report.length ? properties : 0);
  const from = dumpsys < report.length ? dumpsys : 0;
  const service = (name: string): Section | undefined =>
    titled(`${SERVICE}${name}`, from) ?? titled(`${SERVICE}NORMAL ${name}`, from);
  return {
    package: service('package'),
    user: service('user'),
    // On API 23 and 24 the settings have no service, and are among the content providers.
    settings: service('settings') ?? at('SECURE SETTINGS', report.find('SECURE SETTINGS (user ', from)),
    properties: at('SYSTEM PROPERTIES', properties),
  };
}
