// Reads the line that stands for a user in `pm list users`, `cmd user list -v` and `dumpsys user`.
import { UserFlags } from '../../uid/user-flags.js';
import type { UserRestriction } from '../../users/rules.js';
import { type UserStatus, type UserType, typeByFlags, typeByName } from '../../users/user-types.js';
import type { Line } from '../input/lines.js';

export interface UserRow {
  readonly id: number;
  readonly name: string;
  readonly flags: number;
  readonly status: UserStatus;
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

/** A name can hold any character, a line break too, so a row is known by how it opens and closes. */
interface RowForm {
  readonly opening: RegExp;
  /** With the groups `flags`, `marks` and perhaps `type`. */
  readonly closing: RegExp;
  readFlags(text: string): number;
}

export const USER_FORM = 'a user of pm list users, "UserInfo{id:name:flags}", of cmd user list -v or of dumpsys user';
const FLAGS_BY_NAME = new Map<string, number>(Object.entries(UserFlags));
/** Enough of the end of a line for any closing. It keeps the cost of a huge name down. */
const CLOSING_LENGTH = 1000;

const FORMS: readonly RowForm[] = [
  {
    opening: /^\s*UserInfo\{(\d+):/,
    closing: /:(?<flags>[0-9a-f]{1,8})\}(?<marks>(?: +(?:\([a-z-]+\)|<[a-z-]+>|\w+=-?\w+|running)){0,12})\s*$/,
    readFlags: (hex) => Number.parseInt(hex, 16) | 0,
  },
  {
    opening: /^\s*\d+: id=(\d+), name=/,
    closing: /(?:, type=(?<type>[\w.]+))?, flags=(?<flags>[\w|]*)(?<marks>(?: \([\w=-]+\)){0,12})\s*$/,
    // Bits with no name come last, in hex. The bit behind a vendor's own name cannot be known.
    readFlags: (names) =>
      names
        .split('|')
        .reduce(
          (flags, name) =>
            flags | (FLAGS_BY_NAME.get(name) ?? (/^[\da-f]+$/.test(name) ? Number.parseInt(name, 16) : 0)),
          0,
        ),
  },
];

function formOf({ raw }: Line): RowForm | undefined {
  return FORMS.find(({ opening }) => opening.test(raw));
}

function toRow(line: Line, id: number, name: string, flags: number, closing: Record<string, string>): UserRow {
  const { type: typeName, marks = '' } = closing;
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
  const [opening, id] = form?.opening.exec(first.raw) ?? [];
  if (form === undefined || opening === undefined) return undefined;
  const nameLines: string[] = [];
  for (let text = first.raw.slice(opening.length); ;) {
    const closing = form.closing.exec(text.slice(-CLOSING_LENGTH));
    if (closing !== null) {
      const { groups = {} } = closing;
      const name = [...nameLines, text.slice(0, -closing[0].length)].join('\n');
      return toRow(first, first.integer(id, 'the user id'), name, form.readFlags(groups.flags ?? ''), groups);
    }
    nameLines.push(text);
    const next = rest.next();
    if (next.done === true || formOf(next.value) !== undefined) first.fail(USER_FORM);
    text = next.value.raw;
  }
}
