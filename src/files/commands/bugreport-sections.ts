// Finds the sections of a bug report, as dumpstate lays them out. Only these are ever decoded.
import type { BigText } from '../input/big-text.js';
import { plainText } from '../input/lines.js';
import { SERVICE } from './dump-lines.js';

export interface Section {
  /** False if the report ends within it. */
  readonly isComplete: boolean;
  text(): string;
}

/** A section ends at the next service or a line that says how long it took. Any other title shows only that it is whole. */
function sectionAt(report: BigText, start: number, encoding: 'utf8' | 'latin1'): Section | undefined {
  if (start === report.length) return undefined;
  let end = report.find(' was the duration of ', start, report.findLine(SERVICE, start));
  if (end === report.length) end = report.findLine('[dumpsys: ', start);
  const isComplete = end < report.length || report.findLine('------ ', start) < end;
  return { isComplete, text: () => plainText(report.slice(start, end, encoding)) };
}

export function sectionsOf(report: BigText): Record<'package' | 'user' | 'settings' | 'getprop', Section | undefined> {
  // The logs come first, are most of a report, and can quote anything. So each search starts after them where it can.
  const properties = report.findLine('------ SYSTEM PROPERTIES');
  const dumpsys = report.findLine('------ DUMPSYS (', properties < report.length ? properties : 0);
  const from = dumpsys < report.length ? dumpsys : 0;
  // Services come in the order of their names, so a search first goes on from the last one that was found.
  let last = from;
  const service = (name: string): number => {
    for (const [priority, start] of [
      ['', last],
      ['', from],
      ['NORMAL ', from],
    ] as const) {
      const at = report.findLine(`${SERVICE}${priority}${name}:`, start);
      if (at < report.length) return (last = at);
    }
    return report.length;
  };
  const [packages, settings, user] = [service('package'), service('settings'), service('user')];
  // Users' names apart, all that is read is ASCII, and decoding it as such is many times faster.
  return {
    package: sectionAt(report, packages, 'latin1'),
    user: sectionAt(report, user, 'utf8'),
    // On API 23 and 24 the settings have no service, and are among the content providers.
    settings: sectionAt(
      report,
      settings < report.length ? settings : report.find('SECURE SETTINGS (user ', from),
      'latin1',
    ),
    getprop: sectionAt(report, properties, 'latin1'),
  };
}
