// The fields of a version 1 snapshot and their types. Every field is required, and no other is allowed.
import { checkApiLevel } from '../core/api-level.js';
import { isHex } from '../core/bytes.js';
import {
  type Check,
  INT32_MAX,
  checkArray,
  checkBoolean,
  checkId,
  checkInt32,
  checkInteger,
  checkObject,
  checkOneOf,
  checkString,
  expected,
} from '../core/check.js';
import type { RandomState } from '../core/random.js';
import type { Apk, PackageState, SharedUserState } from '../packages/records.js';
import type { PastCertificate, Signing } from '../packages/signing.js';
import type { ProcessRecord } from '../processes/process-list.js';
import type { Row, UserSettingsState } from '../settings/records.js';
import { APP, ISOLATED } from '../uid/ranges.js';
import { USER_STATUSES, type UserConfig, type UserRecord } from '../users/records.js';
import { USER_RESTRICTIONS } from '../users/rules.js';
import type { Reservation } from '../users/user-id-allocator.js';
import { CREATABLE_USER_TYPES } from '../users/user-types.js';
import type { DeviceState } from './state.js';

function record<T>(shape: { readonly [Key in keyof T]-?: Check<T[Key]> }): Check<T> {
  const keys = Object.keys(shape) as (keyof T & string)[];
  return (value: unknown, name: string): T => {
    const fields = checkObject(value, name, keys);
    const copy: Partial<T> = {};
    for (const key of keys) copy[key] = shape[key](fields[key], `${name}.${key}`);
    return copy as T;
  };
}

function list<T>(check: Check<T>): Check<T[]> {
  return (value: unknown, name: string): T[] => checkArray(value, name, check);
}

function nullable<T>(check: Check<T>): Check<T | null> {
  return (value: unknown, name: string): T | null => (value === null ? null : check(value, name));
}

function integer(min: number, max: number): Check<number> {
  return (value: unknown, name: string): number => checkInteger(value, name, min, max);
}

function oneOf<T extends string>(choices: readonly T[]): Check<T> {
  return (value: unknown, name: string): T => checkOneOf(value, name, choices);
}

function certificate(value: unknown, name: string): string {
  const hex = checkString(value, name);
  if (!isHex(hex)) throw new RangeError(expected(name, 'a certificate in hex', value));
  return hex.toLowerCase();
}

function maxUsers(value: unknown, name: string): UserConfig['maxUsers'] {
  return value === 'unlimited' ? value : checkInteger(value, name, 1, INT32_MAX);
}

const counter = integer(0, Number.MAX_SAFE_INTEGER);
const appId = integer(0, APP.last);

const user = record<UserRecord>({
  id: checkId,
  serialNumber: counter,
  name: checkString,
  type: oneOf([...CREATABLE_USER_TYPES, 'system', 'other']),
  flags: checkInt32,
  parentId: nullable(checkId),
  status: oneOf(USER_STATUSES),
  restrictions: list(oneOf(USER_RESTRICTIONS)),
});

const signing = record<Signing>({
  certificates: list(certificate),
  pastCertificates: list(record<PastCertificate>({ certificate, capabilities: checkId })),
});

const apk = record<Apk>({ signing, permissions: list(checkString), listedGids: list(checkId) });

const packageState = record<PackageState>({
  packageName: checkString,
  appId,
  shared: checkBoolean,
  system: checkBoolean,
  coreApp: checkBoolean,
  status: oneOf(['loaded', 'skipped', 'data-only']),
  apk,
  factoryApk: nullable(apk),
  userIds: list(checkId),
  keptUserIds: list(checkId),
});

const rows = list(record<Row>({ name: checkString, value: nullable(checkString), packageName: checkString }));

/** Returns a copy that shares nothing with the input. */
export const checkShape: Check<DeviceState> = record<DeviceState>({
  apiLevel: checkApiLevel,
  fromFiles: checkBoolean,
  userConfig: record<UserConfig>({ maxUsers, lowRam: checkBoolean, multiUserUi: checkBoolean }),
  users: list(user),
  nextSerialNumber: counter,
  reservedUserIds: list(record<Reservation>({ userId: checkId, elapsedMs: counter })),
  appIdFloor: integer(APP.first, APP.last + 1),
  sharedUsers: list(record<SharedUserState>({ name: nullable(checkString), appId, signing })),
  packages: list(packageState),
  random: nullable(record<RandomState>({ seed: checkString, position: counter })),
  settings: list(record<UserSettingsState>({ userId: checkId, secure: rows, ssaid: rows })),
  nextPid: integer(1, INT32_MAX),
  isolatedCursor: integer(ISOLATED.first, ISOLATED.last),
  processes: list(
    record<ProcessRecord>({
      pid: checkId,
      packageName: checkString,
      userId: checkId,
      uid: checkInt32,
      gids: list(checkInt32),
    }),
  ),
});
