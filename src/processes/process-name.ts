// Models ComponentParseUtils.buildProcessName, which reads `android:process` in a manifest.
import { checkString, refuseValue } from '../core/check.js';

/** One word with no control character, which does not end in a colon: `:sync` or `org.demo.shared`. */
const PROCESS_NAME = /^[^\s\p{Cc}\p{Cs}]+(?<!:)$/u;

export function isProcessName(text: string): boolean {
  return PROCESS_NAME.test(text);
}

/** A name that starts with a colon is added to the package's name, and any other stands alone. */
export function processNameOf(packageName: string, option: unknown): string {
  if (option === undefined) return packageName;
  const given = checkString(option, 'processName');
  const name = given.startsWith(':') ? packageName + given : given;
  if (!isProcessName(name)) refuseValue('processName', 'one word, such as ":sync" or "org.demo.shared"', given);
  return name;
}
