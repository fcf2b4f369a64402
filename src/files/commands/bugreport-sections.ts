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

/** The dump of one system service. */
export function serviceSection(report: BigText, name: string): Section | undefined {
  // The logs come first, and can quote anything.
  const dumpsys = report.findLine('------ DUMPSYS (');
  for (const from of dumpsys < report.length ? [dumpsys, 0] : [0]) {
    for (const title of [`${SERVICE}${name}`, `${SERVICE}NORMAL ${name}`]) {
      const start = report.findLine(`${title}:`, from);
      if (start < report.length) return sectionAt(report, title, start);
    }
  }
  return undefined;
}

export function propertiesSection(report: BigText): Section | undefined {
  const start = report.findLine('------ SYSTEM PROPERTIES');
  return start < report.length ? sectionAt(report, 'SYSTEM PROPERTIES', start) : undefined;
}

/** On API 23 and 24 the settings have no service, and are among the content providers. */
export function settingsSection(report: BigText): Section | undefined {
  const service = serviceSection(report, 'settings');
  if (service !== undefined) return service;
  const start = report.find('SECURE SETTINGS (user ');
  return start < report.length ? sectionAt(report, 'SECURE SETTINGS', start) : undefined;
}
