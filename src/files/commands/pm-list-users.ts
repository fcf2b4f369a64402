import { USER_RESTRICTIONS, type UserRestriction } from '../../users/rules.js';
import { type UserType, typeByName } from '../../users/user-types.js';
import { FormatError } from '../input/format-error.js';
import type { Input } from '../input/input.js';
import { checkCount } from '../input/limits.js';
import { type Line, allLines, refuseEmpty } from '../input/lines.js';
import { isTimeout } from '../input/shell-noise.js';
import { USER_FORM, type UserRow, readUserRow } from './user-rows.js';

/** A user in the output of `pm list users`, `cmd user list -v` or `dumpsys user`. */
export interface PmUser {
  readonly id: number;
  /** As printed; empty if the user has none, which Android prints as `null`. */
  readonly name: string;
  /** Bits of `UserFlags`. */
  readonly flags: number;
  /** False also where the output does not say, as `dumpsys user` before API 24 does not. */
  readonly running: boolean;
  /** Present where the output or the flags settle it. Flags do not tell a clone from a private profile. */
  readonly type?: UserType;
  /** Present where it is printed. */
  readonly parentId?: number;
  /** From `dumpsys user`. */
  readonly serialNumber?: number;
}

export interface ListedUser extends UserRow {
  readonly restrictions: UserRestriction[];
}

export interface UserListing {
  readonly users: ListedUser[];
  /** From `dumpsys user`. */
  maxUsers?: number;
}

const MAX_USERS = 100_000;

/** A line that `dumpsys user` indents under a user. */
function readDetail(user: ListedUser, { text }: Line): void {
  const [, key, value = ''] = /^(Type|State): (\S+)$/.exec(text) ?? [];
  if (key === 'Type') user.type = typeByName(user.id, value);
  if (key === 'State') user.running = /^(?:RUNNING|BOOTING)/.test(value);
  // Its own restrictions and those of a device policy stand in separate lists, and all of them apply.
  const restriction = USER_RESTRICTIONS.find((known) => known === text);
  if (restriction !== undefined && !user.restrictions.includes(restriction)) user.restrictions.push(restriction);
}

/** A line of `dumpsys user` about the whole device. */
function readDeviceDetail(listing: UserListing, line: Line): void {
  const max = /^Max users: (\d+)/.exec(line.text)?.[1];
  if (max !== undefined) listing.maxUsers = Math.max(line.integer(max, 'the user limit'), 1);
  // API 24 and 25 have the states here alone, and 0 to 3 are those of a running user.
  const states = /^Started users state: \{(.{0,1000})\}$/.exec(line.text)?.[1]?.matchAll(/(\d+)=[0-3]\b/g) ?? [];
  const running = new Set(Array.from(states, ([, id]) => Number(id)));
  if (running.size > 0) for (const user of listing.users) user.running ||= running.has(user.id);
}

export function readUserListing(lines: Generator<Line>): UserListing {
  const listing: UserListing = { users: [] };
  const { users } = listing;
  let announced: { readonly line: Line; readonly count: number } | undefined;
  /** The row of the user whose details `dumpsys user` is printing. */
  let open: Line | undefined;
  let isDump = false;
  for (const line of lines) {
    if (line.text === '') continue;
    if (isTimeout(line.text))
      throw new FormatError('the list of users is cut short: it timed out', { line: line.number });
    // The later parts of a dump may name a user again.
    const row: UserRow | undefined = isDump && open === undefined ? undefined : readUserRow(line, lines);
    const last = users.at(-1);
    if (row !== undefined) {
      checkCount(users.push({ ...row, restrictions: [] }), 'users', MAX_USERS);
      isDump ||= row.serialNumber !== undefined;
      open = line;
    } else if (isDump && last !== undefined) {
      if (open !== undefined && line.indent > open.indent) readDetail(last, line);
      else if (line.indent > 0 || line.isContent()) {
        readDeviceDetail(listing, line);
        open = undefined;
      }
    } else if (line.isContent() && !/^(?:Users:|Current user: \S+|DUMP OF SERVICE user:)$/.test(line.text)) {
      const count = /^(\d+) users:$/.exec(line.text)?.[1] ?? line.fail(USER_FORM);
      announced = { line, count: Number(count) + users.length };
    }
  }
  if (announced !== undefined && announced.count !== users.length) {
    throw new FormatError(`the list announces ${announced.count} users and has ${users.length}; it may be cut short`, {
      line: announced.line.number,
    });
  }
  return users.length > 0 ? listing : refuseEmpty('the users of pm list users');
}

/**
 * Reads the output of `pm list users`, `cmd user list -v` or `dumpsys user`. The last says most.
 * @example parsePmListUsers('Users:\n\tUserInfo{10:Work:1030} running') // [{ id: 10, name: 'Work', flags: 4144, running: true, type: 'managed' }]
 * @throws FormatError
 */
export function parsePmListUsers(input: Input): readonly PmUser[] {
  return readUserListing(allLines(input)).users.map(({ id, name, flags, running, type, parentId, serialNumber }) => ({
    id,
    name,
    flags,
    running,
    ...(type !== undefined && { type }),
    ...(parentId !== undefined && { parentId }),
    ...(serialNumber !== undefined && { serialNumber }),
  }));
}
