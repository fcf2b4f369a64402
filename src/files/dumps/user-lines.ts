// Step 1 of reading `dumpsys user`: recognise its lines, as UserManagerService.dump prints them. First come the users,
// each with its details, and then the details of the device.
import type { UserRestriction } from '../../core/vocabulary.js';
import { USER_RESTRICTIONS } from '../../users/rules.js';
import type { Line } from '../input/lines.js';
import { allServiceLines } from './dump-lines.js';
import { LineTable, type Recognised } from './line-table.js';
import { type UserRow, isUserRow, readUserRow } from './user-rows.js';

/** The parsed lines below a user's heading, such as `Type:` and `State:`. */
export type UserDetailFact =
  | { readonly kind: 'type'; readonly typeName: string }
  | { readonly kind: 'state'; readonly running: boolean }
  /**
   * The line `Last logged in:`, which is read only to detect lost lines. Every release prints it once per user. So if
   * it appears twice under one heading, the next user's heading is missing.
   */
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

/** Matches a line such as `Type: android.os.usertype.full.SYSTEM`. */
const TYPE = /^Type: (\w+\.[\w.]+)$/;
/** Matches a line such as `State: RUNNING_UNLOCKED`, or `State: -1` for a user that has not been started. */
const STATE = /^State: (-1|BOOTING|RUNNING\w*|STOPPING|SHUTDOWN)$/;
/** Captures the user limit in `Max users: 4 (limit reached: false)`, or from API 37 in `Max switchable users: 4`. */
const USER_LIMIT = /^Max (?:switchable )?users: (\d+)/;
/**
 * Matches `Started users state: {0=3, 10=4}`, and captures the list. From API 31 the list looks like
 * `[0=RUNNING_UNLOCKED]` and is not captured, because each user's own `State:` line has the same information.
 */
const STARTED_USERS = /^Started users state: (?:\{(.*)\}|\[)/;
/**
 * Matches the id of each running user in a list of `id=state` pairs, such as `0=3, 10=4`. States 0 to 3 mean running,
 * so in that example only user 0 matches.
 */
const EACH_RUNNING_ID = /\d+(?==[0-3]\b)/g;
/** Matches the list of all users: `Cached user IDs: [0, 10]`. */
const CACHED_USERS = /^Cached user IDs: \[(.*)\]/;
/** Matches `Recently removed userIds: [10, 11]`. Android lists at most 100 ids there. */
const REMOVED_USERS = /^Recently removed userIds: \[(.*)\]/;
/** Matches a list of user ids that has no closing bracket, as in `Cached user IDs: [0, 1`. */
const UNCLOSED_LIST = /^[^:]*: [[{][^\]}]*$/;
const EACH_ID = /\d+/g;
/**
 * A list of user ids that is longer than this many characters is ignored, so that a huge line cannot slow the parser
 * down. Any real list is shorter.
 */
const LIST_LENGTH = 10_000;
/**
 * Matches the fields that follow `UserInfo{…}` in a user's heading. If a line starts with one of them, the heading was
 * wrapped onto a second line.
 */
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

/** Returns the user ids in a line. `list` captures the list from the line, and `eachId` matches each id in the list. */
function idsIn(line: Line, list: RegExp, eachId: RegExp): number[] {
  if (UNCLOSED_LIST.test(line.text)) line.failTruncated('a list that closes');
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
    // Any of these titles ends the list of users. Which one comes first differs by release.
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
    // On API 24 and 25, only this line shows which users are running.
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

/**
 * Whether the line is a user's heading. Within the list of users, every line that starts with `UserInfo{` is one. After
 * that list, the line must also contain `serialNo=`, because other lines there can start with `UserInfo{` too.
 */
function isUserHeading({ text }: Line, isPastUsers: boolean): boolean {
  if (!text.startsWith('UserInfo{')) return false;
  return !isPastUsers || text.includes(' serialNo=');
}

/**
 * Yields each recognised line of `dumpsys user` with its parsed content. A user's heading is parsed here and not by
 * `USER_LINES`, because it spans several lines if the user's name contains line breaks.
 */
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
    if (followsHeading && REST_OF_HEADING.test(line.text)) line.failTruncated("this on the line of its user's heading");
    followsHeading = false;
    if (!isPastUsers && line.text.includes('UserInfo{')) line.refuseIfRowFollowsPrompt(isUserRow);

    const fact = USER_LINES.recognise(line);
    if (fact === undefined) continue;
    if (fact.kind === 'end-of-users') isPastUsers = true;
    yield { line, fact };
  }
}
