// Checks that the users in a snapshot are consistent with each other. Some checks are skipped for a device that was
// loaded from real files or dumps, because those can be incomplete or wrong.
import { ensure, ensureNew } from '../core/shape.js';
import { MIN_SECONDARY_USER_ID, SYSTEM_USER_ID } from '../uid/ranges.js';
import { FIRST_SERIAL_NUMBER, type UserRecord, type UsersState, isHeadless } from './records.js';
import { userRules } from './rules.js';
import { USER_TYPES } from './user-types.js';

/** The extra checks for each user except user 0 on a fake device (one made with `new Device`). */
function checkModelUser({ id, type, parentId }: UserRecord, at: string, apiLevel: number, headless: boolean): void {
  ensure(id >= MIN_SECONDARY_USER_ID, `${at}.id`, `at least ${MIN_SECONDARY_USER_ID}`, id);
  const isCreatable = type !== 'system' && type !== 'other' && userRules(apiLevel).types.includes(type);
  ensure(isCreatable, `${at}.type`, `a type of API ${apiLevel}`, type);

  const { hasParent, isProfile } = USER_TYPES[type];
  if (headless && isProfile) {
    // Up to API 33 a profile stays when its parent is removed, so `parentId` need not be an existing user.
    const isSecondaryId = parentId !== null && parentId >= MIN_SECONDARY_USER_ID;
    ensure(isSecondaryId, `${at}.parentId`, 'a user other than 0', parentId);
  } else if (headless && type === 'restricted' && userRules(apiLevel).mainUserHasRestrictedProfiles) {
    // Accept any parent, because a restricted profile created before the upgrade to API 37 still belongs to user 0.
    ensure(parentId !== null, `${at}.parentId`, 'a user', parentId);
  } else {
    const expectedParentId = hasParent ? SYSTEM_USER_ID : null;
    ensure(parentId === expectedParentId, `${at}.parentId`, String(expectedParentId), parentId);
  }
}

export function checkUsers(state: UsersState, apiLevel: number, isLoaded: boolean): void {
  const { users, nextSerialNumber } = state;
  const hasSystemUser = users.some(({ id }) => id === SYSTEM_USER_ID);
  ensure(hasSystemUser, 'users', 'user 0 among them', users);
  ensure(
    nextSerialNumber >= FIRST_SERIAL_NUMBER,
    'nextSerialNumber',
    `at least ${FIRST_SERIAL_NUMBER}`,
    nextSerialNumber,
  );

  const headless = users.some(isHeadless);
  const takenIds = new Set<number>();
  const serialNumbers = new Set<number>();
  for (const [index, user] of users.entries()) {
    const { id, serialNumber, type } = user;
    const at = `users[${index}]`;
    const isUserZero = id === SYSTEM_USER_ID;
    const hasSystemType = type === 'system';
    ensureNew(takenIds, id, `${at}.id`);
    ensure(serialNumber < nextSerialNumber, 'nextSerialNumber', `more than ${at}.serialNumber`, nextSerialNumber);
    ensure(hasSystemType === isUserZero, `${at}.type`, '"system" for user 0 and no other', type);
    if (isLoaded) continue;

    ensureNew(serialNumbers, serialNumber, `${at}.serialNumber`);
    if (!isUserZero) checkModelUser(user, at, apiLevel, headless);
  }

  for (const [index, { userId }] of state.reservedUserIds.entries()) {
    ensureNew(takenIds, userId, `reservedUserIds[${index}].userId`);
  }
}
