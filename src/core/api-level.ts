import { AndroidError } from './android-error.js';
import { INT32_MAX, checkInteger, checkObject, refuseValue } from './check.js';

export const MIN_API_LEVEL = 19;
export const MAX_KNOWN_API_LEVEL = 37;
/** Programs rely on this value, so it does not follow new releases. */
export const DEFAULT_API_LEVEL = 35;

/** Names the Android release whose answer is wanted. */
export interface ReleaseOptions {
  /** From 19 up; the default is 35. Level 20 behaves as 19, and a level above 37 as 37. */
  readonly apiLevel?: number | undefined;
}

/** The API levels of Android 5, 6 and so on, whose numbers people give in their place. */
const LEVELS_FROM_ANDROID_5 = [21, 23, 24, 26, 28, 29, 30, 31, 33, 34, 35, 36, 37];

export function checkApiLevel(value: unknown, name: string): number {
  const meant = typeof value === 'number' ? LEVELS_FROM_ANDROID_5[value - 5] : undefined;
  if (meant === undefined) return checkInteger(value, name, MIN_API_LEVEL, INT32_MAX);
  refuseValue(name, `${MIN_API_LEVEL} or more (Android ${String(value)} is API ${meant})`, value);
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
