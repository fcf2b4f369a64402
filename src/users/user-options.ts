// Validates the options for a device's user limits, and the options of `createUser`.
import {
  type Fields,
  INT32_MAX,
  checkBoolean,
  checkId,
  checkInteger,
  checkOneOf,
  checkOptions,
  checkString,
  optional,
  refuseValue,
} from '../core/check.js';
import type { CreatableUserType } from '../core/vocabulary.js';
import { MIN_SECONDARY_USER_ID, SYSTEM_USER_ID } from '../uid/ranges.js';
import type { UserConfig } from './records.js';
import type { UserRules } from './rules.js';
import { CREATABLE_USER_TYPES, USER_TYPES } from './user-types.js';

/** The options of `new Device` that correspond to the build's system properties for users. */
export interface UserLimitOptions {
  /**
   * `fw.max_users`: the maximum number of users. Up to API 36 profiles count toward it. User 0 counts too, except on a
   * headless device from API 37. The default is 4, and `Infinity` is allowed.
   */
  readonly maxUsers?: number | undefined;
  /**
   * `ro.config.low_ram`. A low-RAM device cannot create work or private profiles. On API 21 to 29 its user limit is 1,
   * and on API 23 to 27 it cannot create any kind of user. The default is false.
   */
  readonly lowRam?: boolean | undefined;
  /** `fw.show_multiuserui`. It affects only the result of `supportsMultipleUsers`. The default is true. */
  readonly multiUserUi?: boolean | undefined;
}

/** A user to create. */
export interface CreateUserOptions {
  /**
   * The id for the new user, 10 or higher. Use it to mirror a vendor's fixed id, such as 150. The default is the next
   * id that Android would allocate.
   */
  readonly id?: number | undefined;
  /** The user's name. From API 35 it is truncated to 100 UTF-16 code units. */
  readonly name?: string | undefined;
  /** The default is `'secondary'`. */
  readonly type?: CreatableUserType | undefined;
  /**
   * The parent of a restricted, managed, clone or private profile. The default is the main user, or user 0 if there is
   * no main user. Up to API 36 the parent of a restricted profile defaults to user 0, and must be user 0.
   */
  readonly parentId?: number | undefined;
  /** The user who makes the call, and whose restrictions therefore apply. The default is user 0. */
  readonly callingUserId?: number | undefined;
}

export interface UserRequest {
  readonly id: number | undefined;
  readonly name: string;
  readonly type: CreatableUserType;
  readonly parentId: number | undefined;
  readonly callingUserId: number;
}

export const USER_LIMIT_KEYS: readonly string[] = ['maxUsers', 'lowRam', 'multiUserUi'];
const DEFAULT_MAX_USERS = 4;

export function parseUserConfig({
  maxUsers = DEFAULT_MAX_USERS,
  lowRam = false,
  multiUserUi = true,
}: Fields): UserConfig {
  return {
    maxUsers: maxUsers === Infinity ? 'unlimited' : checkInteger(maxUsers, 'maxUsers', 1, INT32_MAX),
    lowRam: checkBoolean(lowRam, 'lowRam'),
    multiUserUi: checkBoolean(multiUserUi, 'multiUserUi'),
  };
}

export function callingUserIdOf(fields: Fields): number {
  return optional(fields.callingUserId, 'callingUserId', checkId) ?? SYSTEM_USER_ID;
}

export function parseUserRequest(options: unknown, rules: UserRules): UserRequest {
  const fields = checkOptions(options, ['id', 'name', 'type', 'parentId', 'callingUserId']);
  const type = fields.type === undefined ? 'secondary' : checkOneOf(fields.type, 'type', CREATABLE_USER_TYPES);
  const parentId = optional(fields.parentId, 'parentId', checkId);
  const { hasParent } = USER_TYPES[type];
  if (!hasParent && parentId !== undefined) refuseValue('parentId', `none for a ${type} user`, parentId);
  return {
    id: fields.id === undefined ? undefined : checkInteger(fields.id, 'id', MIN_SECONDARY_USER_ID, rules.lastUserId),
    name: optional(fields.name, 'name', checkString)?.slice(0, rules.maxNameLength) ?? '',
    type,
    parentId,
    callingUserId: callingUserIdOf(fields),
  };
}
