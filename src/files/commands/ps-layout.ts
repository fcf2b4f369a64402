// Builds a regular expression for the rows of `ps` from its heading line. Splitting rows at spaces would not work: some
// columns can be blank, names can contain spaces, and toolbox (the `ps` of old releases) prints a column that has no
// heading.
import type { Line } from '../input/lines.js';

export interface PsLayout {
  /**
   * Matches a row. It has the named groups `user`, `pid` and `name`, plus `ppid` and `context` if those columns exist.
   */
  readonly row: RegExp;
  readonly isToolbox: boolean;
}

/** Column patterns that override the default ones, keyed by column heading. */
type Overrides = Readonly<Record<string, string>>;

/** A whole number, such as `951`. */
const NUMBER = String.raw`\d+`;
/** A memory size, such as `524288` or `1.2G`. */
const SIZE = String.raw`-?\d[\d.]*[KMGTkmgt]?`;
/** A process state, such as `S` for sleeping. */
const STATE = '[A-Za-z?]';
const WORD = String.raw`\S+`;
/**
 * Matches a one-word name such as `org.demo`, or a kernel thread's name such as `[irq/7 wake]`. A kernel thread's name
 * is in brackets and can contain spaces.
 */
const ONE_NAME = String.raw`(?:\[.{0,64}\]|\S+)`;
/** Text that may contain spaces but does not start or end with one, such as `sh -c ls`. */
const WORDS = String.raw`\S.*?(?<=\S)`;
const GAP = String.raw`\s+`;
/**
 * Matches a name that may contain spaces, but only directly after a time: the `bash -l` in `0:00 bash -l`. The time
 * marks where the name starts, even if the earlier columns are unknown.
 */
const WORDS_AFTER_TIME = String.raw`(?<=\d:\d\d(?:\.\d+)?\s+)(?!\d+:\d\d)${WORDS}`;
const TIME_HEADINGS = ['TIME', 'TIME+'];
/**
 * Matches a known value of the PCY (scheduling policy) column. That is the first two letters of one of Android's
 * policies, such as `fg`. A dash or a question mark means no policy.
 */
const KNOWN_POLICY = '(?:fg|bg|ta|rs|sy|un|er|aa|as|rt|wi|[-?])';

/** The default pattern for each column's values, keyed by the column's heading. */
const PATTERNS: ReadonlyMap<string, string> = new Map([
  ['PID', NUMBER],
  ['PPID', NUMBER],
  ['TID', NUMBER],
  ['C', NUMBER],
  ['SCH', NUMBER],
  ['VSZ', SIZE],
  ['VSIZE', SIZE],
  ['RSS', SIZE],
  // An address in hex, or a dash.
  ['ADDR', '(?:[0-9a-f]+|-)'],
  // Toolbox prints the state after the program counter, with no heading of its own: "b6f1c5cc S".
  ['PC', `[0-9a-f]+${GAP}${STATE}`],
  ['S', STATE],
  // Busybox pads the state to three characters, so it can contain a space, as in "S <".
  ['STAT', String.raw`[A-Za-z?]\S*(?: [<N](?=\s))?`],
  ['NAME', ONE_NAME],
  // A time such as "00:01:02" or "1:02.50".
  ['TIME', String.raw`\d[\d:.-]*`],
  ['PCY', KNOWN_POLICY],
  ['ABI', '(?:32|64)'],
  ['BIT', '(?:32|64|-)'],
]);
/**
 * Matches any value of the PCY column, including an unknown scheduling policy: two letters, a dash or a question mark.
 */
const ANY_POLICY = '(?:[a-z]{2}|[-?])';

/** The columns of toybox, toolbox and busybox that are not in `PATTERNS` but are known to hold exactly one word. */
const ONE_WORD = new Set(
  `LABEL USER UID RUSER RUID GROUP GID RGROUP RGID PGID SID TTY TT STIME ELAPSED TIME+ TCNT F PRI PR PRIO NI NICE RTPRIO RTPRI SCHED
  PSR CPU SZ VIRT RES SHR SWAP PSS %CPU %MEM %VSZ MAJFL MINFL IO DIO READ WRITE DREAD DWRITE WCHAN`.split(/\s+/),
);
const MAY_BE_BLANK = ['PCY', 'WCHAN', 'ABI', 'BIT'];
/** The headings of the columns that can supply the process name, in order of preference. */
const NAME_HEADINGS = ['NAME', 'CMD', 'COMM', 'ARGS', 'CMDLINE', 'COMMAND'];
const USER_HEADINGS = ['USER', 'UID', 'RUSER', 'RUID'];
const MAX_COLUMNS = 80;

