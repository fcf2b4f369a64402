// Reads the line that stands for a user in `pm list users`, `cmd user list -v` and `dumpsys user`.
import { UserFlags } from '../../uid/user-flags.js';
import type { UserRecord } from '../../users/records.js';
import type { UserRestriction } from '../../users/rules.js';
import { type UserType, typeByFlags, typeByName } from '../../users/user-types.js';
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
}

export const MAX_USERS = 100_000;
export const USER_FORM = 'a user of pm list users, "UserInfo{id:name:flags}", of cmd user list -v or of dumpsys user';

const FORMS: readonly RowForm[] = [
  {
    // `UserInfo{10:Work:1030} running`, or in a dump `UserInfo{10:Work:1030} serialNo=10 parentId=0 <partial>`.
    opening: /^\s*UserInfo\{(\d+):/,
    closing: /:(?<flags>[0-9a-f]{1,8})\}(?<marks>(?: +(?:\([a-z-]+\)|<[a-z-]+>|\w+=-?\w+|running)){0,12})\s*$/,
  },
  {
    // `1: id=10, name=Work, type=profile.MANAGED, flags=INITIALIZED|PROFILE (parentId=0) (running)`.
    opening: /^\s*\d+: id=(\d+), name=/,
    closing: /(?:, type=(?<type>[\w.]+))?, flags=(?<flags>[\w|]*)(?<marks>(?: \([\w=-]+\)){0,12})\s*$/,
  },
];

/** Enough of the end of a line for any closing. It keeps the cost of a huge name down. */
const CLOSING_LENGTH = 1000;
const FLAGS_BY_NAME = new Map<string, number>(Object.entries(UserFlags));
const HEX = /^[\da-f]+$/;
/** The marks `serialNo=10` and `parentId=0`. A negative number stands for none, and does not match. */
const NUMBERED_MARKS = { serialNo: /serialNo=(\d+)/, parentId: /parentId=(\d+)/ } as const;
const RUNNING_MARK = /\brunning\b/;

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
  if (next.done === true || formOf(next.value) !== undefined) first.failExpecting(USER_FORM);
  return next.value.raw;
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

  return toRow(first, first.integer(digits, 'the user id'), nameLines.join('\n'), closing);
}
