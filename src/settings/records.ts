// What the settings provider remembers: for each user, the rows of two of its tables.
import { checkBoolean, checkId, checkString } from '../core/check.js';
import type { RandomState } from '../core/random.js';
import { type Shape, counter, list, nullable, record } from '../core/shape.js';

export const ANDROID_ID = 'android_id';
export const USER_KEY = 'userkey';

export interface Row {
  /** In the SSAID table, a uid in decimal or `userkey`. */
  readonly name: string;
  readonly value: string | null;
  readonly packageName: string;
  /** Whether it came from a real device, and was not made by the model. */
  readonly loaded: boolean;
}

export type TableName = 'secure' | 'ssaid';

/** A user's rows by name, for those who only read them. */
export type UserTables = Readonly<Record<TableName, ReadonlyMap<string, Row>>>;

export interface UserSettingsState {
  readonly userId: number;
  readonly secure: readonly Row[];
  readonly ssaid: readonly Row[];
}

/** What keeps a user's values from being those of an earlier user with the same id. */
export interface StableIdsState {
  /** The number of factory resets. */
  readonly resets: number;
  /** How often each user id has been removed since the last of them. */
  readonly removals: readonly Removals[];
}

interface Removals {
  readonly userId: number;
  readonly count: number;
}

export interface SettingsState {
  /** `null` on a device that was loaded without a seed, and so must not make values up. */
  readonly random: RandomState | null;
  /** `null` without that option. */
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

/** Where Android keeps a table, under `/data/system`. */
export function settingsPath(userId: number, table: TableName): string {
  return `users/${userId}/settings_${table}.xml`;
}

/** The uid that a row of the SSAID table is for, if its name is one. */
export function uidInRowName(name: string): number | undefined {
  // Only a Java int in plain decimal comes out of this round trip as it went in.
  const uid = Number(name) | 0;
  return String(uid) === name ? uid : undefined;
}