/** A line that contains a lower-case letter is not a heading. */
const LOWER_CASE_LETTER = /[a-z]/;
/**
 * Matches the separator between column headings: white space or square brackets. `top` prints brackets instead of
 * spaces around the column that it sorts by, as in `S[%CPU] %MEM`.
 */
const BETWEEN_HEADINGS = /[\s[\]]+/;

function firstPresent(choices: readonly string[], headings: readonly string[]): string | undefined {
  return choices.find((choice) => headings.includes(choice));
}

function isKnownHeading(heading: string): boolean {
  return PATTERNS.has(heading) || ONE_WORD.has(heading) || NAME_HEADINGS.includes(heading);
}

/** Returns the name of the regex group that captures a column, or `undefined` if the column's value is not needed. */
function groupOf(heading: string, headings: readonly string[]): string | undefined {
  if (heading === 'PID') return 'pid';
  if (heading === 'PPID') return 'ppid';
  if (heading === 'LABEL') return 'context';
  if (heading === firstPresent(USER_HEADINGS, headings)) return 'user';
  if (heading === firstPresent(NAME_HEADINGS, headings)) return 'name';
  return undefined;
}

/**
 * Returns the heading of the "wide" column, whose values may contain spaces, such as `sh -c ls`. It is the last command
 * column (such as CMD or ARGS), or else NAME. Only one column can be wide, because otherwise a row could be split in
 * several ways.
 */
function wideHeadingOf(headings: readonly string[]): string {
  const lastCommand = headings.findLast((heading) => heading !== 'NAME' && NAME_HEADINGS.includes(heading));
  return lastCommand ?? 'NAME';
}

/**
 * Returns the pattern for the wide column, which holds a name or command that may contain spaces.
 * - If all the columns are known, it accepts any number of words.
 * - If a column is unknown, it accepts only one word. The unknown column might contain spaces too, and a longer name
 *   could swallow part of it.
 * - As an exception, several words are still accepted if the wide column is last and directly follows a time column.
 */
function widePatternOf(wideHeading: string, headings: readonly string[]): string {
  if (headings.every(isKnownHeading)) return WORDS;
  const previousHeading = headings[headings.indexOf(wideHeading) - 1] ?? '';
  const isAfterTime = wideHeading === headings.at(-1) && TIME_HEADINGS.includes(previousHeading);
  return isAfterTime ? `(?:${ONE_NAME}|${WORDS_AFTER_TIME})` : ONE_NAME;
}

function compile(headings: readonly string[], overrides: Overrides, mayBeBlank: readonly string[]): RegExp {
  const wideHeading = wideHeadingOf(headings);
  const widePattern = widePatternOf(wideHeading, headings);

  function patternOf(heading: string): string {
    const override = overrides[heading];
    if (override !== undefined) return override;
    if (heading === wideHeading) return widePattern;
    return PATTERNS.get(heading) ?? WORD;
  }

  const columns = headings.map((heading, index) => {
    let column = patternOf(heading);

    const group = groupOf(heading, headings);
    if (group !== undefined) column = `(?<${group}>${column})`;

    const isLast = index === headings.length - 1;
    if (!isLast) column += `(?:${GAP}|$)`;
    return mayBeBlank.includes(heading) ? `(?:${column})?` : column;
  });
  return new RegExp(`^${columns.join('')}$`, 's');
}

/**
 * Returns the pattern for the PCY (scheduling policy) column. The pattern depends on the next column, because PCY can
 * be blank. If a name comes next, `sh -c ls` has two readings:
 * - PCY is blank, and the name is `sh -c ls`.
 * - PCY is an unknown policy, `sh`, and the name is `-c ls`.
 */
function policyBefore(nextHeading: string): string {
  if (!NAME_HEADINGS.includes(nextHeading)) return ANY_POLICY;
  // Before NAME, two unknown letters count as a policy unless four or more spaces precede them. A gap that wide is a
  // blank PCY column. This loose test is enough, because NAME never includes arguments.
  if (nextHeading === 'NAME') return String.raw`(?:${KNOWN_POLICY}|(?<!\s{4})${ANY_POLICY})`;
  // Before a command column such as CMD, two unknown letters could be a command like the `sh` of `sh -c ls`. They count
  // as a policy only if exactly two spaces precede them, which is how toybox aligns a policy.
  return String.raw`(?:${KNOWN_POLICY}|(?<=\S {2})${ANY_POLICY})`;
}

