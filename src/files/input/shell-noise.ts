// What a terminal and adb put around, or in place of, the output that was wanted.
import { checkOccurrences } from './limits.js';

const NOISE = [
  /^\* daemon /,
  /^adb server (?:is out of date|version .* doesn't match)/,
  /^WARNING: linker: /,
  // The lines that a bug report puts around a section.
  /^-{6,9} .* -{6}$|^-{9} \S+ was the duration of |^-{20,}$|^\[[\w -]+: [\d.]+s elapsed\]$/,
  // Prompts: "$ ls", "generic:/ $", "1|shell@mako:/ #", "me@host dir %", "bash-5.1$", "~ $", "PS C:\>".
  /^[$#%>❯➜λ](?:\s|$)/,
  /^(?!package:)(?:\d+\|)?[\w.-]*:[/~][^$#]*[$#](?:\s|$)/,
  /^(?:\(\S+\) )?(?:\d+\|)?\[?[\w.-]+@[\w.-][^$#%>]*[$#%>](?:\s|$)/,
  /^(?:[~/]\S* ?|\w*sh-[\d.]+|[\w.-]+:\S+ [\w.-]+)[$#](?:\s|$)/,
  /^(?:PS \/|(?:PS )?[A-Z]:\\)[^>]*>/,
];
const ANY_NOISE = new RegExp(NOISE.map(({ source }) => source).join('|'));

/** How a tool's error message starts. */
export const FAILURE: string =
  String.raw`(?:(?:/\S{0,99}/)?(?:adb|adb\.exe|cat|cmd|id|pm|ps|run-as|sh|su)|[Ee]rror|Permission Denial): ` +
  String.raw`|Exception |Security exception|java\.\S{1,99}Exception: `;
const STARTS_AS_FAILURE = new RegExp(`^(?:${FAILURE})`);

/** Enough of a line to tell. It keeps the cost of a huge line down. */
const TELLING_LENGTH = 400;

/** On a terminal, `grep` colours its matches and `ps` its heading. */
export function withoutColours(text: string): string {
  if (!text.includes('\x1b')) return text;
  checkOccurrences(text, '\x1b', 'colour codes');
  return text.replace(/\x1b\[[\d;]{0,20}[mK]/g, '');
}

/** Whether a trimmed line is blank, a prompt, or adb talking about itself. */
export function isNoise(line: string): boolean {
  return line === '' || ANY_NOISE.test(line.slice(0, TELLING_LENGTH));
}

/** The reason to give, if a trimmed line is a tool's error message. `following` is the text from that line on. */
export function failureIn(line: string, following: string): string | undefined {
  if (!STARTS_AS_FAILURE.test(line)) return undefined;
  const message = following
    .slice(0, TELLING_LENGTH)
    .split(/[\r\n]+/, 2)
    .join(' ')
    .trim();
  const user = /(?:permission to access|asks to run as) user (-?\d+)/.exec(message)?.[1];
  const advice =
    user === undefined ? '' : `; user ${user} is out of the caller's reach, so run the command with \`--user 0\``;
  return `the command failed with "${message}"${advice}`;
}
