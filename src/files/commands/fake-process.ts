// What the writers of command output have in common.
import { checkString, refuseValue } from '../../core/check.js';

/** The parent of every app's process. */
export const ZYGOTE_PID = 500;

/** The most bytes that the kernel keeps of the name of a process or a thread. */
export const KERNEL_NAME_LENGTH = 15;

/** A control character, such as a newline, a separator of lines or paragraphs, or half of a surrogate pair on its own. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Cs}]/u;

/** Refuses a name that would start a second line, or come back trimmed. */
export function checkProcessName(value: unknown): string {
  const name = checkString(value, 'processName');
  if (name === '' || name !== name.trim() || UNPRINTABLE.test(name)) {
    refuseValue('processName', 'text with no control character and no space at its ends', name);
  }
  return name;
}
