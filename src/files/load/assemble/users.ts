import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { UserFlags } from '../../../uid/user-flags.js';
import { FIRST_SERIAL_NUMBER, type UserRecord, type UsersState, hasFlag, isHeadless } from '../../../users/records.js';
import { userRules } from '../../../users/rules.js';
import { USER_TYPES } from '../../../users/user-types.js';
import type { Inventory, ReportedUser } from '../inventory.js';

/** The one user who can have profiles, where there is only one. */
function onlyParentAmong(users: readonly ReportedUser[]): number | undefined {
  const records = users.map(({ id, details }) => ({ id, flags: details?.flags ?? 0 }));
  return (
    records.find((user) => hasFlag(user, UserFlags.MAIN))?.id ?? (records.some(isHeadless) ? undefined : SYSTEM_USER_ID)
  );
}

function buildUser(user: ReportedUser, onlyParent: number | undefined, apiLevel: number): UserRecord {
  const { id, details = {} } = user;
  const { serialNumber = id, name = '', status = 'active', restrictions = [] } = details;
  const type = details.type ?? (details.flags !== undefined ? 'other' : id === SYSTEM_USER_ID ? 'system' : 'secondary');
  const flags = details.flags ?? userRules(apiLevel).flagsOf(type);
  const hasParent =
    type === 'other' ? hasFlag({ flags }, UserFlags.PROFILE) : type !== 'system' && USER_TYPES[type].hasParent;
  const { parentId = !hasParent ? null : type === 'restricted' ? SYSTEM_USER_ID : (onlyParent ?? null) } = details;
  return { id, serialNumber, name, type, flags, parentId, status, restrictions };
}

function warnOfDefaults({ id, details }: ReportedUser, built: UserRecord, { places, warnings }: Inventory): void {
  const place = places.user(id);
  if (details === undefined) warnings.missing(place, "the user's name, type, flags and serial number are defaults");
  if (built.status !== 'active')
    warnings.add(place, `marks the user as ${built.status}`, 'leave it out of your results');
  if (id === SYSTEM_USER_ID || details?.flags === undefined) return;
  const isOrphan = hasFlag(built, UserFlags.PROFILE) && built.parentId === null && details.parentId === undefined;
  if (details.serialNumber === undefined) {
    const fault = `is from a list with no serial numbers, so that is its id, and a type or parent that its flags do not settle is "other" or none`;
    warnings.add(place, fault, 'pass the output of `dumpsys user`');
  } else if (details.type === undefined || isOrphan) {
    warnings.add(place, `does not settle the user's type or parent, so that is "other" or none`, 'load /data/system');
  }
}

export function buildUsers(inventory: Inventory, apiLevel: number): Pick<UsersState, 'users' | 'nextSerialNumber'> {
  const { places, warnings, nextSerialNumber: stored } = inventory;
  const onlyParent = onlyParentAmong(inventory.users);
  const users = inventory.users.map((user) => {
    const built = buildUser(user, onlyParent, apiLevel);
    warnOfDefaults(user, built, inventory);
    return built;
  });
  const userIds = new Set(users.map(({ id }) => id));
  // Only there can a parent be removed, and up to API 33 its profiles stay.
  const mayLackParents = users.some(isHeadless);
  const serialNumbers = new Set<number>();
  let nextSerialNumber = Math.max(stored ?? 0, FIRST_SERIAL_NUMBER);
  for (const { id, serialNumber, parentId } of users) {
    if (serialNumbers.has(serialNumber)) warnings.add(places.user(id), "repeats another user's serial number");
    if (parentId !== null && !userIds.has(parentId) && !mayLackParents)
      warnings.add(places.user(id), 'names a parent that is no user');
    serialNumbers.add(serialNumber);
    nextSerialNumber = Math.max(nextSerialNumber, id + 1, serialNumber + 1);
  }
  // Android lifts the counter above a vendor's high user id as it boots, so only a serial number shows a fault.
  if (
    stored !== undefined &&
    (stored < FIRST_SERIAL_NUMBER || users.some(({ serialNumber }) => serialNumber >= stored))
  ) {
    warnings.add(`the nextSerialNumber ${stored}`, `is too low, and is lifted to ${nextSerialNumber}`);
  }
  return { users, nextSerialNumber };
}
