// Reads each user's legacy ANDROID_ID from `dumpsys settings`. Android never dumps the SSAID table.
import { ANDROID_ID } from '../../settings/records.js';
import type { Line } from '../input/lines.js';
import { refusingTimeout, serviceLinesStarting } from './dump-lines.js';
import { LineTable } from './line-table.js';

type SettingsFact =
  | { readonly kind: 'secure-table'; readonly userId: number }
  | { readonly kind: 'other-table' }
  | { readonly kind: 'android-id'; readonly value: string };

const SECURE_TITLE = /SECURE SETTINGS \(user (\d+)/;
const ANDROID_ID_ROW = /_id:\S+ name:android_id(?: pkg:\S+)? value:([\da-fA-F]+)(?: |$)/;

function readSecureTitle(line: Line): SettingsFact {
  const digits = SECURE_TITLE.exec(line.text)?.[1];
  return { kind: 'secure-table', userId: line.integer(digits, 'the user id') };
}

function readAndroidId({ text }: Line): SettingsFact | undefined {
  const value = ANDROID_ID_ROW.exec(text)?.[1];
  return value === undefined ? undefined : { kind: 'android-id', value };
}

export const SETTINGS_LINES: LineTable<SettingsFact> = new LineTable<SettingsFact>([
  {
    sample: 'SECURE SETTINGS (user 10)',
    start: SECURE_TITLE,
    read: readSecureTitle,
  },
  {
    sample: 'GLOBAL SETTINGS (user 0)',
    start: /(?:GLOBAL|SYSTEM|CONFIG) SETTINGS \(user \d/,
    read: () => ({ kind: 'other-table' }),
  },
  {
    sample: '_id:25 name:android_id pkg:android value:6d34c3f2ad9d7a76 default:6d34c3f2ad9d7a76',
    start: ANDROID_ID_ROW,
    read: readAndroidId,
  },
]);

function addId(ids: Map<number, string>, userId: number, value: string, line: Line): void {
  const earlier = ids.get(userId);
  if (earlier !== undefined && earlier !== value) {
    line.refuse(`user ${userId} has a second ${ANDROID_ID}; a title is lost`);
  }
  ids.set(userId, value);
}

/** Returns each user's legacy ANDROID_ID, keyed by user id. */
export function readLegacyIds(text: string): Map<number, string> {
  const ids = new Map<number, string>();
  const lines = serviceLinesStarting(text, 'settings', SETTINGS_LINES.anyStart);
  // The id of the user whose secure settings are being read, or `undefined` outside a `SECURE SETTINGS` table.
  let userId: number | undefined;
  for (const line of refusingTimeout(lines, 'settings')) {
    const fact = SETTINGS_LINES.recognise(line);
    switch (fact?.kind) {
      case 'secure-table':
        userId = fact.userId;
        break;
      case 'other-table':
        userId = undefined;
        break;
      case 'android-id':
        if (userId !== undefined) addId(ids, userId, fact.value, line);
        break;
    }
  }
  return ids;
}
