import type { Input } from '../input/input.js';
import { type Line, allLines, refuseEmpty } from '../input/lines.js';

/** A user in the output of `pm list users`. */
export interface PmUser {
  readonly id: number;
  /** As printed; empty if the user has none. */
  readonly name: string;
  /** The bits of Android's `UserInfo.flags`. */
  readonly flags: number;
  readonly running: boolean;
}

const FORM = 'a user of pm list users, "UserInfo{id:name:flags}"';
const OPENING = /^\s*UserInfo\{(\d+):/;
const CLOSING = /:([0-9a-f]{1,8})\}(?: \([a-z-]+\)){0,4}( running)?\s*$/;

/** A name can hold any character, a line break too, so this reads on from `rest` until the user is closed. */
function readUser(first: Line, rest: Iterator<Line>): PmUser {
  const [opening, id] = OPENING.exec(first.raw) ?? first.fail(FORM);
  let name = '';
  for (let text = first.raw.slice(opening.length); ;) {
    const closing = CLOSING.exec(text);
    if (closing !== null) {
      const [, flags = '', running] = closing;
      name += text.slice(0, closing.index);
      return {
        id: first.integer(id, 'the user id'),
        name,
        flags: Number.parseInt(flags, 16) | 0,
        running: running !== undefined,
      };
    }
    name += `${text}\n`;
    const next = rest.next();
    if (next.done === true || OPENING.test(next.value.raw)) first.fail(FORM);
    text = next.value.raw;
  }
}

/**
 * Reads the output of `pm list users`.
 * @example parsePmListUsers('Users:\n\tUserInfo{0:Owner:4c13} running') // [{ id: 0, name: 'Owner', flags: 19475, running: true }]
 * @throws FormatError
 */
export function parsePmListUsers(input: Input): readonly PmUser[] {
  const users: PmUser[] = [];
  const lines = allLines(input);
  for (const line of lines) {
    const isUser = OPENING.test(line.raw) || (line.isContent() && line.text !== 'Users:');
    if (isUser) users.push(readUser(line, lines));
  }
  return users.length > 0 ? users : refuseEmpty('the users of pm list users');
}
