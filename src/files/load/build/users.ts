import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { FIRST_SERIAL_NUMBER, type UserRecord, type UsersState } from '../../../users/records.js';
import { userRules } from '../../../users/rules.js';
import type { Inventory, ReportedUser, Warn } from '../inventory.js';

function buildUser({ id, details }: ReportedUser, place: string, apiLevel: number, warn: Warn): UserRecord {
  if (details === undefined)
    warn(`${place} is missing, so the user's name, type, flags and serial number are defaults`);
  const { serialNumber = id, name = '', parentId = null, status = 'active', restrictions = [] } = details ?? {};
  const type = details?.type ?? (id === SYSTEM_USER_ID ? 'system' : 'secondary');
  const flags = details?.flags ?? userRules(apiLevel).flagsOf(type);
  if (status !== 'active') warn(`${place} marks the user as ${status}`);
  return { id, serialNumber, name, type, flags, parentId, status, restrictions };
}

export function buildUsers(
  inventory: Inventory,
  apiLevel: number,
  warn: Warn,
): Pick<UsersState, 'users' | 'nextSerialNumber'> {
  const { places, nextSerialNumber: stored } = inventory;
  const users = inventory.users.map((user) => buildUser(user, places.user(user.id), apiLevel, warn));
  const userIds = new Set(users.map(({ id }) => id));
  const serialNumbers = new Set<number>();
  let nextSerialNumber = Math.max(stored ?? 0, FIRST_SERIAL_NUMBER);
  for (const { id, serialNumber, parentId } of users) {
    if (serialNumbers.has(serialNumber)) warn(`${places.user(id)} repeats the serial number ${serialNumber}`);
    if (parentId !== null && !userIds.has(parentId))
      warn(`${places.user(id)} names the parent ${parentId}, which is no user`);
    serialNumbers.add(serialNumber);
    nextSerialNumber = Math.max(nextSerialNumber, id + 1, serialNumber + 1);
  }
  if (stored !== undefined && stored !== nextSerialNumber) {
    warn(`${places.users} has nextSerialNumber ${stored}, which is lifted to ${nextSerialNumber}`);
  }
  return { users, nextSerialNumber };
}
