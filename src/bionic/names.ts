// Between uids and the names that tools print, without bionic's parsing quirks.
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
 * The name that `ps` and `ls -l` print for a uid: bionic's, or the decimal number where it has none.
 * @example uidToName(1410106) // 'u14_a106'
 */
export function uidToName(uid: number, options?: ReleaseOptions): string {
  const appId = appIdOf(checkUint32(uid, 'uid'));
  const apiLevel = apiLevelOf(options);
  // Apps are the common case, and are named alike on every release.
  if (inRange(APP, appId)) return appName(userIdOf(uid), appId);
  return entryById(uid, bionicRules(apiLevel).passwd)?.name ?? String(uid);
}

// The groups of these patterns are numbered, because named ones add about a quarter to the time of `nameToUid`.

/** `10106`, `oem_2900` or `all_a106`. */
const NUMBER_WITH_ANY_PREFIX = /^(oem_|all_a)?(\d+)$/;
/** `u10_a106` and `u10a106`, or with a fixed name, `u10_system`. */
const PER_USER_NAME = /^u(\d+)(?:(_?[a-z]{1,2})(\d+)|_(\w+))$/;

/** The id that is `digits` into `range`. */
export function idIn(range: Range | undefined, digits: string): number | undefined {
  if (range === undefined) return undefined;
  const id = range.first + Number(digits);
  return id <= range.last ? id : undefined;
}

/** The block that the letters after the user count from. With an underscore they are bionic's, else `formatUid`'s. */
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

/** The number after `oem_` is the id itself, or before API 26 its place in the one OEM range. */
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
 * The uid behind a name as any Android tool prints it, or `undefined` for junk. It takes bionic's names (`u14_a106`,
 * `system`, `u0_system`), those of `formatUid` (`u14a106`, `u10s1000`), ActivityManager's for an isolated process
 * (`u0a71i4`), decimal numbers, and the fixed names of every release. Give `apiLevel` for isolated names: `u0_i5` is
 * 99005 up to API 28 and 90005 from 29. For the name of a group, such as `all_a106`, use `describeGid`.
 *
 * WindowManager alone prints the whole app id after the `a`: `Session{… 1511:u0a10079}` is uid 10079. Everywhere else,
 * and here, that name is uid 20079.
 * @example nameToUid('u14_a106') // 1410106
 */
export function nameToUid(name: string, options?: ReleaseOptions): number | undefined {
  checkString(name, 'name');
  const rules = bionicRules(apiLevelOf(options));
  const uid = parseName(name, rules.passwd);
  return uid !== undefined && uid <= UINT32_MAX ? uid : undefined;
}
