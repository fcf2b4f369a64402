// The stored state of the settings provider: each user's rows in the secure table and the SSAID table.
import { checkBoolean, checkId, checkString } from '../core/check.js';
import type { RandomState } from '../core/random.js';
import { type Shape, counter, list, nullable, record } from '../core/shape.js';

export const ANDROID_ID = 'android_id';
export const USER_KEY = 'userkey';

export interface Row {
  /** The setting's name. In the SSAID table, it is either `userkey` or a uid in decimal. */
  readonly name: string;
  readonly value: string | null;
  readonly packageName: string;
  /** True if the row was loaded from a real device, and false if the model created it. */
  readonly loaded: boolean;
}

export type TableName = 'secure' | 'ssaid';

/** A read-only view of a user's tables. Each table maps a row's name to the row. */
export type UserTables = Readonly<Record<TableName, ReadonlyMap<string, Row>>>;

export interface UserSettingsState {
  readonly userId: number;
  readonly secure: readonly Row[];
  readonly ssaid: readonly Row[];
}

/** The counters behind the option `stableIds`. They make a user who reuses a user id get new keys and ids. */
export interface StableIdsState {
  /** The number of factory resets. */
  readonly resets: number;
  /** How often each user id has been removed since the last factory reset. */
  readonly removals: readonly Removals[];
}

interface Removals {
  readonly userId: number;
  readonly count: number;
}

export interface SettingsState {
  /** `null` on a device that was loaded without a seed. Such a device must not generate values. */
  readonly random: RandomState | null;
  /** `null` unless the device has the option `stableIds`. */
  readonly stableIds: StableIdsState | null;
  readonly settings: readonly UserSettingsState[];
}

const checkRows = list(
  record<Row>({ name: checkString, value: nullable(checkString), packageName: checkString, loaded: checkBoolean }),
);

export const SETTINGS_SHAPE: Shape<SettingsState> = {
  random: nullable(record<RandomState>({ seed: checkString, position: counter })),
  stableIds: nullable(
    record<StableIdsState>({ resets: counter, removals: list(record<Removals>({ userId: checkId, count: counter })) }),
  ),
  settings: list(record<UserSettingsState>({ userId: checkId, secure: checkRows, ssaid: checkRows })),
};

/** Returns the path of a table's file, relative to `/data/system`. */
export function settingsPath(userId: number, table: TableName): string {
  return `users/${userId}/settings_${table}.xml`;
}

/** Parses the name of an SSAID row as a uid. Returns `undefined` for any other name, such as `userkey`. */
export function uidInRowName(name: string): number | undefined {
  // The round trip rejects every name that is not a 32-bit int in plain decimal, such as `010106` or `1e4`.
  const uid = Number(name) | 0;
  return String(uid) === name ? uid : undefined;
}
