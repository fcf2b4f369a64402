// Writes the output of `pm list users`, `cmd user list -v` and `dumpsys user`, as
// UserManagerServiceShellCommand.runList and UserManagerService.dump do.
import { refuseValue } from '../../core/check.js';
import { type Device, viewOf } from '../../device/device.js';
import { javaHashCode } from '../../uid/java-int.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { UserFlags } from '../../uid/user-flags.js';
import { type UserRecord, hasFlag, isHeadless, isListedUser, profileParentOf } from '../../users/records.js';
import { OWNER_NAME, userRules } from '../../users/rules.js';
import { TYPE_NAME_PREFIX, shortNameOfType } from '../../users/user-types.js';
import { FormatError } from '../input/format-error.js';
import { type FileRules, fileRules } from '../rules.js';
import { type PmUser, parsePmListUsers } from './pm-list-users.js';

/** What Android prints in place of a missing user name, unless it has a default name for that user, such as `Owner`. */
const NO_NAME = 'null';
/**
 * Matches the characters that can make a row ambiguous if they are in a user's name: control characters, line
 * separators, and the field delimiters `}` and `=`.
 */
const MAY_BREAK_A_ROW = /[\p{Cc}\u2028\u2029}=]/u;

/**
 * Returns the name that Android shows for a user. Some unnamed users get a default name, such as `Guest`. Models
 * `UserManagerService.userWithName` in the English locale.
 */
function shownName(user: UserRecord, mainUserId: number | undefined, apiLevel: number): string {
  const { id, name, type } = user;
  const { namesGuests, unnamedUser } = fileRules(apiLevel);
  if (name !== '') return name;
  if (isHeadless(user)) return userRules(apiLevel).headlessUserName;
  if (id === SYSTEM_USER_ID || id === mainUserId) return OWNER_NAME;
  return type === 'guest' && namesGuests ? 'Guest' : unnamedUser;
}

/** Returns the users that `pm list users` includes, each with the name that Android shows for it. */
function listedUsersOf(device: Device): UserRecord[] {
  const { apiLevel, users } = viewOf(device);
  const mainUserId = device.users.mainUser()?.id;
  return users()
    .filter(isListedUser)
    .map((user) => ({ ...user, name: shownName(user, mainUserId, apiLevel) }));
}

/** The model does not start and stop users, so user 0 and the main user count as running. */
function isRunning({ id }: UserRecord, mainUserId: number | undefined): boolean {
  return id === SYSTEM_USER_ID || id === mainUserId;
}

function isSameUser(read: PmUser | undefined, { id, name }: UserRecord): boolean {
  const expectedName = name === NO_NAME ? '' : name;
  return read?.id === id && read.name === expectedName;
}

function readsBack(text: string, users: readonly UserRecord[]): boolean {
  try {
    const read = parsePmListUsers(text);
    return read.length === users.length && users.every((user, index) => isSameUser(read[index], user));
  } catch (error) {
    if (error instanceof FormatError) return false;
    throw error;
  }
}

/**
 * Returns `text`, after checking that it parses back to the same users. A user's name can contain anything, even text
 * that looks like the end of its row and the start of another.
 */
function checkReadsBack(text: string, users: readonly UserRecord[], command: string): string {
  const unusual = users.map(({ name }) => name).filter((name) => MAY_BREAK_A_ROW.test(name));
  if (unusual.length === 0 || readsBack(text, users)) return text;
  refuseValue('name', `a user's name that reads back from ${command}`, unusual.join(', '));
}

/** The user as Android prints it: `UserInfo{10:Work:1030}`, with the flags in unsigned hex. */
function formatUserInfo({ id, name, flags }: UserRecord): string {
  const unsignedFlags = flags >>> 0;
  return `UserInfo{${id}:${name}:${unsignedFlags.toString(16)}}`;
}

/**
 * Returns what `pm list users` prints. The model does not start and stop users, so user 0 and the main user are shown
 * as running.
 * @throws RangeError if a user has a name that could not be parsed back from the output.
 */
export function formatPmListUsers(device: Device): string {
  const users = listedUsersOf(device);
  const { listsRunningUsers } = fileRules(device.apiLevel);
  const mainUserId = device.users.mainUser()?.id;
  const rows = users.map((user) => {
    const suffix = listsRunningUsers && isRunning(user, mainUserId) ? ' running' : '';
    return `\t${formatUserInfo(user)}${suffix}\n`;
  });
  return checkReadsBack(`Users:\n${rows.join('')}`, users, 'pm list users');
}

/**
 * Returns the short name of a user's type, such as `profile.MANAGED`, or `undefined` if a loaded device does not know
 * the type.
 */
