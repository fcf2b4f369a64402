// Reads the line that stands for a user in `pm list users`, `cmd user list -v` and `dumpsys user`.
import type { UserRestriction, UserType } from '../../core/vocabulary.js';
import { UserFlags } from '../../uid/user-flags.js';
import type { UserRecord } from '../../users/records.js';
import { typeByFlags, typeByName } from '../../users/user-types.js';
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
  /** Its groups are `flags`, `suffix` and, if the command prints one, `type`. The suffix is all that follows the flags. */
  readonly closing: RegExp;
  /** The user's name, out of all that stands between the opening and the closing. */
  nameIn(text: string): string;
}

export const MAX_USERS = 100_000;
export const USER_FORM = 'a user of pm list users, "UserInfo{id:name:flags}", of cmd user list -v or of dumpsys user';

/** Any words in brackets, whether they are known or not: `(running)`, `<guestToRemove>` or `[locked by admin]`. */
const IN_BRACKETS = String.raw`\([^()}]*\)|<[^<>}]*>|\[[^[\]}]*\]`;
/** One part of a suffix: words in brackets, a field such as `serialNo=10`, or the word `running`. */
const SUFFIX_PART = String.raw`${IN_BRACKETS}|\w+=-?\w+|running`;
const EACH_SUFFIX_PART = new RegExp(SUFFIX_PART, 'g');
/** `INITIALIZED|PROFILE`, or nothing. */
const FLAG_NAMES = String.raw`(?:\w+(?:\|\w+)*)?`;

const FORMS: readonly RowForm[] = [
  {
    // `UserInfo{10:Work:1030} running`, or in a dump `UserInfo{10:Work:1030} serialNo=10 parentId=0 <partial>`.
    opening: /^\s*UserInfo\{(\d+):/,
    closing: new RegExp(String.raw`:(?<flags>[0-9a-f]{1,8})\}(?<suffix>(?: +(?:${SUFFIX_PART}))*)\s*$`),
    nameIn: (text) => text,
  },
  {
    // `1: id=10, name=Work, type=profile.MANAGED, flags=INITIALIZED|PROFILE (parentId=0) (running)`.
    opening: /^\s*\d+: id=(\d+), name=/,
    closing: new RegExp(
      String.raw`(?:, type=(?<type>[\w.]+))?, flags=(?<flags>${FLAG_NAMES})(?<suffix>(?: +(?:${IN_BRACKETS}))*)\s*$`,
    ),
    nameIn: withoutStoredName,
  },
];

/** Enough of the end of a line for any closing. It keeps the cost of a huge name down. */
const CLOSING_LENGTH = 1000;
const FLAGS_BY_NAME = new Map<string, number>(Object.entries(UserFlags));
const HEX = /^[\da-f]+$/;
/** The fields `serialNo=10` and `parentId=0`. A negative number stands for none, and does not match. */
const NUMBERED_FIELDS = { serialNo: /serialNo=(\d+)/, parentId: /parentId=(\d+)/ } as const;
const BRACKETS_AT_ENDS = /^[(<[]|[)>\]]$/g;
/** The end of `serialNo=10 isPrimary=fal`. */
const CUT_IS_PRIMARY = / isPrimary=(?!true|false)/;
/** `cmd user list -V` prints this between the name that is shown and the one that is stored. */
const BEFORE_STORED_NAME = ', unresolvedName=';
/** No real name has those words so often. It keeps the cost of a huge name down. */
const MAX_NAME_PARTS = 100;

/** The stored name is `null` or the same as the shown one, so even a name that has those words in it is the first half. */
function withoutStoredName(text: string): string {
  if (!text.includes(BEFORE_STORED_NAME)) return text;
  const parts = text.split(BEFORE_STORED_NAME, MAX_NAME_PARTS);
  return parts.slice(0, Math.ceil(parts.length / 2)).join(BEFORE_STORED_NAME);
}

function formOf(text: string): RowForm | undefined {
  return FORMS.find(({ opening }) => opening.test(text));
}

export function isUserRow(text: string): boolean {
  return formOf(text) !== undefined;
}

/** A flag is a name or a number in hex. The bit behind a phone maker's own name cannot be known. */
function bitsOf(flag: string): number {
  if (HEX.test(flag)) return Number.parseInt(flag, 16);
  return FLAGS_BY_NAME.get(flag) ?? 0;
}

/** The parts of a suffix, without their brackets. */
function wordsIn(suffix: string): string[] {
  const parts = suffix.match(EACH_SUFFIX_PART) ?? [];
  return parts.map((part) => part.replace(BRACKETS_AT_ENDS, ''));
}

function statusIn(words: readonly string[]): UserRow['status'] {
  if (words.includes('partial') || words.includes('removing')) return 'partial';
  if (words.includes('guestToRemove')) return 'guestToRemove';
  if (words.includes('pre-created')) return 'preCreated';
  return 'active';
}

function numberIn(suffix: string, key: keyof typeof NUMBERED_FIELDS, line: Line): number | undefined {
  const digits = NUMBERED_FIELDS[key].exec(suffix)?.[1];
  return digits === undefined ? undefined : line.integer(digits, key);
}

function toRow(line: Line, id: number, name: string, closing: RegExpExecArray): UserRow {
  const { type: typeName, suffix = '', flags: printedFlags = '' } = closing.groups ?? {};
  if (CUT_IS_PRIMARY.test(suffix)) line.failUnfinished('isPrimary=true or isPrimary=false');

  const words = wordsIn(suffix);
  let flags = 0;
  for (const flag of printedFlags.split('|')) flags |= bitsOf(flag);

  return {
    id,
    name: name === 'null' ? '' : name,
    flags,
    status: statusIn(words),
    serialNumber: numberIn(suffix, 'serialNo', line),
    parentId: numberIn(suffix, 'parentId', line),
    running: words.includes('running'),
    type: typeName === undefined ? typeByFlags(id, flags) : typeByName(id, typeName),
    restrictions: [],
  };
}

/** The next line of a name that has a line break in it. */
function nextLineOfName(first: Line, rest: Iterator<Line>): string {
  const next = rest.next();
  if (next.done === true || isUserRow(next.value.raw)) first.failUnfinished(USER_FORM);
  return next.value.raw;
}

/** Gives `undefined` if no user opens on this line. It takes further lines from `rest` until the user is closed. */
export function readUserRow(first: Line, rest: Iterator<Line>): UserRow | undefined {
  const form = formOf(first.raw);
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

  const name = form.nameIn(nameLines.join('\n'));
  return toRow(first, first.integer(digits, 'the user id'), name, closing);
}
