// Reads what a caller says of a device's users, and of a user to create.
import {
  type Fields,
  INT32_MAX,
  checkBoolean,
  checkId,
  checkInteger,
  checkOneOf,
  checkOptions,
  checkString,
  expected,
  optional,
} from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import type { UserConfig } from './records.js';
import { CREATABLE_USER_TYPES, type CreatableUserType, USER_TYPES } from './user-types.js';

/** What a device's build says about users. */
export interface UserLimitOptions {
  /** `fw.max_users`, which counts user 0. The default is 4, and it may be `Infinity`. */
  readonly maxUsers?: number | undefined;
  /** `ro.config.low_ram`, which limits users from API 21 to 29. The default is false. */
  readonly lowRam?: boolean | undefined;
  /** `fw.show_multiuserui`, which only `supportsMultipleUsers` reads. The default is true. */
  readonly multiUserUi?: boolean | undefined;
}

/** A user to create. */
export interface CreateUserOptions {
  readonly name?: string | undefined;
  /** The default is `'secondary'`. */
  readonly type?: CreatableUserType | undefined;
  /** For a restricted, managed, clone or private profile. The default is user 0. */
  readonly parentId?: number | undefined;
  /** The user whose restrictions apply. The default is user 0. */
  readonly callingUserId?: number | undefined;
}

export interface UserRequest {
  readonly name: string;
  readonly type: CreatableUserType;
  readonly parentId: number | null;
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

export function parseUserRequest(options: unknown): UserRequest {
  const fields = checkOptions(options, ['name', 'type', 'parentId', 'callingUserId']);
  const type = fields.type === undefined ? 'secondary' : checkOneOf(fields.type, 'type', CREATABLE_USER_TYPES);
  const parentId = optional(fields.parentId, 'parentId', checkId);
  const { hasParent } = USER_TYPES[type];
  if (!hasParent && parentId !== undefined)
    throw new RangeError(expected('parentId', `none for a ${type} user`, parentId));
  return {
    name: optional(fields.name, 'name', checkString) ?? '',
    type,
    parentId: hasParent ? (parentId ?? SYSTEM_USER_ID) : null,
    callingUserId: callingUserIdOf(fields),
  };
}
