// Steps 2 and 3 of reading `dumpsys user`. Step 2 builds the users from the lines that user-lines.ts has parsed. Step 3
// checks that no user's heading is missing.
import { typeByName } from '../../users/user-types.js';
import { checkCount } from '../input/limits.js';
import type { Line } from '../input/lines.js';
import type { Recognised } from './line-table.js';
import { type UserDetailFact, type UserFact, recogniseUserLines } from './user-lines.js';
import { MAX_USERS, type UserListing, type UserRow } from './user-rows.js';

/** The user whose details are being read. */
interface OpenUser {
  readonly row: UserRow;
  readonly detailsSeen: Set<UserDetailFact['kind']>;
}

interface UserDump {
  readonly users: Map<number, UserRow>;
  openUser: OpenUser | undefined;
  isPastUsers: boolean;
  maxUsers?: number;
  supportsMultipleUsers?: boolean;
  removedUserIds?: readonly number[];
}

const LOST_HEADING = "a user's heading before this line, which no user can take; lines of the dump are lost";

/**
 * Throws if the `UserInfo{…}` heading above a detail line, such as `State:`, is missing from the dump. There are two
 * signs of that:
 * - The detail comes before any heading.
 * - The current user already has a detail of this kind.
 *
 * Restrictions are not checked, because a user can have any number of them.
 */
function checkDetailHasOwner(user: OpenUser | undefined, { kind }: UserDetailFact, line: Line): void {
  if (kind === 'restriction') return;
  if (user === undefined || user.detailsSeen.has(kind)) line.failExpecting(LOST_HEADING);
}

function checkNamedUsersHaveEntries({ users }: UserDump, userIds: readonly number[], line: Line): void {
  for (const id of userIds) {
    if (!users.has(id)) line.refuse(`user ${id} is named here and has no entry; lines of the dump are lost`);
  }
}

function addUser(dump: UserDump, row: UserRow, line: Line): void {
  if (dump.users.has(row.id)) return;
  if (dump.isPastUsers) line.failExpecting('no user after the list of users');

  dump.users.set(row.id, row);
  checkCount(dump.users.size, 'users', MAX_USERS);
  dump.openUser = { row, detailsSeen: new Set() };
}

function addDetail({ row, detailsSeen }: OpenUser, fact: UserDetailFact): void {
  detailsSeen.add(fact.kind);
  switch (fact.kind) {
    case 'type':
      row.type = typeByName(row.id, fact.typeName);
      break;
    case 'state':
      row.running = fact.running;
      break;
    case 'restriction':
      // The dump lists a user's own restrictions and those of a device policy separately. All apply, so merge them.
      if (!row.restrictions.includes(fact.restriction)) row.restrictions.push(fact.restriction);
      break;
    case 'last-login':
      break;
  }
}

function setRunning({ users }: UserDump, userIds: readonly number[]): void {
  for (const id of userIds) {
    const row = users.get(id);
    if (row !== undefined) row.running = true;
  }
}

function addFact(dump: UserDump, { fact, line }: Recognised<UserFact>): void {
  switch (fact.kind) {
    case 'user':
      addUser(dump, fact.row, line);
      break;
    case 'end-of-users':
      dump.isPastUsers = true;
      break;
    case 'user-limit':
      dump.maxUsers = fact.maxUsers;
      break;
    case 'switchable-users':
      dump.supportsMultipleUsers = fact.isSupported;
      break;
    case 'removed-users':
      dump.removedUserIds = fact.userIds;
      break;
    case 'running-users':
      setRunning(dump, fact.userIds);
      break;
    case 'all-users':
      checkNamedUsersHaveEntries(dump, fact.userIds, line);
      break;
    default:
      // The line is a user detail, such as `Type:` or `State:`. Ignore it after the list of users, where such lines
      // describe the device or a user type.
      if (dump.isPastUsers) break;
      checkDetailHasOwner(dump.openUser, fact, line);
      if (dump.openUser !== undefined) addDetail(dump.openUser, fact);
  }
}

export function readUserDump(text: string): UserListing {
  const dump: UserDump = { users: new Map(), openUser: undefined, isPastUsers: false };
  for (const recognised of recogniseUserLines(text)) addFact(dump, recognised);

  const { users, maxUsers, supportsMultipleUsers, removedUserIds } = dump;
  return { users: [...users.values()], maxUsers, supportsMultipleUsers, removedUserIds };
}
