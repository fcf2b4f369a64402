// Recognises text that is not part of a command's output: prompts, colour codes, adb's messages and tools' errors.
import { checkOccurrences } from './limits.js';
import { PROMPT, SEARCHED_LENGTH } from './prompts.js';

const ADB_REMARKS = [
  // Example: "* daemon started successfully"
  /^\* daemon /,
  // Example: "adb server version (40) doesn't match this client (41); killing..."
  /^adb server (?:is out of date|version .* doesn't match)/,
  // Example: "WARNING: linker: libdvm.so has text relocations."
  /^WARNING: linker: /,
];

/** The lines that a bug report puts around a section. */
const SECTION_BORDERS = [
  // A section's title: "------ SYSTEM PROPERTIES (getprop) ------"
  /^-{6,9} .* -{6}$/,
  // A section's last line: "--------- 0.012s was the duration of dumpsys user"
  /^-{9} \S+ was the duration of /,
  // A row of dashes alone.
  /^-{20,}$/,
  // A section's last line in older releases: "[dumpsys: 12.3s elapsed]"
  /^\[[\w -]+: [\d.]+s elapsed\]$/,
];

const NOISE = [...ADB_REMARKS, ...SECTION_BORDERS, PROMPT];
const ANY_NOISE = new RegExp(NOISE.map(({ source }) => source).join('|'));

/** How a tool's error message starts, such as `/system/bin/sh: `, `Error: ` or `java.lang.SecurityException: `. */
export const FAILURE: string =
  String.raw`(?:(?:/\S{0,99}/)?(?:adb|adb\.exe|cat|cmd|id|pm|ps|run-as|sh|su)|[Ee]rror|Permission Denial): ` +
  String.raw`|Exception |Security exception|java\.\S{1,99}Exception: `;
const STARTS_AS_FAILURE = new RegExp(`^(?:${FAILURE})`);

/** Matches an error such as `Shell does not have permission to access user 10`, and captures the user id. */
const USER_OUT_OF_REACH = /(?:permission to access|asks to run as) user (-?\d+)/;

/** Matches ANSI colour codes, such as `\x1b[01;31m` or `\x1b[K`. */
const COLOUR_CODES = /\x1b\[[\d;]{0,20}[mK]/g;

/** Removes ANSI colour codes. On a terminal, `grep` colours its matches and `ps` colours its heading. */
export function withoutColours(text: string): string {
  if (!text.includes('\x1b')) return text;
  checkOccurrences(text, '\x1b', 'colour codes');
  return text.replace(COLOUR_CODES, '');
}

/** Whether a trimmed line is blank, a prompt, a status message from adb, or the border of a bug report's section. */
export function isNoise(line: string): boolean {
  return line === '' || ANY_NOISE.test(line.slice(0, SEARCHED_LENGTH));
}

/**
 * Checks whether a trimmed line is a tool's error message, such as `adb: device offline`. If so, returns the text for a
 * `FormatError`, which quotes this line and the next. `following` is the input from the start of this line onward.
 */
export function failureIn(line: string, following: string): string | undefined {
  if (!STARTS_AS_FAILURE.test(line)) return undefined;

  const firstTwoLines = following.slice(0, SEARCHED_LENGTH).split(/[\r\n]+/, 2);
  const message = firstTwoLines.join(' ').trim();
  const reason = `the command failed with "${message}"`;

  const userId = USER_OUT_OF_REACH.exec(message)?.[1];
  if (userId === undefined) return reason;
  return `${reason}; user ${userId} is out of the caller's reach, so run the command with \`--user 0\``;
}
