// Turns the heading of ps into a pattern for its rows. Counting fields is not enough: some can be blank, names have
// spaces, and toolbox prints a column that has no heading.
import type { Line } from '../input/lines.js';

export interface PsLayout {
  /** With the groups `user`, `pid`, `name` and, if there are such columns, `ppid` and `context`. */
  readonly row: RegExp;
  readonly isToolbox: boolean;
}

/** Patterns by heading, which take the place of the usual ones. */
type Overrides = Readonly<Record<string, string>>;

/** `951` */
const NUMBER = String.raw`\d+`;
/** `524288` or `1.2G` */
const SIZE = String.raw`-?\d[\d.]*[KMGTkmgt]?`;
/** `S` */
const STATE = '[A-Za-z?]';
const WORD = String.raw`\S+`;
/** `org.demo`, or the name of a kernel thread, which is in brackets and can have spaces: `[irq/7 wake]`. */
const ONE_NAME = String.raw`(?:\[.{0,64}\]|\S+)`;
/** Text with spaces inside it but none at its ends, such as `sh -c ls`. */
const WORDS = String.raw`\S.*?(?<=\S)`;
const GAP = String.raw`\s+`;
/**
 * A name with spaces that directly follows a time, as in `0:00 bash -l`. The time shows where the name starts, whatever
 * columns come earlier.
 */
const WORDS_AFTER_TIME = String.raw`(?<=\d:\d\d(?:\.\d+)?\s+)(?!\d+:\d\d)${WORDS}`;
const TIME_HEADINGS = ['TIME', 'TIME+'];
/** The first two letters of each scheduling policy that Android has, or a dash or a question mark for none. */
const KNOWN_POLICY = '(?:fg|bg|ta|rs|sy|un|er|aa|as|rt|wi|[-?])';

/** What each column looks like, by its heading. */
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
  // Busybox pads the state to three places, as in "S <".
  ['STAT', String.raw`[A-Za-z?]\S*(?: [<N](?=\s))?`],
  ['NAME', ONE_NAME],
  // "00:01:02" or "1:02.50"
  ['TIME', String.raw`\d[\d:.-]*`],
  ['PCY', KNOWN_POLICY],
  ['ABI', '(?:32|64)'],
  ['BIT', '(?:32|64|-)'],
]);
/** Any scheduling policy, even one that is not known yet: two letters, a dash or a question mark. */
const ANY_POLICY = '(?:[a-z]{2}|[-?])';

/** The other columns of toybox, toolbox and busybox that are known to hold one word. */
const ONE_WORD = new Set(
  `LABEL USER UID RUSER RUID GROUP GID RGROUP RGID PGID SID TTY TT STIME ELAPSED TIME+ TCNT F PRI PR PRIO NI NICE RTPRIO RTPRI SCHED
  PSR CPU SZ VIRT RES SHR SWAP PSS %CPU %MEM %VSZ MAJFL MINFL IO DIO READ WRITE DREAD DWRITE WCHAN`.split(/\s+/),
);
const MAY_BE_BLANK = ['PCY', 'WCHAN', 'ABI', 'BIT'];
/** In order of preference. */
const NAME_HEADINGS = ['NAME', 'CMD', 'COMM', 'ARGS', 'CMDLINE', 'COMMAND'];
const USER_HEADINGS = ['USER', 'UID', 'RUSER', 'RUID'];
const MAX_COLUMNS = 80;

/** A line with such a letter is no heading. */
const LOWER_CASE_LETTER = /[a-z]/;
/** top puts the column that it sorts by in brackets, which take the place of the spaces around it: `S[%CPU] %MEM`. */
const BETWEEN_HEADINGS = /[\s[\]]+/;

function firstPresent(choices: readonly string[], headings: readonly string[]): string | undefined {
  return choices.find((choice) => headings.includes(choice));
}

function isKnownHeading(heading: string): boolean {
  return PATTERNS.has(heading) || ONE_WORD.has(heading) || NAME_HEADINGS.includes(heading);
}

/** The group of the row's pattern that captures a column, if the column is one that is read. */
function groupOf(heading: string, headings: readonly string[]): string | undefined {
  if (heading === 'PID') return 'pid';
  if (heading === 'PPID') return 'ppid';
  if (heading === 'LABEL') return 'context';
  if (heading === firstPresent(USER_HEADINGS, headings)) return 'user';
  if (heading === firstPresent(NAME_HEADINGS, headings)) return 'name';
  return undefined;
}

