// Converts between uids and the names that tools print, without bionic's parsing quirks.
import { type ReleaseOptions, apiLevelOf } from '../core/api-level.js';
import { UINT32_MAX, checkString, checkUint32 } from '../core/check.js';
import { appIdOf, userIdOf } from '../uid/arithmetic.js';
import {
  APP,
  APP_ZYGOTE,
  CORE,
  ISOLATED,
  OEM_HIGH,
  OEM_LOW,
  PCC,
  PER_USER_RANGE,
  type Range,
  between,
  inAnyRange,
  inRange,
} from '../uid/ranges.js';
import { ID_BY_NAME_OF_ANY_RELEASE } from './id-table.js';
import { appName, entryById, oemEntry } from './id-to-name.js';
import { parseProcessName } from './process-name.js';
import { type NamingRules, bionicRules } from './rules.js';

/**
 * Returns the name that `ps` and `ls -l` print for a uid. That is bionic's name, or the uid in decimal if it has none.
 * @example uidToName(1410106) // 'u14_a106'
 */
export function uidToName(uid: number, options?: ReleaseOptions): string {
  const appId = appIdOf(checkUint32(uid, 'uid'));
  const apiLevel = apiLevelOf(options);
  // A fast path for apps, which are the common case and have the same names on every release.
  if (inRange(APP, appId)) return appName(userIdOf(uid), appId);
  return entryById(uid, bionicRules(apiLevel).passwd)?.name ?? String(uid);
}

// These patterns use numbered groups, because named groups make `nameToUid` about 25% slower.

/** A number with an optional prefix, such as `10106`, `oem_2900` or `all_a106`. */
const NUMBER_WITH_ANY_PREFIX = /^(oem_|all_a)?(\d+)$/;
/** A name that starts with a user id, such as `u10_a106`, `u10a106` or `u10_system`. */
const PER_USER_NAME = /^u(\d+)(?:(_?[a-z]{1,2})(\d+)|_(\w+))$/;

/** Returns the id at offset `digits` from the start of `range`, or `undefined` if that is outside the range. */
export function idIn(range: Range | undefined, digits: string): number | undefined {
  if (range === undefined) return undefined;
  const id = range.first + Number(digits);
  return id <= range.last ? id : undefined;
}

/**
 * Returns the range of ids for the letters in a name. For example, the `_a` in `u0_a106` selects the range that starts
 * at 10000, and 106 is an offset into it. Bionic's names have the underscore. The names of `formatUid`, such as
 * `u0a106`, do not.
 */
function blockOf(letters: string, rules: NamingRules): Range | undefined {
  switch (letters) {
    case '_a':
    case 'a':
      return between(APP.first, ISOLATED.last);
    case '_i':
      return between(rules.isolatedStart, ISOLATED.last);
    case 'i':
      return ISOLATED;
    case 'ai':
      return between(APP_ZYGOTE.first, ISOLATED.first);
    case 'p':
      return PCC;
    case 's':
      return CORE;
    default:
      return undefined;
  }
}

function appIdOfPerUserName(match: RegExpExecArray, rules: NamingRules): number | undefined {
  const fixedName = match[4];
  if (fixedName !== undefined) return ID_BY_NAME_OF_ANY_RELEASE.get(fixedName);

  const letters = match[2] ?? '';
  const digits = match[3] ?? '';
  return idIn(blockOf(letters, rules), digits);
}

function parsePerUserName(name: string, rules: NamingRules): number | undefined {
  const match = PER_USER_NAME.exec(name);
  if (match === null) return undefined;
  const userId = Number(match[1]);
  const appId = appIdOfPerUserName(match, rules);
  return appId === undefined ? undefined : userId * PER_USER_RANGE + appId;
}

/**
 * Returns the id that the name `oem_<number>` stands for.
 * - Normally the number is the id itself: `oem_2900` is 2900.
 * - Before API 26, the only OEM range starts at 5000, and bionic counts from there: `oem_1` is 5001.
 */
function oemId(number: number, rules: NamingRules): number | undefined {
  if (inAnyRange([OEM_LOW, OEM_HIGH], number)) return number;
  return oemEntry(rules.oemBase + number, rules)?.id;
}

function parseNumber(match: RegExpExecArray, rules: NamingRules): number | undefined {
  const prefix = match[1];
  const digits = match[2] ?? '';
  if (prefix === 'all_a') return idIn(rules.sharedRange, digits);
  if (prefix === 'oem_') return oemId(Number(digits), rules);
  return Number(digits);
}

function parseName(name: string, rules: NamingRules): number | undefined {
  const match = NUMBER_WITH_ANY_PREFIX.exec(name);
  if (match !== null) return parseNumber(match, rules);
  return ID_BY_NAME_OF_ANY_RELEASE.get(name) ?? parsePerUserName(name, rules) ?? parseProcessName(name)?.uid;
}

/**
 * Returns the uid for a name that any Android tool prints, or `undefined` if the text is not such a name. It accepts:
 * - bionic's names (`u14_a106`, `system`, `u0_system`), including the fixed names of every release
 * - the names of `formatUid` (`u14a106`, `u10s1000`)
 * - ActivityManager's names for isolated processes (`u0a71i4`)
 * - decimal numbers
 *
 * Pass `apiLevel` for the name of an isolated process: `u0_i5` is 99005 up to API 28, and 90005 from API 29. For the
 * name of a group, such as `all_a106`, use `describeGid`.
 *
 * WindowManager is the only service that prints the whole app id after the `a`: in `Session{… 1511:u0a10079}` the uid
 * is 10079. Everywhere else, including this function, `u0a10079` is uid 20079.
 * @example nameToUid('u14_a106') // 1410106
 */
export function nameToUid(name: string, options?: ReleaseOptions): number | undefined {
  checkString(name, 'name');
  const rules = bionicRules(apiLevelOf(options));
  const uid = parseName(name, rules.passwd);
  return uid !== undefined && uid <= UINT32_MAX ? uid : undefined;
}
