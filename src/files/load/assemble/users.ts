import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { UserFlags } from '../../../uid/user-flags.js';
import { FIRST_SERIAL_NUMBER, type UserRecord, type UsersState, hasFlag, isHeadless } from '../../../users/records.js';
import { userRules } from '../../../users/rules.js';
import { USER_TYPES } from '../../../users/user-types.js';
import type { Inventory, ReportedUser, Warn } from '../inventory.js';

/** The one user who can have profiles, where there is only one. */
function onlyParentAmong(users: readonly ReportedUser[]): number | undefined {
  const records = users.map(({ id, details }) => ({ id, flags: details?.flags ?? 0 }));
  return (
    records.find((user) => hasFlag(user, UserFlags.MAIN))?.id ?? (records.some(isHeadless) ? undefined : SYSTEM_USER_ID)
  );
}

function buildUser(
  { id, details }: ReportedUser,
  onlyParent: number | undefined,
  apiLevel: number,
  warn: Warn,
): UserRecord {
  if (details === undefined) warn("is missing, so the user's name, type, flags and serial number are defaults");
  const { serialNumber = id, name = '', status = 'active', restrictions = [] } = details ?? {};
  const isUnsettled = details?.flags !== undefined && details.type === undefined;
  if (isUnsettled) warn(`does not settle the user's type, so it is "other"`);
  const type = details?.type ?? (isUnsettled ? 'other' : id === SYSTEM_USER_ID ? 'system' : 'secondary');
  const flags = details?.flags ?? userRules(apiLevel).flagsOf(type);
  if (status !== 'active') warn(`marks the user as ${status}`);

  const hasParent =
    type === 'other' ? hasFlag({ flags }, UserFlags.PROFILE) : type !== 'system' && USER_TYPES[type].hasParent;
  const { parentId = !hasParent ? null : type === 'restricted' ? SYSTEM_USER_ID : onlyParent } = details ?? {};
  if (parentId === undefined) warn('does not name the parent of this profile, so it has none');
  return { id, serialNumber, name, type, flags, parentId: parentId ?? null, status, restrictions };
}

export function buildUsers(
  inventory: Inventory,
  apiLevel: number,
  warn: Warn,
): Pick<UsersState, 'users' | 'nextSerialNumber'> {
  const { places, nextSerialNumber: stored } = inventory;
  const onlyParent = onlyParentAmong(inventory.users);
  const users = inventory.users.map((user) =>
    buildUser(user, onlyParent, apiLevel, (fault) => warn(`${places.user(user.id)} ${fault}`)),
  );
  const isUnnumbered = ({ id, details }: ReportedUser): boolean =>
    id !== SYSTEM_USER_ID && details?.flags !== undefined && details.serialNumber === undefined;
  if (inventory.users.some(isUnnumbered)) warn(`${places.users} has no serial numbers, so each user's is its id`);
  const userIds = new Set(users.map(({ id }) => id));
  // Only there can a parent be removed, and up to API 33 its profiles stay.
  const mayLackParents = users.some(isHeadless);
  const serialNumbers = new Set<number>();
  let nextSerialNumber = Math.max(stored ?? 0, FIRST_SERIAL_NUMBER);
  for (const { id, serialNumber, parentId } of users) {
    if (serialNumbers.has(serialNumber)) warn(`${places.user(id)} repeats the serial number ${serialNumber}`);
    if (parentId !== null && !userIds.has(parentId) && !mayLackParents)
      warn(`${places.user(id)} names the parent ${parentId}, which is no user`);
    serialNumbers.add(serialNumber);
    nextSerialNumber = Math.max(nextSerialNumber, id + 1, serialNumber + 1);
  }
  // Android lifts the counter above a vendor's high user id as it boots, so only a serial number shows a fault.
  if (
    stored !== undefined &&
    (stored < FIRST_SERIAL_NUMBER || users.some(({ serialNumber }) => serialNumber >= stored))
  ) {
    warn(`${places.users} has nextSerialNumber ${stored}, which is lifted to ${nextSerialNumber}`);
  }
  return { users, nextSerialNumber };
}