/** The one column that can have spaces in it. With two, a row could be split in several ways. */
function wideHeadingOf(headings: readonly string[]): string {
  const lastCommand = headings.findLast((heading) => heading !== 'NAME' && NAME_HEADINGS.includes(heading));
  return lastCommand ?? 'NAME';
}

/** A column that is not known may have spaces too. The name must then be one word, or it could take in a part of that column. */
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

/** The policy can be blank, so two unknown letters before a name may be its first word, as in `sh -c ls`. */
function policyBefore(nextHeading: string): string {
  if (!NAME_HEADINGS.includes(nextHeading)) return ANY_POLICY;
  // A blank policy leaves a wide gap. NAME has no arguments, so after a narrow gap the two letters are the policy.
  if (nextHeading === 'NAME') return String.raw`(?:${KNOWN_POLICY}|(?<!\s{4})${ANY_POLICY})`;
  // Before a command with arguments, they must stand as toybox aligns a policy: after exactly two spaces.
  return String.raw`(?:${KNOWN_POLICY}|(?<=\S {2})${ANY_POLICY})`;
}

/** The columns that can take more than usual, because of the other columns that the heading has. */
function overridesFor(headings: readonly string[]): Overrides {
  const overrides: Record<string, string> = {};

  // A thread can have an empty name.
  if (headings.includes('TID') && headings.at(-1) === 'CMD') overrides.CMD = '.*';

  if (headings.includes('PCY')) overrides.PCY = policyBefore(headings[headings.indexOf('PCY') + 1] ?? '');
  return overrides;
}

/** The layout that the line announces, if it is a heading. */
export function layoutOfHeading(line: Line): PsLayout | undefined {
  if (LOWER_CASE_LETTER.test(line.text)) return undefined;

  // The split has room for an empty first piece, and for one column too many.
  const headings = line.text.split(BETWEEN_HEADINGS, MAX_COLUMNS + 2).filter((heading) => heading !== '');
  if (!headings.includes('PID')) return undefined;

  const hasUser = firstPresent(USER_HEADINGS, headings) !== undefined;
  const hasName = firstPresent(NAME_HEADINGS, headings) !== undefined;
  if (!hasUser || !hasName) line.failExpecting('a heading with USER or UID, PID, and NAME or CMD');

  const hasRepeats = new Set(headings).size < headings.length;
  if (headings.length > MAX_COLUMNS || hasRepeats) line.failExpecting('a heading that has each column once');

  return { row: compile(headings, overridesFor(headings), MAY_BE_BLANK), isToolbox: headings.includes('PC') };
}

/** With no heading to go by, every field has to look its part. A name must be one word, or it could be further columns. */
const HEADLESS_OVERRIDES: Overrides = {
  // "u:r:untrusted_app:s0"
  LABEL: String.raw`u:\S+`,
  // "u0_a106", or one that is cut short, such as "webview_zyg+"
  USER: String.raw`[\w+.-]+`,
  NAME: ONE_NAME,
};

/** An output whose rows can be told from all others without its heading. */
interface HeadlessForm {
  readonly headings: readonly string[];
  readonly overrides: Overrides;
}

const HEADLESS_FORMS: readonly HeadlessForm[] = [
  // Plain ps of toolbox: "u0_a7 951 500 524288 65536 ffffffff 00000000 S org.demo"
  {
    headings: ['USER', 'PID', 'PPID', 'VSIZE', 'RSS', 'WCHAN', 'PC', 'NAME'],
    overrides: { PC: `0[0-9a-f]{7,15}${GAP}${STATE}` },
  },
  // Plain ps of toybox: "u0_a7 951 500 4194304 65536 0 0 S org.demo"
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

function headlessLayout(headings: readonly string[], overrides: Overrides): PsLayout {
  return { row: compile(headings, { ...HEADLESS_OVERRIDES, ...overrides }, []), isToolbox: headings.includes('PC') };
}

/** The layouts that a row shows by itself: each of those forms, and each with the label that `-Z` puts first. */
export function headlessLayouts(): PsLayout[] {
  return HEADLESS_FORMS.flatMap(({ headings, overrides }) => [
    headlessLayout(headings, overrides),
    headlessLayout(['LABEL', ...headings], overrides),
  ]);
}
