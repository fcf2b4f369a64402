// Step 1 of reading `dumpsys user`: recognise its lines, as UserManagerService.dump prints them. First come the users,
// each with its details, and then the details of the device.
import type { UserRestriction } from '../../core/vocabulary.js';
import { USER_RESTRICTIONS } from '../../users/rules.js';
import type { Line } from '../input/lines.js';
import { allServiceLines } from './dump-lines.js';
import { LineTable, type Recognised } from './line-table.js';
import { type UserRow, isUserRow, readUserRow } from './user-rows.js';

/** The facts that stand under a user's heading. */
export type UserDetailFact =
  | { readonly kind: 'type'; readonly typeName: string }
  | { readonly kind: 'state'; readonly running: boolean }
  /** Every release prints this once for each user, so a second one shows that a heading is lost. */
  | { readonly kind: 'last-login' }
  | { readonly kind: 'restriction'; readonly restriction: UserRestriction };

type OneLineFact =
  | UserDetailFact
  | { readonly kind: 'end-of-users' }
  | { readonly kind: 'user-limit'; readonly maxUsers: number }
  | { readonly kind: 'switchable-users'; readonly isSupported: boolean }
  | { readonly kind: 'removed-users'; readonly userIds: readonly number[] }
  | { readonly kind: 'running-users'; readonly userIds: readonly number[] }
  | { readonly kind: 'all-users'; readonly userIds: readonly number[] };

export type UserFact = OneLineFact | { readonly kind: 'user'; readonly row: UserRow };

