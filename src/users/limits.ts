// Models the checks of UserManagerService.createUserInternal, in the order in which Android runs them. The error codes
// are those of API 30 and later. They are used for older releases too, where Android has no codes and just returns
// null.
import { AndroidError, type AndroidErrorCode } from '../core/android-error.js';
import type { CreatableUserType } from '../core/vocabulary.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { UserFlags } from '../uid/user-flags.js';
import { type UserConfig, type UserRecord, hasFlag, isHeadless } from './records.js';
import type { UserRules } from './rules.js';
import type { UserTable } from './user-table.js';
import { USER_TYPES, type CountedStatus } from './user-types.js';

/** The device state that the user limits depend on. */
export interface UserLimitContext {
  readonly users: UserTable;
  readonly config: UserConfig;
  readonly rules: UserRules;
}

const PRESENT: readonly CountedStatus[] = ['active', 'partial'];

export function maxSupportedUsers({ config: { maxUsers, lowRam }, rules }: UserLimitContext): number {
  if (lowRam && rules.lowRamMeansOneUser) return 1;
  return maxUsers === 'unlimited' ? Infinity : maxUsers;
}

function refuse(code: AndroidErrorCode, type: CreatableUserType, reason: string): never {
  throw new AndroidError(code, `cannot add a ${type} user: ${reason}`);
}

export function checkTypeAllowed(type: CreatableUserType, caller: UserRecord, context: UserLimitContext): void {
  const { config, rules } = context;
  if (!rules.types.includes(type)) {
    refuse('UNSUPPORTED_USER_TYPE', type, `that needs API ${USER_TYPES[type].firstApiLevel}`);
  }
  const restriction = rules.restrictionOnAdding(type);
  if (restriction !== undefined && caller.restrictions.includes(restriction)) {
    refuse(rules.restrictedCode, type, `user ${caller.id} has the restriction ${restriction}`);
  }
  if (type === 'private' && config.lowRam) refuse('USER_OPERATION_ERROR_DISABLED_USER', type, 'the device has low RAM');
  if (type === 'managed' && config.lowRam && rules.checksFeaturesFirst) {
    refuse('USER_OPERATION_ERROR_FEATURE_UNSUPPORTED', type, 'the device has low RAM');
  }
  if (type === 'guest' && rules.limitsEachType && maxSupportedUsers(context) === 1) {
    refuse('USER_OPERATION_ERROR_DISABLED_USER', type, "the device's limit is 1");
  }
}

function canHaveProfile(user: UserRecord, { users, rules }: UserLimitContext): boolean {
  if (rules.hasMainUser) return hasFlag(user, UserFlags.MAIN);
  if (isHeadless(users.get(SYSTEM_USER_ID))) return user.type === 'secondary' || user.type === 'demo';
  return user.id === SYSTEM_USER_ID;
}

function limitReached(max: number): string {
  return `the device's limit is ${max} (see the option maxUsers)`;
}

/**
 * Checks the limit that applies up to API 36: a single maximum that counts nearly all users and profiles. Returns the
 * reason if the limit is reached, and otherwise `undefined`.
 */
function whyUserLimitIsReached(type: CreatableUserType, context: UserLimitContext): string | undefined {
  const { users, rules } = context;
  if (rules.typesCreatableAtLimit.includes(type)) return undefined;

  let count = users.count(rules.statusesInUserLimit);
  if (rules.treatsGuestsApart) count -= users.count(rules.statusesInUserLimit, 'guest');
  if (type === 'managed' && count === 1 && rules.allowsFirstWorkProfile) return undefined;

  const max = maxSupportedUsers(context);
  return count < max ? undefined : limitReached(max);
}

/**
 * Checks the limits that apply from API 37: each user type has its own cap, and `maxUsers` counts only the users that a
 * person can switch to. Returns the reason if a limit is reached, and otherwise `undefined`.
 */
function whyTypeLimitIsReached(type: CreatableUserType, context: UserLimitContext): string | undefined {
  const { users } = context;
  const max = maxSupportedUsers(context);
  const cap = USER_TYPES[type].cap ?? max - 1;
  if (users.count(PRESENT, type) >= cap) return `the device's limit for that type is ${cap}`;
  if (type !== 'secondary' && type !== 'restricted') return undefined;

  let switchable = users.count(PRESENT, 'secondary') + users.count(PRESENT, 'restricted');
  if (!isHeadless(users.get(SYSTEM_USER_ID))) switchable++;
  return switchable < max ? undefined : limitReached(max);
}

/** Returns why the device has no room for another user of this type, or `undefined` if it has room. */
export function whyNoRoomFor(
  type: CreatableUserType,
  parent: UserRecord | undefined,
  context: UserLimitContext,
): string | undefined {
  const { users, config, rules } = context;
  if (config.lowRam && rules.typesRefusedOnLowRam.includes(type)) return 'the device has low RAM';
  if (type === 'guest' && rules.treatsGuestsApart && users.count(PRESENT, type) > 0) {
    return 'the device has a guest already';
  }
  if (parent !== undefined && USER_TYPES[type].isProfile) {
    if (!canHaveProfile(parent, context)) return `user ${parent.id} cannot have profiles`;
    const hasOne = users.profilesOf(parent.id).some((profile) => profile.type === type && profile.status === 'active');
    if (hasOne) return `user ${parent.id} has one already`;
  }
  return rules.limitsEachType ? whyTypeLimitIsReached(type, context) : whyUserLimitIsReached(type, context);
}

/**
 * Throws if `parent` may not have a private or restricted profile. Call this after checking the user limits, because
 * Android checks in that order.
 */
function checkParentAllows(type: CreatableUserType, parent: UserRecord, { rules }: UserLimitContext): void {
  const barsPrivateProfile = rules.asksParentOfPrivateProfile && parent.restrictions.includes('no_add_private_profile');
  if (type === 'private' && barsPrivateProfile) {
    refuse(
      'USER_OPERATION_ERROR_PRIVATE_PROFILE',
      type,
      `user ${parent.id} has the restriction no_add_private_profile`,
    );
  }
  if (type !== 'restricted') return;

  const { mainUserHasRestrictedProfiles: mustBeMain } = rules;
  const isFit = mustBeMain ? hasFlag(parent, UserFlags.MAIN) : parent.id === SYSTEM_USER_ID;
  if (isFit) return;
  const wanted = mustBeMain ? 'the main user' : 'user 0';
  refuse('USER_OPERATION_ERROR_UNKNOWN', type, `its parent must be ${wanted}, not ${parent.id}`);
}

export function checkUserLimits(type: CreatableUserType, parentId: number | null, context: UserLimitContext): void {
  const parent = parentId === null ? undefined : context.users.get(parentId);
  if (parentId !== null && parent === undefined) {
    refuse('USER_OPERATION_ERROR_UNKNOWN', type, `its parent, user ${parentId}, does not exist`);
  }
  const reason = whyNoRoomFor(type, parent, context);
  if (reason !== undefined) refuse('USER_OPERATION_ERROR_MAX_USERS', type, reason);
  if (parent !== undefined) checkParentAllows(type, parent, context);
}
