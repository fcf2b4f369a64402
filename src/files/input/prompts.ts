// Tells a shell's prompt from output, in text that was copied from a terminal.

/** How many characters of a line are searched for a prompt or a remark. The limit keeps a huge line cheap. */
export const SEARCHED_LENGTH = 400;

/** What Python and conda put before any prompt: `(.venv) ` or `(base) `. */
const ENVIRONMENTS = String.raw`(?:\([^()]+\) ?){0,3}`;

const PROMPTS = [
  // "$ ls"
  /[$#%>❯➜λ](?:\s|$)/,
  // "generic:/ $", but not a row of pm's, such as "package:/data/app/..."
  /(?!package:)(?:\d+\|)?[\w.-]*:[/~][^$#]*[$#](?:\s|$)/,
  // "1|shell@mako:/ #", "me@host dir %"
  /(?:\d+\|)?\[?[\w.-]+@[\w.-][^$#%>]*[$#%>❯](?:\s|$)/,
  // "~ $", "~/work>", "~/work ❯", "bash-5.1$", "host:dir me$"
  /(?:[~/]\S* ?|-?\w*sh-[\d.]+|[\w.-]+:\S+ [\w.-]+)[$#](?:\s|$)|~\S* ?[%>❯](?:\s|$)/,
  // "PS /home/me>", "PS C:\>", "PS>", "C:\>"
  /(?:PS [/\\]|(?:PS )?[A-Za-z]:\\)[^>]*>|PS ?>/,
  // Both lines of Kali's and of others with a frame: "┌──(kali㉿kali)-[~]", "└─$ ls"
  /[┌└╭╰]─/,
];

/** The start of a line that has a prompt. An environment can also have a line to itself, as in Git Bash: `(.venv)`. */
export const PROMPT: RegExp = new RegExp(
  `^${ENVIRONMENTS}(?:${PROMPTS.map(({ source }) => source).join('|')})|^\\((?:base|\\.?v?env)\\)$`,
);

/** Starship, Pure and Cmder put the folder on a line of its own, and start the next with one of these. */
const LOWER_LINE_SIGNS = ['❯', '➜', 'λ'];
/** That next line, from the end of the upper one on: `\n❯ ls`. */
const LOWER_LINE = new RegExp(String.raw`^\r*\n?${ENVIRONMENTS}(?:\S{1,3} )?[${LOWER_LINE_SIGNS.join('')}](?:\s|$)`);
/** The environments of Git Bash, which it names in its upper line: `me@host MINGW64 ~/work (main)`. */
const GIT_BASH_NAMES = ['MINGW', 'MSYS', 'UCRT64', 'CLANG'];
/** A Windows user's name can have spaces. A number among its words is a pid, in a row of `ps` that the prompt is joined to. */
const GIT_BASH_LINE = new RegExp(
  String.raw`^${ENVIRONMENTS}[^\s@:=<]+(?: (?!\d+ )[^\s@]+){0,2}@[\w.-]+ (?:${GIT_BASH_NAMES.join('|')})\w* [~/]`,
);
/** `~/work`, `C:\work`, or `work on main via v20.1.0 took 3s`. */
const PLAINLY_UPPER_LINE = /^(?:~(?:[/\\ ]|$)|[A-Z]:\\|[^\s:=<{]+ (?:on|in|is|via|took) )/;
/** Every row of output has punctuation in its first word, as `package:a.b` has, or a number, as `root 1 init` has. */
const ROW_OF_OUTPUT = /^\S*[:=<>{}]|(?:^|\s)\d+(?:\s|$)/;
/** The text before a line that is the first, or follows a blank one. */
const AFTER_BLANK_LINE = /^\s*$|\n\s*\n$|\r\r$/;

/** One search of the whole text spares most output a look at each line for such a prompt. */
export function mayHaveTwoLinePrompts(text: string): boolean {
  if (LOWER_LINE_SIGNS.some((sign) => text.includes(sign))) return true;
  return text.includes('@') && GIT_BASH_NAMES.some((name) => text.includes(name));
}

/**
 * Whether a trimmed line is the upper one of a prompt of two lines. That may be a folder's bare name, which is known by
 * the blank line that those shells put above it. `before` and `after` are the text around the line.
 */
export function isUpperLineOfPrompt(line: string, before: string, after: string): boolean {
  const start = line.slice(0, SEARCHED_LENGTH);
  if (GIT_BASH_LINE.test(start)) return true;
  if (!LOWER_LINE.test(after.slice(0, SEARCHED_LENGTH))) return false;
  if (PLAINLY_UPPER_LINE.test(start)) return true;
  return !ROW_OF_OUTPUT.test(start) && AFTER_BLANK_LINE.test(before.slice(-SEARCHED_LENGTH));
}

/** Punctuation and white space at the start of a text, such as the further quote marks in `>> package:a.b`. */
const LEADING_PUNCTUATION = /^\W+/;

/** The rest of a trimmed line after its prompts. The `> ` of a quoted message counts as a prompt, and may repeat. */
export function textAfterPrompts(line: string): string {
  let rest = line.slice(0, SEARCHED_LENGTH);
  for (;;) {
    const prefix = PROMPT.exec(rest) ?? LEADING_PUNCTUATION.exec(rest);
    if (prefix === null) return rest;
    rest = rest.slice(prefix[0].length);
  }
}