/** `Type: android.os.usertype.full.SYSTEM`. */
const TYPE = /^Type: (\w+\.[\w.]+)$/;
/** `State: RUNNING_UNLOCKED`, or `State: -1` for a user that has not been started. */
const STATE = /^State: (-1|BOOTING|RUNNING\w*|STOPPING|SHUTDOWN)$/;
/** `Max users: 4 (limit reached: false)`, or from API 37 `Max switchable users: 4`. */
const USER_LIMIT = /^Max (?:switchable )?users: (\d+)/;
/** `Started users state: {0=3, 10=4}`, or from API 31 `[0=RUNNING_UNLOCKED]`, whose states each user's entry has too. */
const STARTED_USERS = /^Started users state: (?:\{(.*)\}|\[)/;
/** In that, an id with one of the states 0 to 3, which are those of a running user. */
const EACH_RUNNING_ID = /\d+(?==[0-3]\b)/g;
/** `Cached user IDs: [0, 10]`. */
const CACHED_USERS = /^Cached user IDs: \[(.*)\]/;
/** `Recently removed userIds: [10, 11]`, which has at most a hundred. */
const REMOVED_USERS = /^Recently removed userIds: \[(.*)\]/;
/** One of those lists with no closing bracket, as in `Cached user IDs: [0, 1`. */
const UNCLOSED_LIST = /^[^:]*: [[{][^\]}]*$/;
const EACH_ID = /\d+/g;
/** More than any real list of ids takes. It keeps the cost of a huge line down. */
const LIST_LENGTH = 10_000;
/** The fields that follow a user's flags. A line that starts with one is the rest of a heading that was wrapped. */
const REST_OF_HEADING = /^(?:(?:serialNo|isPrimary|parentId)=\w|<(?:removing|partial|pre-created|guestToRemove)>)/;

function readType({ text }: Line): OneLineFact | undefined {
  const typeName = TYPE.exec(text)?.[1];
  return typeName === undefined ? undefined : { kind: 'type', typeName };
}

function readState({ text }: Line): OneLineFact | undefined {
  const state = STATE.exec(text)?.[1];
  if (state === undefined) return undefined;
  return { kind: 'state', running: state === 'BOOTING' || state.startsWith('RUNNING') };
}

function readRestriction({ text }: Line): OneLineFact | undefined {
  const restriction = USER_RESTRICTIONS.find((known) => known === text);
  return restriction === undefined ? undefined : { kind: 'restriction', restriction };
}

function readUserLimit(line: Line): OneLineFact | undefined {
  const digits = USER_LIMIT.exec(line.text)?.[1];
  if (digits === undefined) return undefined;
  return { kind: 'user-limit', maxUsers: Math.max(line.integer(digits, 'the user limit'), 1) };
}

/** `list` finds the list in the line, and `eachId` the ids in that. */
function idsIn(line: Line, list: RegExp, eachId: RegExp): number[] {
  if (UNCLOSED_LIST.test(line.text)) line.failUnfinished('a list that closes');
  const items = list.exec(line.text.slice(0, LIST_LENGTH))?.[1] ?? '';
  const ids = items.match(eachId) ?? [];
  return ids.map((id) => line.integer(id, 'each user id'));
}

export const USER_LINES: LineTable<OneLineFact> = new LineTable<OneLineFact>([
  {
    sample: 'Type: android.os.usertype.profile.MANAGED',
    start: /Type: /,
    read: readType,
  },
  {
    sample: 'State: RUNNING_UNLOCKED',
    start: /State: /,
    read: readState,
  },
  {
    sample: 'Last logged in: +49s730ms ago',
    start: /Last logged in: /,
    read: () => ({ kind: 'last-login' }),
  },
  {
    sample: 'no_install_apps',
    start: new RegExp(USER_RESTRICTIONS.join('|')),
    read: readRestriction,
  },
  {
    // Which of these comes first after the users differs by release.
    sample: 'Device properties:',
    start: /Device properties:|Device owner id:|Global restrictions owner id:|Guest restrictions:/,
    read: () => ({ kind: 'end-of-users' }),
  },
  {
    sample: 'Max users: 4 (limit reached: false)',
    start: /Max /,
    read: readUserLimit,
  },
  {
    sample: 'Supports switchable users: true',
    start: /Supports switchable users: (?:true|false)$/,
    read: ({ text }) => ({ kind: 'switchable-users', isSupported: text.endsWith('true') }),
  },
  {
    sample: 'Recently removed userIds: [10, 11]',
    start: /Recently removed userIds: /,
    read: (line) => ({ kind: 'removed-users', userIds: idsIn(line, REMOVED_USERS, EACH_ID) }),
  },
  {
    // API 24 and 25 have the states here alone.
    sample: 'Started users state: {0=3, 10=4}',
    start: /Started users state: /,
    read: (line) => ({ kind: 'running-users', userIds: idsIn(line, STARTED_USERS, EACH_RUNNING_ID) }),
  },
  {
    sample: 'Cached user IDs: [0, 10]',
    start: /Cached user IDs: /,
    read: (line) => ({ kind: 'all-users', userIds: idsIn(line, CACHED_USERS, EACH_ID) }),
  },
]);

/** After the users, other lines may name one of them again. Only a user's own heading has a serial number. */
function isUserHeading({ text }: Line, isPastUsers: boolean): boolean {
  if (!text.startsWith('UserInfo{')) return false;
  return !isPastUsers || text.includes(' serialNo=');
}

/** A user's heading is not in the table, as a name with line breaks in it makes that several lines long. */
export function* recogniseUserLines(text: string): Generator<Recognised<UserFact>> {
  const lines = allServiceLines(text, 'user');
  let isPastUsers = false;
  let followsHeading = false;
  for (const line of lines) {
    if (isUserHeading(line, isPastUsers)) {
      const row = readUserRow(line, lines);
      if (row === undefined) continue;
      followsHeading = true;
      yield { line, fact: { kind: 'user', row } };
      continue;
    }
    if (followsHeading && REST_OF_HEADING.test(line.text))
      line.failUnfinished("this on the line of its user's heading");
    followsHeading = false;
    if (!isPastUsers && line.text.includes('UserInfo{')) line.refuseIfRowFollowsPrompt(isUserRow);

    const fact = USER_LINES.recognise(line);
    if (fact === undefined) continue;
    if (fact.kind === 'end-of-users') isPastUsers = true;
    yield { line, fact };
  }
}
