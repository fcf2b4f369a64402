// Turns the heading of ps into a pattern for its rows. Counting fields is not enough: some can be blank, names have
// spaces, and toolbox prints a column that has no heading.
import type { Line } from '../input/lines.js';

export interface PsLayout {
  /** With the groups `user`, `pid`, `name` and, if there are such columns, `ppid` and `context`. */
  readonly row: RegExp;
  readonly isToolbox: boolean;
}

const NUMBER = String.raw`\d+`;
const SIZE = String.raw`-?\d[\d.]*[KMGTkmgt]?`;
const STATE = '[A-Za-z?]';
const WORD = String.raw`\S+`;
/** A kernel thread's name is in brackets, and can have spaces. */
const ONE_NAME = String.raw`(?:\[.{0,64}\]|\S+)`;
const GAP = String.raw`\s+`;

const PATTERNS = new Map([
  ...['PID', 'PPID', 'TID', 'C', 'SCH'].map((heading) => [heading, NUMBER] as const),
  ...['VSZ', 'VSIZE', 'RSS'].map((heading) => [heading, SIZE] as const),
  ['ADDR', '(?:[0-9a-f]+|-)'],
  ['PC', `[0-9a-f]+${GAP}${STATE}`],
  ['S', STATE],
  // Busybox pads the state to three places, as in "S <".
  ['STAT', String.raw`[A-Za-z?]\S*(?: [<N](?=\s))?`],
  ['NAME', ONE_NAME],
  ['TIME', String.raw`\d[\d:.-]*`],
  ['PCY', '(?:fg|bg|ta|rs|sy|un|er|aa|as|rt|[-?])'],
  ['ABI', '(?:32|64)'],
  ['BIT', '(?:32|64|-)'],
]);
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

function compile(
  headings: readonly string[],
  overrides: Readonly<Record<string, string>>,
  mayBeBlank: readonly string[],
): RegExp {
  const groups = new Map([
    [USER_HEADINGS.find((heading) => headings.includes(heading)), 'user'],
    [NAME_HEADINGS.find((heading) => headings.includes(heading)), 'name'],
    ['PID', 'pid'],
    ['PPID', 'ppid'],
    ['LABEL', 'context'],
  ]);
  // Only one column can have spaces in it, or a row could be split in several ways.
  const wide = headings.findLast((heading) => heading !== 'NAME' && NAME_HEADINGS.includes(heading)) ?? 'NAME';
  // A column that is not known may have spaces too. The name must then be one word, or it could take in a part of that.
  const areAllKnown = headings.every(
    (heading) => PATTERNS.has(heading) || ONE_WORD.has(heading) || NAME_HEADINGS.includes(heading),
  );
  const widePattern = areAllKnown ? String.raw`\S.*?(?<=\S)` : ONE_NAME;
  const columns = headings.map((heading, index) => {
    const usual = heading === wide ? widePattern : (PATTERNS.get(heading) ?? WORD);
    const pattern = overrides[heading] ?? usual;
    const group = groups.get(heading);
    const column =
      (group === undefined ? pattern : `(?<${group}>${pattern})`) +
      (index === headings.length - 1 ? '' : `(?:${GAP}|$)`);
    return mayBeBlank.includes(heading) ? `(?:${column})?` : column;
  });
  return new RegExp(`^${columns.join('')}$`, 's');
}

/** The layout that the line announces, if it is a heading. */
export function layoutOfHeading(line: Line): PsLayout | undefined {
  if (/[a-z]/.test(line.text)) return undefined;
  // top puts the column that it sorts by in brackets, which take the place of the spaces around it.
  const headings = line.text.split(/[\s[\]]+/, MAX_COLUMNS + 2).filter((heading) => heading !== '');
  if (!headings.includes('PID')) return undefined;
  const has = (choices: readonly string[]): boolean => choices.some((heading) => headings.includes(heading));
  if (!has(USER_HEADINGS) || !has(NAME_HEADINGS)) line.fail('a heading with USER or UID, PID, and NAME or CMD');
  if (headings.length > MAX_COLUMNS || new Set(headings).size < headings.length)
    line.fail('a heading that has each column once');
  const overrides: Record<string, string> = {};
  // A thread can have an empty name.
  if (headings.includes('TID') && headings.at(-1) === 'CMD') overrides.CMD = '.*';
  // A policy that is not known yet is safe to pass over, as long as it cannot be the start of a name.
  if (!NAME_HEADINGS.includes(headings[headings.indexOf('PCY') + 1] ?? '')) overrides.PCY = '(?:[a-z]{2}|[-?])';
  return { row: compile(headings, overrides, MAY_BE_BLANK), isToolbox: headings.includes('PC') };
}

// With no heading to go by, every field has to look its part. A name must be one word, or it could be further columns.
const CERTAIN = { LABEL: String.raw`u:\S+`, USER: String.raw`[\w+.-]+`, NAME: ONE_NAME };
const HEADLESS: readonly (readonly [headings: string, overrides: Record<string, string>])[] = [
  ['USER PID PPID VSIZE RSS WCHAN PC NAME', { PC: `0[0-9a-f]{7,15}${GAP}${STATE}` }],
  ['USER PID PPID VSZ RSS WCHAN ADDR S NAME', {}],
  ['USER PID PPID C STIME TTY TIME CMD', { STIME: String.raw`\d+[:-][\d:-]+`, TIME: String.raw`[\d-]+:[\d:]+` }],
];

/** The layouts that a row shows by itself: plain `ps` of toolbox and of toybox, and `ps -ef`, each also with `-Z`. */
export function headlessLayouts(): PsLayout[] {
  return HEADLESS.flatMap(([headings, overrides]) =>
    [headings, `LABEL ${headings}`].map((all) => ({
      row: compile(all.split(' '), { ...CERTAIN, ...overrides }, []),
      isToolbox: 'PC' in overrides,
    })),
  );
}
