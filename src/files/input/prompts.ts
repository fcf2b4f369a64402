// Distinguishes shell prompts from command output, in text that was copied from a terminal.

/**
 * Only this many characters of a line are searched for a prompt or a message from adb, so that a huge line cannot slow
 * the parser down.
 */
export const SEARCHED_LENGTH = 400;

/** Matches the environment names that Python and conda put before a prompt, such as `(.venv) ` or `(base) `. */
const ENVIRONMENTS = String.raw`(?:\([^()]+\) ?){0,3}`;

const PROMPTS = [
  // A bare prompt sign, as in "$ ls"
  /[$#%>❯➜λ](?:\s|$)/,
  // Android's shell prompt, such as "generic:/ $", but not a `pm` row such as "package:/data/app/..."
  /(?!package:)(?:\d+\|)?[\w.-]*:[/~][^$#]*[$#](?:\s|$)/,
  // A prompt with a user and a host: "1|shell@mako:/ #", "me@host dir %"
  /(?:\d+\|)?\[?[\w.-]+@[\w.-][^$#%>]*[$#%>❯](?:\s|$)/,
  // A prompt with a folder or the shell's name: "~ $", "~/work>", "~/work ❯", "bash-5.1$", "host:dir me$"
  /(?:[~/]\S* ?|-?\w*sh-[\d.]+|[\w.-]+:\S+ [\w.-]+)[$#](?:\s|$)|~\S* ?[%>❯](?:\s|$)/,
  // A prompt of PowerShell or cmd.exe: "PS /home/me>", "PS C:\>", "PS>", "C:\>"
  /(?:PS [/\\]|(?:PS )?[A-Za-z]:\\)[^>]*>|PS ?>/,
  // Either line of a prompt drawn with a frame, as in Kali Linux: "┌──(kali㉿kali)-[~]", "└─$ ls"
  /[┌└╭╰]─/,
];

/**
 * Matches a prompt at the start of a line. It also matches a line that has only the name of a Python environment, such
 * as `(.venv)`, which Git Bash prints above its prompt.
 */
export const PROMPT: RegExp = new RegExp(
  `^${ENVIRONMENTS}(?:${PROMPTS.map(({ source }) => source).join('|')})|^\\((?:base|\\.?v?env)\\)$`,
);

/**
 * The signs that start the lower line of a two-line prompt in Starship, Pure and Cmder. The upper line shows the
 * current folder.
 */
const LOWER_LINE_SIGNS = ['❯', '➜', 'λ'];
/** Matches the lower line of a two-line prompt, including the line break before it, as in `\n❯ ls`. */
const LOWER_LINE = new RegExp(String.raw`^\r*\n?${ENVIRONMENTS}(?:\S{1,3} )?[${LOWER_LINE_SIGNS.join('')}](?:\s|$)`);
/** The environment names that Git Bash shows in the upper line of its prompt: `me@host MINGW64 ~/work (main)`. */
const GIT_BASH_NAMES = ['MINGW', 'MSYS', 'UCRT64', 'CLANG'];
/**
 * Matches the upper line of Git Bash's prompt, such as `Jo Doe@host MINGW64 ~/work`. The Windows user name before the
 * `@` can contain spaces.
 *
 * It does not match `root 1 initme@host MINGW64 ~`. That is the `ps` row `root 1 init`, which lacks its line break and
 * so runs into the prompt. To tell the two apart, the pattern rejects a user name with a number (here the pid) between
 * its words.
 */
const GIT_BASH_LINE = new RegExp(
  String.raw`^${ENVIRONMENTS}[^\s@:=<]+(?: (?!\d+ )[^\s@]+){0,2}@[\w.-]+ (?:${GIT_BASH_NAMES.join('|')})\w* [~/]`,
);
/**
 * Matches text that is clearly the upper line of a two-line prompt: `~/work`, `C:\work`, or
 * `work on main via v20.1.0 took 3s`.
 */
const PLAINLY_UPPER_LINE = /^(?:~(?:[/\\ ]|$)|[A-Z]:\\|[^\s:=<{]+ (?:on|in|is|via|took) )/;
/**
 * Matches text that could be a row of command output. Every such row has either punctuation in its first word
 * (`package:a.b`) or a word that is a number (`root 1 init`).
 */
const ROW_OF_OUTPUT = /^\S*[:=<>{}]|(?:^|\s)\d+(?:\s|$)/;
/** Tests whether a line is the first in the input or follows a blank line. Apply it to the text before the line. */
const AFTER_BLANK_LINE = /^\s*$|\n\s*\n$|\r\r$/;

/**
 * Whether the text might contain a two-line prompt. This quick test is false for most output, and then the slower check
 * of each line is skipped.
 */
export function mayHaveTwoLinePrompts(text: string): boolean {
  if (LOWER_LINE_SIGNS.some((sign) => text.includes(sign))) return true;
  return text.includes('@') && GIT_BASH_NAMES.some((name) => text.includes(name));
}

/**
 * Whether a trimmed line is the upper line of a two-line prompt, such as `~/work` above `❯ ls`. `before` and `after`
 * are the text around the line.
 *
 * A bare folder name such as `work` could also be output. It counts as a prompt only if it starts the input or follows
 * a blank line, because the shell prints a blank line above its prompt.
 */
export function isUpperLineOfPrompt(line: string, before: string, after: string): boolean {
  const start = line.slice(0, SEARCHED_LENGTH);
  if (GIT_BASH_LINE.test(start)) return true;
  if (!LOWER_LINE.test(after.slice(0, SEARCHED_LENGTH))) return false;
  if (PLAINLY_UPPER_LINE.test(start)) return true;
  return !ROW_OF_OUTPUT.test(start) && AFTER_BLANK_LINE.test(before.slice(-SEARCHED_LENGTH));
}

/** Matches punctuation and white space at the start of a text, such as the repeated `>` in `>> package:a.b`. */
const LEADING_PUNCTUATION = /^\W+/;

/**
 * Strips the prompts and punctuation from the start of a trimmed line: `> $ package:a.b` becomes `package:a.b`. Only
 * the first `SEARCHED_LENGTH` characters of the line are used.
 */
export function textAfterPrompts(line: string): string {
  let rest = line.slice(0, SEARCHED_LENGTH);
  for (;;) {
    const prefix = PROMPT.exec(rest) ?? LEADING_PUNCTUATION.exec(rest);
    if (prefix === null) return rest;
    rest = rest.slice(prefix[0].length);
  }
}
