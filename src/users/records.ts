// What the user manager remembers. The records are immutable, so a snapshot holds them in the same shape.
import { INT32_MAX, checkBoolean, checkId, checkInt32, checkInteger, checkString } from '../core/check.js';
import { type Shape, counter, list, nullable, oneOf, record } from '../core/shape.js';
import type { UserRestriction, UserType } from '../core/vocabulary.js';
import { UserFlags } from '../uid/user-flags.js';
import { USER_RESTRICTIONS } from './rules.js';
import type { Reservation } from './user-id-pool.js';
import { CREATABLE_USER_TYPES, USER_STATUSES, type CountedStatus, type UserStatus } from './user-types.js';

/** A user or profile on a device. */
export interface UserInfo {
  readonly id: number;
  /** Unlike the id, it is never given out again, short of a factory reset. */
  readonly serialNumber: number;
  /** Empty if the user has none. */
  readonly name: string;
  readonly type: UserType;
  /** Bits of `UserFlags`, which `pm list users` prints in hex. */
  readonly flags: number;
  /** Present for profiles, restricted ones included. */
  readonly parentId?: number;
}

export interface UserRecord extends Omit<UserInfo, 'parentId'> {
  readonly parentId: number | null;
  readonly status: UserStatus;
  readonly restrictions: readonly UserRestriction[];
}

/** What the build of a device fixes about its users. */
export interface UserConfig {
  readonly maxUsers: number | 'unlimited';
  readonly lowRam: boolean;
  readonly multiUserUi: boolean;
}

export interface UsersState {
  readonly userConfig: UserConfig;
  readonly users: readonly UserRecord[];
  readonly nextSerialNumber: number;
  readonly reservedUserIds: readonly Reservation[];
}

function checkMaxUsers(value: unknown, name: string): UserConfig['maxUsers'] {
  return value === 'unlimited' ? value : checkInteger(value, name, 1, INT32_MAX);
}

export const USERS_SHAPE: Shape<UsersState> = {
  userConfig: record<UserConfig>({ maxUsers: checkMaxUsers, lowRam: checkBoolean, multiUserUi: checkBoolean }),
  users: list(
    record<UserRecord>({
      id: checkId,
      serialNumber: counter,
      name: checkString,
      type: oneOf([...CREATABLE_USER_TYPES, 'system', 'other']),
      flags: checkInt32,
      parentId: nullable(checkId),
      status: oneOf(USER_STATUSES),
      restrictions: list(oneOf(USER_RESTRICTIONS)),
    }),
  ),
  nextSerialNumber: counter,
  reservedUserIds: list(record<Reservation>({ userId: checkId, elapsedMs: counter })),
};

export const FIRST_SERIAL_NUMBER = 10;

export function userInfo({ id, serialNumber, name, type, flags, parentId }: UserRecord): UserInfo {
  if (parentId === null) return { id, serialNumber, name, type, flags };
  return { id, serialNumber, name, type, flags, parentId };
}

export function newUser(fields: Omit<UserRecord, 'status' | 'restrictions'>): UserRecord {
  return { ...fields, status: 'active', restrictions: [] };
}

export function hasFlag(user: Pick<UserRecord, 'flags'> | undefined, flag: number): boolean {
  return user !== undefined && (user.flags & flag) !== 0;
}

/** Android marks a user as partial and disables it when its removal starts. */
export function countedStatusOf(user: UserRecord): CountedStatus {
  return user.status === 'partial' && hasFlag(user, UserFlags.DISABLED) ? 'removing' : user.status;
}

/** The parent of a profile. A restricted "profile" has a parent too, but is a full user. */
export function profileParentOf({ parentId, type }: UserRecord): number | undefined {
  return parentId === null || type === 'restricted' ? undefined : parentId;
}

/** Whether this is a user 0 that only runs the system, with no person behind it. */
export function isHeadless(user: Pick<UserRecord, 'flags'> | undefined): boolean {
  return hasFlag(user, UserFlags.SYSTEM) && !hasFlag(user, UserFlags.FULL);
}

/** Whether Android's lists of users have this one. They skip a user that is half made, half removed or made ahead of time. */
export function isListedUser({ status }: UserRecord): boolean {
  return status !== 'partial' && status !== 'preCreated';
}
