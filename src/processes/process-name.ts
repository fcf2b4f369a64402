// Models ComponentParseUtils.buildProcessName, which reads `android:process` in a manifest.
import { checkString, refuseValue } from '../core/check.js';

/** A process name, such as `:sync` or `org.demo.shared`. It has no spaces or control characters, and no final colon. */
const PROCESS_NAME = /^[^\s\p{Cc}\p{Cs}]+(?<!:)$/u;

export function isProcessName(text: string): boolean {
  return PROCESS_NAME.test(text);
}

/**
 * Returns the full name of a process. A name that starts with a colon is appended to the package name, and any other
 * name is used unchanged. The default is the package name.
 */
export function processNameOf(packageName: string, option: unknown): string {
  if (option === undefined) return packageName;
  const given = checkString(option, 'processName');
  const name = given.startsWith(':') ? packageName + given : given;
  if (!isProcessName(name)) refuseValue('processName', 'one word, such as ":sync" or "org.demo.shared"', given);
  return name;
}
