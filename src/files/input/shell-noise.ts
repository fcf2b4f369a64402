// What a terminal and adb put around, or in place of, the output that was wanted.
import { checkOccurrences } from './limits.js';
import { PROMPT, SEARCHED_LENGTH } from './prompts.js';

const ADB_REMARKS = [
  // * daemon started successfully
  /^\* daemon /,
  // adb server version (40) doesn't match this client (41); killing...
  /^adb server (?:is out of date|version .* doesn't match)/,
  // WARNING: linker: libdvm.so has text relocations.
  /^WARNING: linker: /,
];

/** The lines that a bug report puts around a section. */
const SECTION_BORDERS = [
  // ------ SYSTEM PROPERTIES (getprop) ------
  /^-{6,9} .* -{6}$/,
  // --------- 0.012s was the duration of dumpsys user
  /^-{9} \S+ was the duration of /,
  // A row of dashes alone.
  /^-{20,}$/,
  // [dumpsys: 12.3s elapsed]
  /^\[[\w -]+: [\d.]+s elapsed\]$/,
];

const NOISE = [...ADB_REMARKS, ...SECTION_BORDERS, PROMPT];
const ANY_NOISE = new RegExp(NOISE.map(({ source }) => source).join('|'));

/** How a tool's error message starts, such as `/system/bin/sh: `, `Error: ` or `java.lang.SecurityException: `. */
export const FAILURE: string =
  String.raw`(?:(?:/\S{0,99}/)?(?:adb|adb\.exe|cat|cmd|id|pm|ps|run-as|sh|su)|[Ee]rror|Permission Denial): ` +
  String.raw`|Exception |Security exception|java\.\S{1,99}Exception: `;
const STARTS_AS_FAILURE = new RegExp(`^(?:${FAILURE})`);

/** Such as `Shell does not have permission to access user 10`. It captures the user's id. */
const USER_OUT_OF_REACH = /(?:permission to access|asks to run as) user (-?\d+)/;

/** Such as `\x1b[01;31m` or `\x1b[K`. */
const COLOUR_CODES = /\x1b\[[\d;]{0,20}[mK]/g;

/** On a terminal, `grep` colours its matches and `ps` its heading. */
export function withoutColours(text: string): string {
  if (!text.includes('\x1b')) return text;
  checkOccurrences(text, '\x1b', 'colour codes');
  return text.replace(COLOUR_CODES, '');
}

/** Whether a trimmed line is blank, a prompt, or adb talking about itself. */
export function isNoise(line: string): boolean {
  return line === '' || ANY_NOISE.test(line.slice(0, SEARCHED_LENGTH));
}

/** The reason to give, if a trimmed line is a tool's error message. `following` is the text from that line on. */
export function failureIn(line: string, following: string): string | undefined {
  if (!STARTS_AS_FAILURE.test(line)) return undefined;

  const firstTwoLines = following.slice(0, SEARCHED_LENGTH).split(/[\r\n]+/, 2);
  const message = firstTwoLines.join(' ').trim();
  const reason = `the command failed with "${message}"`;

  const userId = USER_OUT_OF_REACH.exec(message)?.[1];
  if (userId === undefined) return reason;
  return `${reason}; user ${userId} is out of the caller's reach, so run the command with \`--user 0\``;
}
