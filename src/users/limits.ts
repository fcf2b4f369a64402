// Models the checks of createUserInternal in UserManagerService, in its order. Before API 30 Android returns null for
// all of them; the codes are those that it has used since.
import { AndroidError } from '../core/android-error.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import type { UserConfig, UserRecord } from './records.js';
import type { UserRules } from './rules.js';
import type { UserRequest } from './user-options.js';
import type { UserTable } from './user-table.js';
import { FLAG, USER_TYPES } from './user-types.js';

export function maxSupportedUsers({ maxUsers, lowRam }: UserConfig, rules: UserRules): number {
  if (lowRam && rules.lowRamMeansOneUser) return 1;
  return maxUsers === 'unlimited' ? Infinity : maxUsers;
}

function canHaveProfile(user: UserRecord, rules: UserRules): boolean {
  return rules.hasMainUser ? (user.flags & FLAG.MAIN) !== 0 : user.id === SYSTEM_USER_ID;
}

/** Why there is no room for the user, if there is none. */
function shortage(
  { type }: UserRequest,
  parent: UserRecord | undefined,
  users: UserTable,
  config: UserConfig,
  rules: UserRules,
): string | undefined {
  if (config.lowRam && rules.typesRefusedOnLowRam.includes(type)) return 'the device has low RAM';
  const guests = rules.treatsGuestsApart ? users.activeCountOf('guest', null) : 0;
  if (type === 'guest' && guests > 0) return 'the device has a guest already';
  if (parent !== undefined && USER_TYPES[type].isProfile) {
    if (!canHaveProfile(parent, rules)) return `user ${parent.id} cannot have profiles`;
    if (users.activeCountOf(type, parent.id) > 0) return `user ${parent.id} has one already`;
  }
  const count = users.activeCount - guests;
  const max = maxSupportedUsers(config, rules);
  const isExempt =
    rules.typesAboveLimit.includes(type) || (type === 'managed' && count === 1 && rules.allowsFirstWorkProfile);
  return count < max || isExempt ? undefined : `the device's limit is ${max}`;
}

export function checkCanAdd(
  request: UserRequest,
  caller: UserRecord,
  users: UserTable,
  config: UserConfig,
  rules: UserRules,
): void {
  const { type, parentId } = request;
  const refused = `cannot add a ${type} user`;
  if (!rules.types.includes(type)) {
    throw new AndroidError('UNSUPPORTED_USER_TYPE', `${refused} before API ${USER_TYPES[type].firstLevel}`);
  }
  const restriction = rules.restrictionOnAdding(type);
  if (restriction !== undefined && caller.restrictions.includes(restriction)) {
    throw new AndroidError(
      'USER_OPERATION_ERROR_UNKNOWN',
      `${refused}: user ${caller.id} has the restriction ${restriction}`,
    );
  }
  const parent = parentId === null ? undefined : users.get(parentId);
  if (parentId !== null && parent === undefined) {
    throw new AndroidError('USER_OPERATION_ERROR_UNKNOWN', `${refused}: its parent, user ${parentId}, does not exist`);
  }
  const reason = shortage(request, parent, users, config, rules);
  if (reason !== undefined) throw new AndroidError('USER_OPERATION_ERROR_MAX_USERS', `${refused}: ${reason}`);
  if (type === 'restricted' && parentId !== SYSTEM_USER_ID) {
    throw new AndroidError('USER_OPERATION_ERROR_UNKNOWN', `${refused}: its parent must be user 0, not ${parentId}`);
  }
}
