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

/** The id that is `digits` into `range`. */
function idIn(range: Range | undefined, digits: string): number | undefined {
  if (range === undefined) return undefined;
  const id = range.first + Number(digits);
  return id <= range.last ? id : undefined;
}

/** The block that the letters after the user count from. With an underscore they are bionic's, else `formatUid`'s. */
function blockOf(letters: string, rules: NamingRules): Range | undefined {
  const apps = between(APP.first, ISOLATED.last);
  const blocks: Record<string, Range> = {
    _a: apps,
    a: apps,
    _i: between(rules.isolatedStart, ISOLATED.last),
    i: ISOLATED,
    ai: between(APP_ZYGOTE.first, ISOLATED.first),
    p: PCC,
    s: CORE,
  };
  return blocks[letters];
}

/** ActivityManager names an isolated process by its app and then its own id, which is negative for an app zygote's child. */
function parseProcessName(name: string): number | undefined {
  const [, user, offset] = /^u(\d+)[as]\d{1,4}i(-?\d+)$/.exec(name) ?? [];
  const appId = ISOLATED.first + Number(offset);
  return inAnyRange([APP_ZYGOTE, ISOLATED], appId) ? Number(user) * PER_USER_RANGE + appId : undefined;
}

function parsePerUserName(name: string, rules: NamingRules): number | undefined {
  const [, user, letters = '', digits, tableName = ''] = /^u(\d+)(?:(_?[a-z]{1,2})(\d+)|_(\w+))$/.exec(name) ?? [];
  const appId = digits === undefined ? ID_BY_NAME_OF_ANY_RELEASE.get(tableName) : idIn(blockOf(letters, rules), digits);
  return appId === undefined ? undefined : Number(user) * PER_USER_RANGE + appId;
}

function parseName(name: string, rules: NamingRules): number | undefined {
  const [, prefix, digits] = /^(oem_|all_a)?(\d+)$/.exec(name) ?? [];
  if (digits === undefined)
    return ID_BY_NAME_OF_ANY_RELEASE.get(name) ?? parsePerUserName(name, rules) ?? parseProcessName(name);
  if (prefix === 'all_a') return idIn(rules.sharedRange, digits);
  const number = Number(digits);
  if (prefix === undefined || inAnyRange([OEM_LOW, OEM_HIGH], number)) return number;
  return oemEntry(rules.oemBase + number, rules)?.id;
}

/**
 * The uid behind a name as any Android tool prints it, or `undefined` for junk. It takes bionic's names (`u14_a106`,
 * `system`, `u0_system`), those of `formatUid` (`u14a106`, `u10s1000`), ActivityManager's for an isolated process
 * (`u0a71i4`), decimal numbers, and the fixed names of every release. Give `apiLevel` for isolated names: `u0_i5` is
 * 99005 up to API 28 and 90005 from 29.
 * @example nameToUid('u14_a106') // 1410106
 */
export function nameToUid(name: string, options?: ReleaseOptions): number | undefined {
  const uid = parseName(checkString(name, 'name'), bionicRules(apiLevelOf(options)).passwd);
  return uid !== undefined && uid <= UINT32_MAX ? uid : undefined;
}
