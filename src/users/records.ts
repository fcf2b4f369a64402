// The records that the user manager stores. They are immutable plain data, so snapshots use the same types.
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
  /** A number that identifies the user. Unlike `id`, it is never reused until a factory reset. */
  readonly serialNumber: number;
  /** The user's name, or an empty string if the user has no name. */
  readonly name: string;
  readonly type: UserType;
  /** Bits of `UserFlags`, which `pm list users` prints in hex. */
  readonly flags: number;
  /** The id of the parent user. Present only for profiles, including restricted profiles. */
  readonly parentId?: number;
}

export interface UserRecord extends Omit<UserInfo, 'parentId'> {
  readonly parentId: number | null;
  readonly status: UserStatus;
  readonly restrictions: readonly UserRestriction[];
}

/** The multi-user configuration that is fixed by the device's build. */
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

/**
 * Returns the user's status for the purpose of the user limits. A `partial` user with the `DISABLED` flag counts as
 * `removing`, because Android sets both marks when it starts to remove a user.
 */
export function countedStatusOf(user: UserRecord): CountedStatus {
  return user.status === 'partial' && hasFlag(user, UserFlags.DISABLED) ? 'removing' : user.status;
}

/**
 * Returns the id of a profile's parent, or `undefined` if the user is not a profile. A restricted profile also gives
 * `undefined`: it has a parent, but is a full user despite its name.
 */
export function profileParentOf({ parentId, type }: UserRecord): number | undefined {
  return parentId === null || type === 'restricted' ? undefined : parentId;
}

/** Whether the user is a headless user 0: one that only runs the system, and that no person uses. */
export function isHeadless(user: Pick<UserRecord, 'flags'> | undefined): boolean {
  return hasFlag(user, UserFlags.SYSTEM) && !hasFlag(user, UserFlags.FULL);
}

/**
 * Whether Android includes the user when it lists users. It omits partial users (half created or half removed) and
 * pre-created users.
 */
export function isListedUser({ status }: UserRecord): boolean {
  return status !== 'partial' && status !== 'preCreated';
}

export function listedUserIds(users: readonly UserRecord[]): number[] {
  return users.filter(isListedUser).map(({ id }) => id);
}
