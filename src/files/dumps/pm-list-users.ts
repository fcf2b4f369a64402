// Reads the users from any of the three commands that list them.
import type { UserType } from '../../core/vocabulary.js';
import { checkInput, decodeText } from '../input/decode.js';
import type { Input } from '../input/input.js';
import { checkCount } from '../input/limits.js';
import { type Line, refuseEmpty } from '../input/lines.js';
import { allServiceLines, dumpText } from './dump-lines.js';
import { readUserDump } from './dumpsys-user.js';
import { MAX_USERS, USER_FORM, type UserListing, type UserRow, isUserRow, readUserRow } from './user-rows.js';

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

/** `Users:`, or `Current user: 0`. */
const TITLE = /^(?:Users:|Current user: \S+)$/;
/** `2 users:`, with which `cmd user list -v` starts. */
const COUNT = /^(\d+) users:$/;
/** The end of `UserInfo{0:Owner:13} serialNo=0`, which only `dumpsys user` prints. */
const DUMPED_USER = /\} serialNo=\d/;

/** How many users there must be at the end, and the line that says so. */
interface Announcement {
  readonly line: Line;
  readonly count: number;
}

/** Unlike a dump, a list has no line but its title and its users. */
function readUserList(text: string): UserListing {
  const users: UserRow[] = [];
  const lines = allServiceLines(text, 'user');
  let announced: Announcement | undefined;
  for (const line of lines) {
    const row = readUserRow(line, lines);
    if (row !== undefined) {
      users.push(row);
      checkCount(users.length, 'users', MAX_USERS);
    } else if (line.isContent(isUserRow) && !TITLE.test(line.text)) {
      const digits = COUNT.exec(line.text)?.[1];
      if (digits === undefined) line.failExpecting(USER_FORM);
      announced = { line, count: users.length + Number(digits) };
    }
  }

  if (announced !== undefined && announced.count !== users.length) {
    announced.line.refuse(`the list announces ${announced.count} users and has ${users.length}; it may be cut short`);
  }
  return { users };
}

export function usersInText(text: string): UserListing {
  const listing = DUMPED_USER.test(text) ? readUserDump(text) : readUserList(text);
  if (listing.users.length === 0) refuseEmpty('the users of pm list users');
  return listing;
}

/** The strict decoder throws an error that says where the broken bytes are. */
function refuseIfNotUtf8(input: unknown): void {
  decodeText(checkInput(input));
}

/** Broken bytes are passed over in a line that is not read, but not in a user's name. */
export function usersInInput(input: unknown): UserListing {
  const listing = usersInText(dumpText(input));
  const hasReplacementCharacter = listing.users.some(({ name }) => name.includes('\uFFFD'));
  if (hasReplacementCharacter) refuseIfNotUtf8(input);
  return listing;
}

/**
 * Reads the output of `pm list users`, `cmd user list -v` or `dumpsys user`. The last says most. In the output of
 * `cmd user list -v`, a phone maker's own name for a flag is passed over, as its bit is not known.
 * @example parsePmListUsers('Users:\n\tUserInfo{10:Work:1030} running') // [{ id: 10, name: 'Work', flags: 4144, running: true, type: 'managed' }]
 * @throws FormatError
 */
export function parsePmListUsers(input: Input): readonly PmUser[] {
  return usersInInput(input).users.map(({ id, name, flags, running, type, parentId, serialNumber }) => ({
    id,
    name,
    flags,
    running,
    ...(type !== undefined && { type }),
    ...(parentId !== undefined && { parentId }),
    ...(serialNumber !== undefined && { serialNumber }),
  }));
}
