// Parses the row that describes one user in `pm list users`, `cmd user list -v` or `dumpsys user`.
import type { UserRestriction, UserType } from '../../core/vocabulary.js';
import { UserFlags } from '../../uid/user-flags.js';
import type { UserRecord } from '../../users/records.js';
import { typeByFlags, typeByName } from '../../users/user-types.js';
import type { Line } from '../input/lines.js';

export interface UserRow extends Pick<UserRecord, 'id' | 'name' | 'flags' | 'status'> {
  readonly serialNumber: number | undefined;
  readonly parentId: number | undefined;
  // In `dumpsys user`, the next three fields are filled in from the lines below the user's row.
  running: boolean;
  type: UserType | undefined;
  readonly restrictions: UserRestriction[];
}

export interface UserListing {
  readonly users: readonly UserRow[];
  // Only `dumpsys user` provides the next three fields.
  readonly maxUsers?: number | undefined;
  readonly supportsMultipleUsers?: boolean | undefined;
  /** The ids of the users removed since the last boot, oldest first. Android prints them from API 26. */
  readonly removedUserIds?: readonly number[] | undefined;
}

/**
 * One format of a user's row. A user's name can contain any character, even a line break, so a row is recognised by the
 * text before the name (`opening`) and the text after it (`closing`).
 */
interface RowForm {
  /** Matches the text before the user's name, and captures the user id. */
  readonly opening: RegExp;
  /**
   * Matches the text after the user's name. It has these named groups:
   * - `type`: the user's type, if the command prints it
   * - `flags`: the user's flags
   * - `suffix`: everything after the flags
   */
  readonly closing: RegExp;
  /** Extracts the user's name from the text between `opening` and `closing`. */
  nameIn(text: string): string;
}

export const MAX_USERS = 100_000;
export const USER_FORM = 'a user of pm list users, "UserInfo{id:name:flags}", of cmd user list -v or of dumpsys user';

/** Any words in brackets, whether they are known or not: `(running)`, `<guestToRemove>` or `[locked by admin]`. */
const IN_BRACKETS = String.raw`\([^()}]*\)|<[^<>}]*>|\[[^[\]}]*\]`;
/** One item after a user's flags: words in brackets, a field such as `serialNo=10`, or the word `running`. */
const SUFFIX_PART = String.raw`${IN_BRACKETS}|\w+=-?\w+|running`;
const EACH_SUFFIX_PART = new RegExp(SUFFIX_PART, 'g');
/** A list of flag names such as `INITIALIZED|PROFILE`, which may be empty. */
const FLAG_NAMES = String.raw`(?:\w+(?:\|\w+)*)?`;

const FORMS: readonly RowForm[] = [
  {
    // A row of `pm list users`, such as `UserInfo{10:Work:1030} running`, or of `dumpsys user`, such as
    // `UserInfo{10:Work:1030} serialNo=10 parentId=0 <partial>`.
    opening: /^\s*UserInfo\{(\d+):/,
    closing: new RegExp(String.raw`:(?<flags>[0-9a-f]{1,8})\}(?<suffix>(?: +(?:${SUFFIX_PART}))*)\s*$`),
    nameIn: (text) => text,
  },
  {
    // A row of `cmd user list -v`, such as `1: id=10, name=Work, type=profile.MANAGED, flags=INITIALIZED|PROFILE
    // (parentId=0) (running)`.
    opening: /^\s*\d+: id=(\d+), name=/,
    closing: new RegExp(
      String.raw`(?:, type=(?<type>[\w.]+))?, flags=(?<flags>${FLAG_NAMES})(?<suffix>(?: +(?:${IN_BRACKETS}))*)\s*$`,
    ),
    nameIn: withoutStoredName,
  },
];

/**
 * `RowForm.closing` is matched against only this many characters at the end of a line, so that a huge name cannot slow
 * the parser down.
 */
const CLOSING_LENGTH = 1000;
const FLAGS_BY_NAME = new Map<string, number>(Object.entries(UserFlags));
const HEX = /^[\da-f]+$/;
/** Match `serialNo=10` and `parentId=0`. A negative number means that there is no value, and is not matched. */
const NUMBERED_FIELDS = { serialNo: /serialNo=(\d+)/, parentId: /parentId=(\d+)/ } as const;
const BRACKETS_AT_ENDS = /^[(<[]|[)>\]]$/g;
/** Matches a truncated `isPrimary` field, as in `serialNo=10 isPrimary=fal`. */
const CUT_IS_PRIMARY = / isPrimary=(?!true|false)/;
/** `cmd user list -V` prints this between a user's displayed name and its stored name. */
const BEFORE_STORED_NAME = ', unresolvedName=';
/**
 * A name is split at `BEFORE_STORED_NAME` into at most this many parts, so that a huge name cannot slow the parser
 * down. No real name comes close to the limit.
 */
const MAX_NAME_PARTS = 100;

/**
 * Returns the displayed name from `<displayed>, unresolvedName=<stored>`: `Work, unresolvedName=Work` gives `Work`.
 *
 * It splits at `, unresolvedName=` and keeps the first half of the parts, because a name could itself contain that
 * separator. The stored name is either `null` or a copy of the displayed name. So a name with one separator in it gives
 * three or four parts, and the first two are the displayed name.
 */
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

/**
 * Returns the bits of a flag that is printed as a name or in hex. Returns 0 for an unknown name, such as a flag that a
 * phone maker added.
 */
function bitsOf(flag: string): number {
  if (HEX.test(flag)) return Number.parseInt(flag, 16);
  return FLAGS_BY_NAME.get(flag) ?? 0;
}

/** Splits the text after a user's flags into items, without their brackets: `(running)` becomes `running`. */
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
  if (CUT_IS_PRIMARY.test(suffix)) line.failTruncated('isPrimary=true or isPrimary=false');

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

/**
 * Returns the next line of input, as the continuation of a user's name that spans several lines. Throws if there is no
 * next line, or if it starts another user's row. Either means that the row on the line `first` is truncated.
 */
function nextLineOfName(first: Line, rest: Iterator<Line>): string {
  const next = rest.next();
  if (next.done === true || isUserRow(next.value.raw)) first.failTruncated(USER_FORM);
  return next.value.raw;
}

/**
 * Parses the user's row that starts on the line `first`, or returns `undefined` if none starts there. If the user's
 * name contains line breaks, it consumes lines from `rest` until the row is complete.
 */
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
