import { AndroidError } from './android-error.js';
import { INT32_MAX, checkInteger, checkObject, refuseValue } from './check.js';

export const MIN_API_LEVEL = 19;
export const MAX_KNOWN_API_LEVEL = 37;
/** The API level when none is given. Programs rely on this value, so do not raise it for a new release. */
export const DEFAULT_API_LEVEL = 35;

/** Selects the Android release to model. */
export interface ReleaseOptions {
  /** The API level, 19 or higher. The default is 35. API 20 behaves as 19, and any API level above 37 as 37. */
  readonly apiLevel?: number | undefined;
}

/** An inclusive range of API levels. Without `lastApiLevel`, the range has no upper bound. */
export interface ApiLevelRange {
  readonly firstApiLevel: number;
  readonly lastApiLevel?: number;
}

export function isInApiRange({ firstApiLevel, lastApiLevel }: ApiLevelRange, apiLevel: number): boolean {
  return apiLevel >= firstApiLevel && (lastApiLevel === undefined || apiLevel <= lastApiLevel);
}

/** The API level of each Android version. People often pass the version by mistake, such as 14 for API 34. */
const API_LEVEL_OF_VERSION: Readonly<Record<number, number>> = {
  5: 21,
  6: 23,
  7: 24,
  8: 26,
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

/** The version strings that `API_LEVEL_OF_VERSION` cannot supply, by API level. For example, API 25 is "7.1". */
const POINT_RELEASES: Readonly<Record<number, string>> = { 24: '7.0', 25: '7.1', 26: '8.0.0', 27: '8.1.0', 32: '12' };

/** Returns the value of `ro.build.version.release` for a known API level from 24 up. */
export function versionOfApiLevel(apiLevel: number): string | undefined {
  const [version] = Object.entries(API_LEVEL_OF_VERSION).find(([, level]) => level === apiLevel) ?? [];
  return POINT_RELEASES[apiLevel] ?? version;
}

export function checkApiLevel(value: unknown, name: string): number {
  if (typeof value === 'number' && value < MIN_API_LEVEL) {
    const meant = API_LEVEL_OF_VERSION[value];
    if (meant !== undefined) refuseValue(name, `${MIN_API_LEVEL} or more (Android ${value} is API ${meant})`, value);
  }
  return checkInteger(value, name, MIN_API_LEVEL, INT32_MAX);
}

export function checkNoDowngrade(from: number, to: unknown): void {
  const level = checkApiLevel(to, 'apiLevel');
  if (level < from) {
    throw new AndroidError('DOWNGRADE_NOT_ALLOWED', `a device cannot go from API ${from} down to ${level}`);
  }
}

/**
 * Validates and returns `options.apiLevel`, or `undefined` if it is omitted. `options` may be any object with that
 * field, even a `Device`.
 */
export function apiLevelOption(options: unknown): number | undefined {
  if (options === undefined) return undefined;
  const fields = checkObject(options, 'options');
  if (fields.apiLevel !== undefined) return checkApiLevel(fields.apiLevel, 'apiLevel');
  // Without an `apiLevel` key, reject all other keys. One of them may be a misspelling, such as `apilevel`.
  if (!('apiLevel' in fields)) checkObject(fields, 'options', ['apiLevel']);
  return undefined;
}

export function apiLevelOf(options: unknown): number {
  return apiLevelOption(options) ?? DEFAULT_API_LEVEL;
}

/** Throws if `options` is invalid. It is for functions that accept an `apiLevel` but do not depend on it. */
export function checkReleaseOptions(options: unknown): void {
  apiLevelOption(options);
}

/**
 * Returns a function that looks up the rules of an API level. Each result of `rulesAt` is cached.
 */
export function rulesByApiLevel<Rules>(rulesAt: (level: number) => Rules): (apiLevel: number) => Rules {
  const rows: Rules[] = [];
  return (apiLevel: number): Rules => {
    // API 20 is Android 4.4 for watches, which does not differ from 19 in anything that is modelled.
    const level = apiLevel === 20 ? 19 : Math.min(apiLevel, MAX_KNOWN_API_LEVEL);
    const known = rows[level];
    if (known !== undefined) return known;

    const rules = rulesAt(level);
    rows[level] = rules;
    return rules;
  };
}

/** The target SDK of an app that targets a preview release by its code name. It is higher than every real API level. */
export const PREVIEW_SDK = 10_000;
