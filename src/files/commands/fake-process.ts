// Constants and checks shared by the functions that format `ps` output and `/proc/PID/status`.
import { checkString, refuseValue } from '../../core/check.js';

/** The pid that is printed for the zygote, which is the parent of every app's process. */
export const ZYGOTE_PID = 500;

/** The kernel truncates the name of a process or a thread to this many bytes. */
export const KERNEL_NAME_LENGTH = 15;

/** Matches a control character (such as a newline), a Unicode line or paragraph separator, or a lone surrogate. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Cs}]/u;

/**
 * Returns the process name if it can be printed and then parsed back. Throws if the name is empty, starts or ends with
 * white space, or contains an unprintable character such as a newline.
 */
export function checkProcessName(value: unknown): string {
  const name = checkString(value, 'processName');
  if (name === '' || name !== name.trim() || UNPRINTABLE.test(name)) {
    refuseValue('processName', 'text with no control character and no space at its ends', name);
  }
  return name;
}
