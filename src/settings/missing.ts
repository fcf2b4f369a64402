// The errors for a value that is missing from a loaded device's files or dumps. Each says where to get the value.
import { AndroidError } from '../core/android-error.js';
import type { Origin } from '../core/origin.js';
import { settingsPath } from './records.js';
import { settingsRules } from './rules.js';

const ADB_OUTPUT = 'the output of dumpsys and pm';

function refuse(what: string, advice: string): never {
  throw new AndroidError('MISSING_DATA', `${what} is not known: ${advice}, or pass a seed for made-up values`);
}

/** Throws `MISSING_DATA` for the value that `what` describes. `file` is the file in which Android stores that value. */
export function refuseMissing(what: string, file: string, origin: Origin): never {
  if (origin === 'files') refuse(what, `it belongs in ${file}. Load that`);
  const source = origin === 'adb' ? ADB_OUTPUT : 'the bug report';
  refuse(what, `${source} does not hold it. With root, pull /data/system and pass it to loadDevice`);
}

/**
 * Throws `MISSING_DATA` for a legacy id. The advice differs from that of `refuseMissing`, because a legacy id, unlike a
 * user key, can be read without root.
 */
export function refuseMissingLegacyId(userId: number, origin: Origin, apiLevel: number): never {
  const what = `the android_id of user ${userId}`;
  if (!settingsRules(apiLevel).reportsLegacyId) {
    refuse(
      what,
      'before API 23 it is in settings.db, which is not read. Run `adb shell settings get secure android_id`',
    );
  }
  if (origin === 'files') refuseMissing(what, settingsPath(userId, 'secure'), origin);

  const source = origin === 'adb' ? ADB_OUTPUT : 'this bug report';
  refuse(what, `${source} does not hold it. A full bug report does, and needs no root: pass one to loadDevice`);
}