function shortTypeNameOf(user: UserRecord): string | undefined {
  if (user.type === 'other') return undefined;
  if (user.type === 'system') return isHeadless(user) ? 'system.HEADLESS' : 'full.SYSTEM';
  return shortNameOfType(user.type);
}

/** Joins the names of a user's flags with `|`, like `DebugUtils.flagsToString`. Unnamed bits come last, in hex. */
function formatFlagNames({ flags }: UserRecord, { sortsUserFlagsByName }: FileRules): string {
  const names: string[] = [];
  let unnamedBits = flags;
  for (const [name, bit] of Object.entries(UserFlags)) {
    if ((flags & bit) === 0) continue;
    names.push(name);
    unnamedBits &= ~bit;
  }
  if (sortsUserFlagsByName) names.sort();
  if (unnamedBits !== 0 || names.length === 0) names.push((unnamedBits >>> 0).toString(16));
  return names.join('|');
}

function formatTypeField(user: UserRecord, { listsUserTypes }: FileRules): string {
  if (!listsUserTypes) return '';
  const typeName = shortTypeNameOf(user);
  if (typeName === undefined) {
    throw new RangeError(
      `the type of user ${user.id} is not known on this loaded device, and the list has each user's`,
    );
  }
  return `, type=${typeName}`;
}

/**
 * Returns what `cmd user list -v` prints from API 30. `currentUserId` is `undefined` if the current user is unknown.
 */
export function formatVerboseUserList(device: Device, currentUserId: number | undefined): string {
  const users = listedUsersOf(device);
  const rules = fileRules(device.apiLevel);
  const mainUserId = device.users.mainUser()?.id;

  const rows = users.map((user, index) => {
    const parentId = profileParentOf(user);
    let row = `${index}: id=${user.id}, name=${user.name}${formatTypeField(user, rules)}`;
    row += `, flags=${formatFlagNames(user, rules)}`;
    if (rules.printsParentIds && parentId !== undefined) row += ` (parentId=${parentId})`;
    if (isRunning(user, mainUserId)) row += ' (running)';
    if (rules.printsGuestToRemove && user.status === 'guestToRemove') row += ' (guestToRemove)';
    if (user.id === currentUserId) row += rules.listsVisibleUsers ? ' (current) (visible)' : ' (current)';
    return `${row}\n`;
  });
  return checkReadsBack(`${users.length} users:\n\n${rows.join('')}`, users, 'cmd user list -v');
}

function formatDumpedHeading(user: UserRecord, rules: FileRules): string {
  const parentId = profileParentOf(user);
  let heading = `  ${formatUserInfo(user)} serialNo=${user.serialNumber}`;
  if (rules.dumpsUserTypes) heading += ` isPrimary=${hasFlag(user, UserFlags.PRIMARY)}`;
  if (rules.printsParentIds && parentId !== undefined) heading += ` parentId=${parentId}`;
  if (user.status === 'partial') heading += ' <removing>  <partial>';
  if (user.status === 'preCreated') heading += ' <pre-created>';
  if (rules.printsGuestToRemove && user.status === 'guestToRemove') heading += ' <guestToRemove>';
  return heading;
}

function dumpedLinesOf(user: UserRecord, rules: FileRules): string[] {
  const lines = [formatDumpedHeading(user, rules)];
  const typeName = shortTypeNameOf(user);
  if (rules.dumpsUserTypes && typeName !== undefined) lines.push(`    Type: ${TYPE_NAME_PREFIX}${typeName}`);
  if (user.restrictions.length === 0) return lines;

  // Sort by hash code, because Android stores restrictions in a Bundle, which is ordered by the hashes of its keys.
  const restrictions = user.restrictions.toSorted((a, b) => javaHashCode(a) - javaHashCode(b));
  return [...lines, '    Effective restrictions:', ...restrictions.map((restriction) => `      ${restriction}`)];
}

/** Returns the identity-related lines of `dumpsys user`, as printed from API 24. */
export function formatDumpsysUser(device: Device): string {
  const { apiLevel, isLoaded, users } = viewOf(device);
  const rules = fileRules(apiLevel);
  // `dumpsys user` prints the stored names, not the displayed ones. Android stores no name for user 0 (its displayed
  // name is a string resource), so a fake device prints `null` for that user.
  const dumped = users().map((user) => {
    const hasStoredName = user.name !== '' && (isLoaded || user.id !== SYSTEM_USER_ID);
    return hasStoredName ? user : { ...user, name: NO_NAME };
  });
  const lines = ['Users:', ...dumped.flatMap((user) => dumpedLinesOf(user, rules))];
  return checkReadsBack(`${lines.join('\n')}\n`, dumped, 'dumpsys user');
}
