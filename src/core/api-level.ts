import { AndroidError } from './android-error.js';
import { INT32_MAX, checkInteger, checkObject, expected } from './check.js';

export const MIN_API_LEVEL = 19;
export const MAX_KNOWN_API_LEVEL = 37;
/** Programs rely on this value, so it does not follow new releases. */
export const DEFAULT_API_LEVEL = 35;

/** Names the Android release whose answer is wanted. */
export interface ReleaseOptions {
  /** From 19 up; the default is 35. Level 20 behaves as 19, and a level above 37 as 37. */
  readonly apiLevel?: number | undefined;
}

/** The API level of each Android version whose number is likely to be given in its place. */
const LEVEL_OF_VERSION: Readonly<Record<number, number>> = {
  4.4: 19,
  5: 21,
  5.1: 22,
  6: 23,
  7: 24,
  7.1: 25,
  8: 26,
  8.1: 27,
  9: 28,
  10: 29,
  11: 30,
  12: 31,
  13: 33,
  14: 34,
  15: 35,
  16: 36,
  17: 37,
};

export function checkApiLevel(value: unknown, name: string): number {
  if (typeof value === 'number' && value < MIN_API_LEVEL && value in LEVEL_OF_VERSION) {
    const hint = `Android ${value} is API ${LEVEL_OF_VERSION[value]}`;
    throw new RangeError(`${expected(name, `an integer from ${MIN_API_LEVEL} to ${INT32_MAX}`, value)}; ${hint}`);
  }
  return checkInteger(value, name, MIN_API_LEVEL, INT32_MAX);
}

export function checkNoDowngrade(from: number, to: unknown): void {
  if (checkApiLevel(to, 'apiLevel') < from) {
    throw new AndroidError('DOWNGRADE_NOT_ALLOWED', `a device cannot go from API ${from} down to ${String(to)}`);
  }
}

/** The level that `options` names. Any object with an `apiLevel` will do, such as a device. */
export function apiLevelOption(options: unknown): number | undefined {
  if (options === undefined) return undefined;
  const fields = checkObject(options, 'options');
  if (fields.apiLevel !== undefined) return checkApiLevel(fields.apiLevel, 'apiLevel');
  if (!('apiLevel' in fields)) checkObject(fields, 'options', ['apiLevel']);
  return undefined;
}

export function apiLevelOf(options: unknown): number {
  return apiLevelOption(options) ?? DEFAULT_API_LEVEL;
}

/** Builds a rules table, one row for each known level, and returns the look-up into it. */
export function rulesByLevel<Rules>(rulesAt: (level: number) => Rules): (apiLevel: number) => Rules {
  const rows: Rules[] = [];
  return (apiLevel: number): Rules => {
    const level = apiLevel === 20 ? 19 : Math.min(apiLevel, MAX_KNOWN_API_LEVEL);
    return (rows[level] ??= rulesAt(level));
  };
}
