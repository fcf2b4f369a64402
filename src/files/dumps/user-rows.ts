// Reads the line that stands for a user in `pm list users`, `cmd user list -v` and `dumpsys user`.
import type { UserRestriction, UserType } from '../../core/vocabulary.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { UserFlags } from '../../uid/user-flags.js';
import type { UserRecord } from '../../users/records.js';
import { typeByFlags, typeByName } from '../../users/user-types.js';
import { isCutFrom } from '../input/line-width.js';
import type { Line } from '../input/lines.js';

export interface UserRow extends Pick<UserRecord, 'id' | 'name' | 'flags' | 'status'> {
  readonly serialNumber: number | undefined;
  readonly parentId: number | undefined;
  // In a dump, the lines below the row fill in these three.
  running: boolean;
  type: UserType | undefined;
  readonly restrictions: UserRestriction[];
}

export interface UserListing {
  readonly users: readonly UserRow[];
  // Only a dump has these three.
  readonly maxUsers?: number | undefined;
  readonly supportsMultipleUsers?: boolean | undefined;
  /** Those that were removed in this boot, oldest first. Android prints them from API 26. */
  readonly removedUserIds?: readonly number[] | undefined;
}

/** A name can hold any character, a line break too, so a row is known by what comes before and after its name. */
interface RowForm {
  /** Its group is the user id. */
  readonly opening: RegExp;
  /** Its groups are `flags`, `marks` and, if the command prints one, `type`. Marks are the words after the flags. */
  readonly closing: RegExp;
  /** The user's name, out of all that stands between those two. */
  nameIn(text: string): string;
  /** Whether a row that closes has still lost its end, as it can between two flags or two marks. */
  isUnfinished(row: UserRow, closing: string, line: Line): boolean;
}

export const MAX_USERS = 100_000;
export const USER_FORM = 'a user of pm list users, "UserInfo{id:name:flags}", of cmd user list -v or of dumpsys user';

const FORMS: readonly RowForm[] = [
  {
    // `UserInfo{10:Work:1030} running`, or in a dump `UserInfo{10:Work:1030} serialNo=10 parentId=0 <partial>`.
    opening: /^\s*UserInfo\{(\d+):/,
    closing: /:(?<flags>[0-9a-f]{1,8})\}(?<marks>(?: +(?:\([a-z-]+\)|<[a-z-]+>|\w+=-?\w+|running)){0,12})\s*$/,
    nameIn: (text) => text,
    isUnfinished: isUserInfoUnfinished,
  },
  {
    // `1: id=10, name=Work, type=profile.MANAGED, flags=INITIALIZED|PROFILE (parentId=0) (running)`.
    opening: /^\s*\d+: id=(\d+), name=/,
    closing: /(?:, type=(?<type>[\w.]+))?, flags=(?<flags>[\w|]*)(?<marks>(?: \([\w=-]+\)){0,12})\s*$/,
    nameIn: withoutStoredName,
    isUnfinished: isVerboseRowUnfinished,
  },
];

/** Enough of the end of a line for any closing. It keeps the cost of a huge name down. */
const CLOSING_LENGTH = 1000;
const FLAGS_BY_NAME = new Map<string, number>(Object.entries(UserFlags));
const FLAG_NAMES = [...FLAGS_BY_NAME.keys()];
const HEX = /^[\da-f]+$/;
/** The marks `serialNo=10` and `parentId=0`. A negative number stands for none, and does not match. */
const NUMBERED_MARKS = { serialNo: /serialNo=(\d+)/, parentId: /parentId=(\d+)/ } as const;
const RUNNING_MARK = /\brunning\b/;
/** The end of `serialNo=10 isPrimary=fal`. */
const CUT_PRIMARY_MARK = / isPrimary=(?!true|false)/;
/** The flag with which a row of `cmd user list -v` ends, if no mark follows: `INITIAL` in `flags=FULL|INITIAL`. */
const LAST_FLAG = /(?:flags=(?=\w)|\|)(\w*)\s*$/;
/** `cmd user list -V` prints this between the name that is shown and the one that is stored. */
const BEFORE_STORED_NAME = ', unresolvedName=';
/** No real name has those words so often. It keeps the cost of a huge name down. */
const MAX_NAME_PARTS = 100;
/** A closing that a line break has split: `, type=full.SYS\nTEM`. The rest of it then passes for a closing of its own. */
const TYPE_AT_END = /, ?type=[\w.]*$/;

/** The stored name is `null` or the same as the shown one, so even a name that has those words in it is the first half. */
function withoutStoredName(text: string): string {
  if (!text.includes(BEFORE_STORED_NAME)) return text;
  const parts = text.split(BEFORE_STORED_NAME, MAX_NAME_PARTS);
  return parts.slice(0, Math.ceil(parts.length / 2)).join(BEFORE_STORED_NAME);
}

