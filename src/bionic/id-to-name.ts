// Models the id-to-name half of bionic's grp_pwd.cpp.
import { appIdOf, userIdOf } from '../uid/arithmetic.js';
import { APP, SHARED_GID, inAnyRange, inRange } from '../uid/ranges.js';
import type { NamingRules } from './rules.js';

export interface Entry {
  readonly id: number;
  readonly name: string;
  /**
   * Where bionic found the entry: in its table of fixed ids, in an OEM range, or by computing a name like `u0_a106`.
   */
  readonly source: 'table' | 'oem' | 'computed';
}

export function appName(userId: number, appId: number): string {
  return `u${userId}_a${appId - APP.first}`;
}

function computedName(userId: number, appId: number, rules: NamingRules): string | undefined {
  if (appId < APP.first) {
    // In users other than 0, only the system ids in `perUser` have a name, such as `u10_system`.
    // For the rest, such as 1000005, this returns `undefined`. That differs from bionic up to API 29, which returns a
    // useless entry with an empty or stale name.
    const name = userId > 0 ? rules.perUser.nameById.get(appId) : undefined;
    return name === undefined ? undefined : `u${userId}_${name}`;
  }
  if (userId === 0 && rules.sharedRange !== undefined && inRange(rules.sharedRange, appId)) {
    return `all_a${appId - SHARED_GID.first}`;
  }
  if (!inAnyRange(rules.namedRanges, appId)) return undefined;
  if (appId >= rules.isolatedStart) return `u${userId}_i${appId - rules.isolatedStart}`;
  for (const { suffix, range } of rules.suffixes) {
    if (inRange(range, appId)) return `u${userId}_a${appId - range.first}${suffix}`;
  }
  return appName(userId, appId);
}

export function computedEntry(id: number, rules: NamingRules): Entry | undefined {
  const name = computedName(userIdOf(id), appIdOf(id), rules);
  return name === undefined ? undefined : { id, name, source: 'computed' };
}

export function oemEntry(id: number, rules: NamingRules): Entry | undefined {
  return inAnyRange(rules.oemRanges, id) ? { id, name: `oem_${id - rules.oemBase}`, source: 'oem' } : undefined;
}

export function entryById(id: number, rules: NamingRules): Entry | undefined {
  const name = rules.table.nameById.get(id);
  if (name !== undefined) return { id, name, source: 'table' };
  return oemEntry(id, rules) ?? computedEntry(id, rules);
}
