import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { FIRST_SERIAL_NUMBER, type UserRecord, type UsersState, systemUser } from '../../users/records.js';
import { userRules } from '../../users/rules.js';
import type { ParsedFiles, Warn } from './parsed-files.js';
import { USER_LIST, userPaths } from './paths.js';

function userIdsOf({ userList, users }: ParsedFiles, warn: Warn): number[] {
  if (userList === undefined) warn(`${USER_LIST} is missing, so the users are user 0 and those that have files`);
  else if (!userList.userIds.includes(SYSTEM_USER_ID)) warn(`${USER_LIST} lacks user 0, which is added`);
  const userIds = new Set([SYSTEM_USER_ID, ...(userList?.userIds ?? users.keys())]);
  for (const userId of users.keys()) {
    if (!userIds.has(userId)) warn(`${USER_LIST} lacks user ${userId}, so the files of that user are left out`);
  }
  return [...userIds].sort((a, b) => a - b);
}

function loadUser(id: number, stored: UserRecord | undefined, apiLevel: number, warn: Warn): UserRecord {
  const path = userPaths(id).user;
  if (stored?.id === id) {
    if (stored.status !== 'active') warn(`${path} marks the user as ${stored.status}`);
    return stored;
  }
  const fault = stored === undefined ? 'is missing' : `is the file of user ${stored.id}`;
  warn(`${path} ${fault}, so the user's name, type, flags and serial number are defaults`);
  const owner = { ...systemUser(apiLevel), name: '' };
  if (id === SYSTEM_USER_ID) return owner;
  return { ...owner, id, serialNumber: id, type: 'secondary', flags: userRules(apiLevel).flagsOf('secondary') };
}

export function loadUsers(
  files: ParsedFiles,
  apiLevel: number,
  warn: Warn,
): Pick<UsersState, 'users' | 'nextSerialNumber'> {
  const userIds = new Set(userIdsOf(files, warn));
  const users = [...userIds].map((id) => loadUser(id, files.users.get(id)?.user, apiLevel, warn));
  const stored = files.userList?.nextSerialNumber;
  let nextSerialNumber = Math.max(stored ?? 0, FIRST_SERIAL_NUMBER);
  const serialNumbers = new Set<number>();
  for (const { id, serialNumber, parentId } of users) {
    const path = userPaths(id).user;
    if (serialNumbers.has(serialNumber)) warn(`${path} repeats the serial number ${serialNumber}`);
    if (parentId !== null && !userIds.has(parentId)) warn(`${path} names the parent ${parentId}, which is no user`);
    serialNumbers.add(serialNumber);
    nextSerialNumber = Math.max(nextSerialNumber, id + 1, serialNumber + 1);
  }
  if (stored !== undefined && stored !== nextSerialNumber)
    warn(`${USER_LIST} has nextSerialNumber ${stored}, which is lifted to ${nextSerialNumber}`);
  return { users, nextSerialNumber };
}
