import { ANDROID_ID } from '../../settings/records.js';
import { FormatError } from '../input/format-error.js';
import type { Line } from '../input/lines.js';
import { isTimeout } from '../input/shell-noise.js';

const ROW = new RegExp(String.raw`^_id:\S+ name:${ANDROID_ID}(?: pkg:\S+)? value:([\da-fA-F]+)(?: |$)`);

/** Each user's legacy ANDROID_ID, from `dumpsys settings`. Android never dumps the SSAID table. */
export function readLegacyIds(lines: Iterable<Line>): Map<number, string> {
  const ids = new Map<number, string>();
  let userId: number | undefined;
  for (const line of lines) {
    if (isTimeout(line.text)) throw new FormatError('the dump is cut short: it timed out', { line: line.number });
    const [, table, digits] = /^([A-Z]+) SETTINGS \(user (\d+)/.exec(line.text) ?? [];
    if (table !== undefined) userId = table === 'SECURE' ? line.integer(digits, 'the user id') : undefined;
    const value = ROW.exec(line.text)?.[1];
    if (userId !== undefined && value !== undefined && !ids.has(userId)) ids.set(userId, value);
  }
  return ids;
}