/** Serial numbers count on from 10, as ids do, so one that is only the start of the user's id has lost digits. */
function isUserInfoUnfinished({ id, serialNumber }: UserRow, closing: string, line: Line): boolean {
  if (CUT_PRIMARY_MARK.test(closing)) return true;
  if (!closing.endsWith(` serialNo=${serialNumber}`)) return false;
  return isCutFrom(String(serialNumber), [String(id)]) && line.reachesMargin();
}

/** Android's user 0 is an admin and always runs, and wherever types are printed, so is a profile's parent. */
function isVerboseRowUnfinished({ id, flags, running, parentId }: UserRow, closing: string, line: Line): boolean {
  const lastFlag = closing.endsWith(')') ? undefined : LAST_FLAG.exec(closing)?.[1];
  if (lastFlag !== undefined && isCutFrom(lastFlag, FLAG_NAMES)) return true;

  const hasLostState = id === SYSTEM_USER_ID && (flags & UserFlags.ADMIN) !== 0 && !running;
  const hasLostParent = closing.startsWith(', type=profile.') && parentId === undefined;
  return (hasLostState || hasLostParent) && line.reachesMargin();
}

function formOf({ raw }: Line): RowForm | undefined {
  return FORMS.find(({ opening }) => opening.test(raw));
}

/** A flag is a name or a number in hex. The bit behind a phone maker's own name cannot be known. */
function bitsOf(flag: string): number {
  if (HEX.test(flag)) return Number.parseInt(flag, 16);
  return FLAGS_BY_NAME.get(flag) ?? 0;
}

function statusIn(marks: string): UserRow['status'] {
  if (marks.includes('partial') || marks.includes('removing')) return 'partial';
  if (marks.includes('pre-created')) return 'preCreated';
  return 'active';
}

function numberIn(marks: string, key: keyof typeof NUMBERED_MARKS, line: Line): number | undefined {
  const digits = NUMBERED_MARKS[key].exec(marks)?.[1];
  return digits === undefined ? undefined : line.integer(digits, key);
}

function toRow(line: Line, id: number, name: string, closing: RegExpExecArray): UserRow {
  const { type: typeName, marks = '', flags: printedFlags = '' } = closing.groups ?? {};
  let flags = 0;
  for (const flag of printedFlags.split('|')) flags |= bitsOf(flag);

  return {
    id,
    name: name === 'null' ? '' : name,
    flags,
    status: statusIn(marks),
    serialNumber: numberIn(marks, 'serialNo', line),
    parentId: numberIn(marks, 'parentId', line),
    running: RUNNING_MARK.test(marks),
    type: typeName === undefined ? typeByFlags(id, flags) : typeByName(id, typeName),
    restrictions: [],
  };
}

/** The next line of a name that has a line break in it. */
function nextLineOfName(first: Line, rest: Iterator<Line>): string {
  const next = rest.next();
  if (next.done === true || formOf(next.value) !== undefined) first.failUnfinished(USER_FORM);
  return next.value.raw;
}

/** Whether a row of several lines was broken by a terminal, and not by a line break in the user's name. */
function isWrapped(first: Line, nameLines: readonly string[], lastLine: string): boolean {
  const isFirstLineShort = first.raw.length < lastLine.trimEnd().length;
  if (isFirstLineShort) return false;
  const joined = nameLines.join('');
  return TYPE_AT_END.test(joined.slice(-CLOSING_LENGTH)) || first.margin.hasWrapped(first.raw);
}

/** Gives `undefined` if no user opens on this line. It takes further lines from `rest` until the user is closed. */
export function readUserRow(first: Line, rest: Iterator<Line>): UserRow | undefined {
  const form = formOf(first);
  if (form === undefined) return undefined;
  const [opening = '', digits] = form.opening.exec(first.raw) ?? [];

  const nameLines: string[] = [];
  let text = first.raw.slice(opening.length);
  let closing = form.closing.exec(text.slice(-CLOSING_LENGTH));
  while (closing === null) {
    nameLines.push(text);
    text = nextLineOfName(first, rest);
    closing = form.closing.exec(text.slice(-CLOSING_LENGTH));
  }
  nameLines.push(text.slice(0, -closing[0].length));
  if (nameLines.length > 1 && isWrapped(first, nameLines, text)) first.failUnfinished('a user on one line');

  const name = form.nameIn(nameLines.join('\n'));
  const row = toRow(first, first.integer(digits, 'the user id'), name, closing);
  if (form.isUnfinished(row, closing[0], first)) first.failUnfinished("all of a user's flags and marks");
  return row;
}
