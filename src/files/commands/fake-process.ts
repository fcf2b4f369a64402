// What the writers of command output have in common.
import { checkString, refuseValue } from '../../core/check.js';

/** The parent of every app's process. */
export const ZYGOTE_PID = 500;

/** A control character, such as a newline, or half of a surrogate pair on its own. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}]/u;

/** Refuses a name that would start a second line, or come back trimmed. */
export function checkProcessName(value: unknown): string {
  const name = checkString(value, 'processName');
  if (name === '' || name !== name.trim() || UNPRINTABLE.test(name)) {
    refuseValue('processName', 'text with no control character and no space at its ends', name);
  }
  return name;
}
