// Finds the sections of a bug report, as dumpstate lays them out. Only these are ever decoded.
import type { BigText } from '../input/big-text.js';
import { plainText } from '../input/lines.js';
import { SERVICE } from './dump-lines.js';

/** It is not complete if the report ends within it. */
export type Section = { readonly isComplete: boolean; text(): string } | undefined;

/**
 * A section ends at the next service or a line that says how long it took. Any other title shows only that it is whole.
 * Users' names apart, all that is read is ASCII, which is many times faster to decode as Latin-1.
 */
function sectionAt(report: BigText, start: number | undefined, encoding: 'utf8' | 'latin1' = 'latin1'): Section {
  if (start === undefined) return undefined;
  const next = report.findLine(SERVICE, start);
  const end = report.find(' was the duration of ', start, next) ?? next ?? report.findLine('[dumpsys: ', start);
  const isComplete = (end ?? report.findLine('------ ', start)) !== undefined;
  return { isComplete, text: () => plainText(report.slice(start, end, encoding)) };
}

export function sectionsOf(report: BigText): Record<'package' | 'user' | 'settings' | 'getprop', Section> {
  // The logs come first, are most of a report, and can quote anything. So each search starts after them where it can.
  const properties = report.findLine('------ SYSTEM PROPERTIES');
  const from = report.findLine('------ DUMPSYS (', properties);
  const heading = (title: string, start = from): number | undefined => report.findLine(`${SERVICE}${title}:`, start);
  // Services come in the order of their names, so a search first goes on from the one before.
  const service = (name: string, before?: number): number | undefined =>
    (before && heading(name, before)) ?? heading(name) ?? heading(`NORMAL ${name}`);
  const packages = service('package');
  // On API 23 and 24 the settings have no service, and are among the content providers.
  const settings = service('settings', packages) ?? report.find('SECURE SETTINGS (user ', from);
  return {
    package: sectionAt(report, packages),
    user: sectionAt(report, service('user', settings), 'utf8'),
    settings: sectionAt(report, settings),
    getprop: sectionAt(report, properties),
  };
}
