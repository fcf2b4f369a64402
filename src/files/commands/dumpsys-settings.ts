import { ANDROID_ID } from '../../settings/records.js';
import { dumpLines } from './dump-lines.js';

const TITLE = String.raw`(GLOBAL|SECURE|SYSTEM|CONFIG) SETTINGS \(user (\d+)`;
const ROW = String.raw`_id:\S+ name:${ANDROID_ID}(?: pkg:\S+)? value:([\da-fA-F]+)(?: |$)`;

/** Each user's legacy ANDROID_ID, from `dumpsys settings`. Android never dumps the SSAID table. */
export function readLegacyIds(text: string): Map<number, string> {
  const ids = new Map<number, string>();
  const known = new RegExp(`${TITLE}|${ROW}`);
  let userId: number | undefined;
  for (const line of dumpLines(text, 'settings', known.source)) {
    const [, table, digits, value] = known.exec(line.text) ?? [];
    if (table !== undefined) userId = table === 'SECURE' ? line.integer(digits, 'the user id') : undefined;
    if (userId === undefined || value === undefined) continue;
    if ((ids.get(userId) ?? value) !== value) line.refuse(`user ${userId} has a second ${ANDROID_ID}; a title is lost`);
    ids.set(userId, value);
  }
  return ids;
}
