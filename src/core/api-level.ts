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

/** The releases that have something. Both bounds are included, and without `lastApiLevel` the newest still has it. */
export interface ApiLevelRange {
  readonly firstApiLevel: number;
  readonly lastApiLevel?: number;
}

export function isInApiRange({ firstApiLevel, lastApiLevel }: ApiLevelRange, apiLevel: number): boolean {
  return apiLevel >= firstApiLevel && (lastApiLevel === undefined || apiLevel <= lastApiLevel);
}

/** The API level of each Android version, whose number people give in its place. */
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

/** The levels whose version is not simply a key of the table above. */
const POINT_RELEASES: Readonly<Record<number, string>> = { 24: '7.0', 25: '7.1', 26: '8.0.0', 27: '8.1.0', 32: '12' };

/** `ro.build.version.release` on a known level from 24 up. */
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

/** The level that `options` names. Any object with an `apiLevel` will do, such as a device. */
export function apiLevelOption(options: unknown): number | undefined {
  if (options === undefined) return undefined;
  const fields = checkObject(options, 'options');
  if (fields.apiLevel !== undefined) return checkApiLevel(fields.apiLevel, 'apiLevel');
  // An object that does not have the key at all may have misspelt it, so any other key is refused.
  if (!('apiLevel' in fields)) checkObject(fields, 'options', ['apiLevel']);
  return undefined;
}

export function apiLevelOf(options: unknown): number {
  return apiLevelOption(options) ?? DEFAULT_API_LEVEL;
}

/** For a function that is the same on every release, and still refuses a bad one. */
export function checkReleaseOptions(options: unknown): void {
  apiLevelOption(options);
}

/** Builds a rules table, one row for each known level, and returns the look-up into it. */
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

/** The target SDK that Android gives to a preview's code name, which is above that of every release. */
export const PREVIEW_SDK = 10_000;
