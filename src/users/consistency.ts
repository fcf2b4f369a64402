// The rules that stored users keep among themselves. A loaded device is excused what its source can get wrong.
import { ensure, ensureNew } from '../core/shape.js';
import { MIN_SECONDARY_USER_ID, SYSTEM_USER_ID } from '../uid/ranges.js';
import { FIRST_SERIAL_NUMBER, type UsersState, isHeadless } from './records.js';
import { userRules } from './rules.js';
import { USER_TYPES } from './user-types.js';

export function checkUsers(state: UsersState, apiLevel: number, isLoaded: boolean): void {
  const { users, nextSerialNumber } = state;
  const hasSystemUser = users.some(({ id }) => id === SYSTEM_USER_ID);
  ensure(hasSystemUser, 'users', 'user 0 among them', users);
  const lowest = FIRST_SERIAL_NUMBER;
  ensure(nextSerialNumber >= lowest, 'nextSerialNumber', `at least ${lowest}`, nextSerialNumber);
  const headless = users.some(isHeadless);
  const takenIds = new Set<number>();
  const serialNumbers = new Set<number>();
  const { types } = userRules(apiLevel);
  for (const [index, { id, serialNumber, type, parentId }] of users.entries()) {
    const at = `users[${index}]`;
    ensureNew(takenIds, id, `${at}.id`);
    ensure(serialNumber < nextSerialNumber, 'nextSerialNumber', `more than ${at}.serialNumber`, nextSerialNumber);
    ensure((type === 'system') === (id === SYSTEM_USER_ID), `${at}.type`, '"system" for user 0 and no other', type);
    if (isLoaded) continue;
    ensureNew(serialNumbers, serialNumber, `${at}.serialNumber`);
    if (type === 'system') continue;
    ensure(id >= MIN_SECONDARY_USER_ID, `${at}.id`, `at least ${MIN_SECONDARY_USER_ID}`, id);
    ensure(type !== 'other' && types.includes(type), `${at}.type`, `a type of API ${apiLevel}`, type);
    const { hasParent, isProfile } = USER_TYPES[type];
    const parent = hasParent ? SYSTEM_USER_ID : null;
    // Up to API 33 a profile outlives its parent, so that id may be nobody's.
    if (headless && isProfile)
      ensure((parentId ?? 0) >= MIN_SECONDARY_USER_ID, `${at}.parentId`, 'a user other than 0', parentId);
    else ensure(parentId === parent, `${at}.parentId`, String(parent), parentId);
  }
  for (const [index, { userId }] of state.reservedUserIds.entries()) {
    ensureNew(takenIds, userId, `reservedUserIds[${index}].userId`);
  }
}