/** Returns looser patterns for the CMD and PCY columns, whose possible values depend on the other columns present. */
function overridesFor(headings: readonly string[]): Overrides {
  const overrides: Record<string, string> = {};

  // With `ps -T`, CMD is the name of a thread, which can be empty.
  if (headings.includes('TID') && headings.at(-1) === 'CMD') overrides.CMD = '.*';

  if (headings.includes('PCY')) overrides.PCY = policyBefore(headings[headings.indexOf('PCY') + 1] ?? '');
  return overrides;
}

/** Returns the layout of the rows if `line` is a `ps` heading, and otherwise `undefined`. */
export function layoutOfHeading(line: Line): PsLayout | undefined {
  if (LOWER_CASE_LETTER.test(line.text)) return undefined;

  // Stop splitting at `MAX_COLUMNS + 2` pieces. If the line starts with `[`, the first piece is empty and is dropped.
  // That still leaves `MAX_COLUMNS + 1` headings, enough for the check below to detect too many columns.
  const headings = line.text.split(BETWEEN_HEADINGS, MAX_COLUMNS + 2).filter((heading) => heading !== '');
  if (!headings.includes('PID')) return undefined;

  const hasUser = firstPresent(USER_HEADINGS, headings) !== undefined;
  const hasName = firstPresent(NAME_HEADINGS, headings) !== undefined;
  if (!hasUser || !hasName) line.failExpecting('a heading with USER or UID, PID, and NAME or CMD');

  const hasRepeats = new Set(headings).size < headings.length;
  if (headings.length > MAX_COLUMNS || hasRepeats) line.failExpecting('a heading that has each column once');

  return { row: compile(headings, overridesFor(headings), MAY_BE_BLANK), isToolbox: headings.includes('PC') };
}

/**
 * Stricter column patterns for output that has no heading line. Such a row can only be recognised by the shape of its
 * fields. The NAME column must be one word, because further words could be extra columns.
 */
const OVERRIDES_WITHOUT_HEADING: Overrides = {
  // An SELinux context, such as "u:r:untrusted_app:s0".
  LABEL: String.raw`u:\S+`,
  // A user name such as "u0_a106", or a truncated one such as "webview_zyg+".
  USER: String.raw`[\w+.-]+`,
  NAME: ONE_NAME,
};

/** A format of `ps` whose rows can be recognised without the heading line. */
interface FormWithoutHeading {
  readonly headings: readonly string[];
  readonly overrides: Overrides;
}

const FORMS_WITHOUT_HEADING: readonly FormWithoutHeading[] = [
  // Toolbox's `ps` with no options: "u0_a7 951 500 524288 65536 ffffffff 00000000 S org.demo"
  {
    headings: ['USER', 'PID', 'PPID', 'VSIZE', 'RSS', 'WCHAN', 'PC', 'NAME'],
    overrides: { PC: `0[0-9a-f]{7,15}${GAP}${STATE}` },
  },
  // Toybox's `ps` with its default columns: "u0_a7 951 500 4194304 65536 0 0 S org.demo"
  {
    headings: ['USER', 'PID', 'PPID', 'VSZ', 'RSS', 'WCHAN', 'ADDR', 'S', 'NAME'],
    overrides: {},
  },
  // ps -ef: "u0_a7 951 500 0 12:30:05 ? 00:00:01 org.demo"
  {
    headings: ['USER', 'PID', 'PPID', 'C', 'STIME', 'TTY', 'TIME', 'CMD'],
    overrides: { STIME: String.raw`\d+[:-][\d:-]+`, TIME: String.raw`[\d-]+:[\d:]+` },
  },
];

function layoutWithoutHeadingLine(headings: readonly string[], overrides: Overrides): PsLayout {
  return {
    row: compile(headings, { ...OVERRIDES_WITHOUT_HEADING, ...overrides }, []),
    isToolbox: headings.includes('PC'),
  };
}

/**
 * Returns the layouts that can be recognised without a heading. Each of `FORMS_WITHOUT_HEADING` gives two: a plain one,
 * and one that starts with the LABEL column of `ps -Z`.
 */
export function layoutsWithoutHeadingLine(): PsLayout[] {
  return FORMS_WITHOUT_HEADING.flatMap(({ headings, overrides }) => [
    layoutWithoutHeadingLine(headings, overrides),
    layoutWithoutHeadingLine(['LABEL', ...headings], overrides),
  ]);
}
