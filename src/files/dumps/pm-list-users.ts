// Parses the users in the output of `pm list users`, `cmd user list -v` or `dumpsys user`.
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
  /** The user's name as printed. Empty if the user has no name, for which Android prints `null`. */
  readonly name: string;
  /** Bits of `UserFlags`. */
  readonly flags: number;
  /** Whether the user is running. Also false if the output does not say, as with `dumpsys user` before API 24. */
  readonly running: boolean;
  /**
   * The user's type, if the output states it or the flags determine it. Flags alone cannot distinguish a clone profile
   * from a private profile.
   */
  readonly type?: UserType;
  /** The id of a profile's parent user, if the output includes it. */
  readonly parentId?: number;
  /** The user's serial number. Only `dumpsys user` prints it. */
  readonly serialNumber?: number;
}

/** Matches the title lines `Users:` and `Current user: 0`. */
const TITLE = /^(?:Users:|Current user: \S+)$/;
/** Matches the first line of `cmd user list -v`, such as `2 users:`. */
const COUNT = /^(\d+) users:$/;
/** Matches the serial number in `UserInfo{0:Owner:13} serialNo=0`, which only `dumpsys user` prints. */
const DUMPED_USER = /\} serialNo=\d/;

/**
 * A line such as `2 users:`, which says how many rows follow. `count` is the expected total for the whole input: that
 * number, plus any users already read above the line.
 */
interface Announcement {
  readonly line: Line;
  readonly count: number;
}

/**
 * Parses `pm list users` or `cmd user list -v`. Each line of output must be a title or a user, and any other line is an
 * error. (The parser for `dumpsys user` ignores unknown lines instead.)
 */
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

/** Throws if the input has invalid UTF-8, by decoding it again in strict mode. The error gives the byte offset. */
function refuseIfNotUtf8(input: unknown): void {
  decodeText(checkInput(input));
}

/** Decodes the input and parses its users. Invalid UTF-8 is an error in a user's name, and is ignored elsewhere. */
export function usersInInput(input: unknown): UserListing {
  const listing = usersInText(dumpText(input));
  const hasReplacementCharacter = listing.users.some(({ name }) => name.includes('\uFFFD'));
  if (hasReplacementCharacter) refuseIfNotUtf8(input);
  return listing;
}

/**
 * Parses the output of `pm list users`, `cmd user list -v` or `dumpsys user`. The last of these has the most detail.
 *
 * `cmd user list -v` prints flags by name. If a phone maker added a flag, its bit is unknown, so that flag is ignored.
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
