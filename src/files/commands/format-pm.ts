// Models the lists of PackageManagerShellCommand and UserManagerServiceShellCommand.
import { AndroidError } from '../../core/android-error.js';
import { refuseValue, userIdOption } from '../../core/check.js';
import { type Device, type UserOptions, checkDevice, viewOf } from '../../device/device.js';
import { isVisibleTo } from '../../packages/records.js';
import { uidFor } from '../../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { type UserRecord, isHeadless } from '../../users/records.js';
import { OWNER_NAME, userRules } from '../../users/rules.js';
import { type PmUser, parsePmListUsers } from '../dumps/pm-list-users.js';
import { FormatError } from '../input/format-error.js';
import { fileRules } from '../rules.js';
import { fitsPmRow } from './pm-list-packages.js';

/**
 * What `pm list packages -U --user N` prints, for `deviceFromAdb` or a fake adb. A real `pm` has `-U` from API 26, and no
 * fixed order. Like `pm`, it leaves out a loaded device's static libraries, and the apps that are hidden for the user.
 * @throws AndroidError for an unknown user, and RangeError if a loaded device has a name that would not read back.
 */
export function formatPmListPackages(device: Device, options?: UserOptions): string {
  const { users } = checkDevice(device);
  const userId = userIdOption(options) ?? SYSTEM_USER_ID;
  if (users.get(userId) === undefined) throw new AndroidError('UNKNOWN_USER', `there is no user ${userId}`);

  const listed = viewOf(device)
    .packages()
    .filter((record) => isVisibleTo(record, userId));
  const rows = listed.map(({ packageName, appId }) => {
    if (!fitsPmRow(packageName)) refuseValue('packageName', 'a name that fits one column', packageName);
    return `package:${packageName} uid:${uidFor(userId, appId)}\n`;
  });
  return rows.join('');
}

/** Models userWithName of UserManagerService, in English: some users that have no name are shown with one. */
function shownName(user: UserRecord, mainUserId: number | undefined, apiLevel: number): string {
  const { id, name, type } = user;
  const { namesGuests, unnamedUser } = fileRules(apiLevel);
  if (name !== '') return name;
  if (isHeadless(user)) return userRules(apiLevel).headlessUserName;
  if (id === SYSTEM_USER_ID || id === mainUserId) return OWNER_NAME;
  return type === 'guest' && namesGuests ? 'Guest' : unnamedUser;
}

/** The user as Android prints it: `UserInfo{10:Work:1030}`, with the flags in unsigned hex. */
function formatUserInfo({ id, name, flags }: UserRecord): string {
  const unsignedFlags = flags >>> 0;
  return `UserInfo{${id}:${name}:${unsignedFlags.toString(16)}}`;
}

/** A control character, a line separator, or the brace that ends a row. */
const MAY_BREAK_A_ROW = /[\p{Cc}\u2028\u2029}]/u;

/** A name can hold anything, even what looks like the end of its row and the start of another. */
function readsBack(text: string, users: readonly UserRecord[]): boolean {
  try {
    const read = parsePmListUsers(text);
    return read.length === users.length && users.every(({ id, name }, index) => isSameUser(read[index], id, name));
  } catch (error) {
    if (error instanceof FormatError) return false;
    throw error;
  }
}

function isSameUser(read: PmUser | undefined, id: number, name: string): boolean {
  // Android prints `null` for no name, so a user of that name reads back with none.
  const expectedName = name === 'null' ? '' : name;
  return read?.id === id && read.name === expectedName;
}

/**
 * What `pm list users` prints. The model does not start and stop users, so user 0 and the main user count as running.
 * @throws RangeError if a user has a name that would not read back.
 */
export function formatPmListUsers(device: Device): string {
  const { apiLevel, users } = viewOf(device);
  const { listsRunningUsers } = fileRules(apiLevel);
  const mainUserId = device.users.mainUser()?.id;

  const listed = users()
    .filter(({ status }) => status !== 'partial' && status !== 'preCreated')
    .map((user) => ({ ...user, name: shownName(user, mainUserId, apiLevel) }));
  const rows = listed.map((user) => {
    const isRunning = user.id === SYSTEM_USER_ID || user.id === mainUserId;
    const mark = listsRunningUsers && isRunning ? ' running' : '';
    return `\t${formatUserInfo(user)}${mark}\n`;
  });

  const text = `Users:\n${rows.join('')}`;
  const unusual = listed.filter(({ name }) => MAY_BREAK_A_ROW.test(name)).map(({ name }) => name);
  if (unusual.length > 0 && !readsBack(text, listed)) {
    refuseValue('name', "a user's name that reads back from pm list users", unusual.join(', '));
  }
  return text;
}
