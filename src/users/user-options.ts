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
  optional,
  refuseValue,
} from '../core/check.js';
import type { CreatableUserType } from '../core/vocabulary.js';
import { MIN_SECONDARY_USER_ID, SYSTEM_USER_ID } from '../uid/ranges.js';
import type { UserConfig } from './records.js';
import type { UserRules } from './rules.js';
import { CREATABLE_USER_TYPES, USER_TYPES } from './user-types.js';

/** What a device's build says about users. */
export interface UserLimitOptions {
  /** `fw.max_users`, which counts user 0, and up to API 36 profiles too. The default is 4, and it may be `Infinity`. */
  readonly maxUsers?: number | undefined;
  /**
   * `ro.config.low_ram`. It rules out work and private profiles, makes the limit 1 on API 21 to 29, and rules out every
   * new user on API 23 to 27. The default is false.
   */
  readonly lowRam?: boolean | undefined;
  /** `fw.show_multiuserui`, which only `supportsMultipleUsers` reads. The default is true. */
  readonly multiUserUi?: boolean | undefined;
}

/** A user to create. */
export interface CreateUserOptions {
  /** A chosen id from 10 up, as vendors give out: 150, say. The default is the next one that Android would give. */
  readonly id?: number | undefined;
  /** From API 35 it is cut to 100 UTF-16 units. */
  readonly name?: string | undefined;
  /** The default is `'secondary'`. */
  readonly type?: CreatableUserType | undefined;
  /**
   * For a restricted, managed, clone or private profile. The default is the main user, or user 0 where there is none.
   * A restricted profile belongs to user 0 up to API 36.
   */
  readonly parentId?: number | undefined;
  /** The user whose restrictions apply. The default is user 0. */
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
