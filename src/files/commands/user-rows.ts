// Reads the line that stands for a user in `pm list users`, `cmd user list -v` and `dumpsys user`.
import { UserFlags } from '../../uid/user-flags.js';
import type { UserRecord } from '../../users/records.js';
import type { UserRestriction } from '../../users/rules.js';
import { type UserType, typeByFlags, typeByName } from '../../users/user-types.js';
import type { Line } from '../input/lines.js';

/** A dump's later lines add to the last three. */
export interface UserRow extends Pick<UserRecord, 'id' | 'name' | 'flags' | 'status'> {
  readonly serialNumber: number | undefined;
  readonly parentId: number | undefined;
  running: boolean;
  type: UserType | undefined;
  readonly restrictions: UserRestriction[];
}

export interface UserListing {
  readonly users: readonly UserRow[];
  readonly maxUsers?: number | undefined;
}

export const MAX_USERS = 100_000;
export const USER_FORM = 'a user of pm list users, "UserInfo{id:name:flags}", of cmd user list -v or of dumpsys user';
const FLAGS_BY_NAME = new Map<string, number>(Object.entries(UserFlags));
/** Enough of the end of a line for any closing. It keeps the cost of a huge name down. */
const CLOSING_LENGTH = 1000;

/** A name can hold any character, a line break too, so a row is known by how it opens and closes. */
const FORMS = [
  {
    opening: /^\s*UserInfo\{(\d+):/,
    closing: /:(?<flags>[0-9a-f]{1,8})\}(?<marks>(?: +(?:\([a-z-]+\)|<[a-z-]+>|\w+=-?\w+|running)){0,12})\s*$/,
  },
  {
    opening: /^\s*\d+: id=(\d+), name=/,
    closing: /(?:, type=(?<type>[\w.]+))?, flags=(?<flags>[\w|]*)(?<marks>(?: \([\w=-]+\)){0,12})\s*$/,
  },
];

function formOf({ raw }: Line): (typeof FORMS)[number] | undefined {
  return FORMS.find(({ opening }) => opening.test(raw));
}

function toRow(line: Line, id: number, name: string, closing: Record<string, string> = {}): UserRow {
  const { type: typeName, marks = '', flags: bits = '' } = closing;
  // Bits are named or in hex. The bit behind a vendor's own name cannot be known.
  const bitsOf = (flag: string): number => FLAGS_BY_NAME.get(flag) ?? (/^[\da-f]+$/.test(flag) ? +`0x${flag}` : 0);
  const flags = bits.split('|').reduce((sum, text) => sum | bitsOf(text), 0);
  const numberAfter = (key: string): number | undefined => {
    const digits = marks.split(`${key}=`)[1]?.match(/^\d+/)?.[0];
    return digits === undefined ? undefined : line.integer(digits, key);
  };
  return {
    id,
    name: name === 'null' ? '' : name,
    flags,
    status: /partial|removing/.test(marks) ? 'partial' : marks.includes('pre-created') ? 'preCreated' : 'active',
    serialNumber: numberAfter('serialNo'),
    parentId: numberAfter('parentId'),
    running: /\brunning\b/.test(marks),
    type: typeName === undefined ? typeByFlags(id, flags) : typeByName(id, typeName),
    restrictions: [],
  };
}

/** `undefined` if no user opens on this line. Reads on from `rest` until the user is closed. */
export function readUserRow(first: Line, rest: Iterator<Line>): UserRow | undefined {
  const form = formOf(first);
  if (form === undefined) return undefined;
  const [opening = '', id] = form.opening.exec(first.raw) ?? [];
  const nameLines: string[] = [];
  for (let text = first.raw.slice(opening.length); ;) {
    const closing = form.closing.exec(text.slice(-CLOSING_LENGTH));
    if (closing !== null) {
      const name = [...nameLines, text.slice(0, -closing[0].length)].join('\n');
      return toRow(first, first.integer(id, 'the user id'), name, closing.groups);
    }
    nameLines.push(text);
    const next = rest.next();
    if (next.done === true || formOf(next.value) !== undefined) first.fail(USER_FORM);
    text = next.value.raw;
  }
}
