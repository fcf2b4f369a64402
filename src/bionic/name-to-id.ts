// Models the name-to-id half of bionic's grp_pwd.cpp, in a 64-bit process.
import { APP, PER_USER_RANGE, SHARED_GID } from '../uid/ranges.js';
import { type Entry, computedEntry, oemEntry } from './id-to-name.js';
import type { NamingRules } from './rules.js';

const MAX_PARSED_USER_ID = 1000;
const ULONG_MAX = 2n ** 64n - 1n;

/** C's `strtoul`: a number that is too large is clamped, and only one that fits is negated. */
function toUnsignedLong(digits: string, negative: boolean = false): bigint {
  if (Number(digits) > 2 ** 65) return ULONG_MAX;
  const value = BigInt(digits);
  if (value > ULONG_MAX) return ULONG_MAX;
  return negative ? BigInt.asUintN(64, -value) : value;
}

/** The sum wraps, so a huge number can land on an id below `base`. */
function add(base: number, digits: string): number {
  return Number(BigInt.asUintN(64, BigInt(base) + toUnsignedLong(digits)));
}

/** Bionic uses `sscanf` here, which skips space, takes a sign and ignores what follows. */
function parseOem(name: string, rules: NamingRules): Entry | undefined {
  const [, sign, digits] = /^oem_[ \t-\r]*([+-]?)(\d+)/.exec(name) ?? [];
  if (digits === undefined) return undefined;
  return oemEntry(rules.oemBase + Number(BigInt.asUintN(32, toUnsignedLong(digits, sign === '-'))), rules);
}

/** Reads what follows `u<user>_` or, if `shared`, `all_`. */
function parseAppId(text: string, shared: boolean, rules: NamingRules): number | undefined {
  const [, letter, digits, suffix] = /^([ai])(\d+)(.*)$/s.exec(text) ?? [];
  if (digits === undefined) return rules.perUser.ids.get(text);
  if (letter === 'i') return suffix === '' ? add(rules.isolatedStart, digits) : undefined;
  if (shared) {
    const gid = add(SHARED_GID.first, digits);
    return suffix === '' && gid <= SHARED_GID.last ? gid : undefined;
  }
  const block = suffix === '' ? APP : rules.suffixes.find(([known]) => known === suffix)?.[1];
  return block === undefined ? undefined : add(block.first, digits);
}

function parseComputed(name: string, rules: NamingRules): Entry | undefined {
  const [, user, rest] = /^(?:u(\d+)|all)_(.*)$/s.exec(name) ?? [];
  const shared = user === undefined;
  if (rest === undefined || (shared && !rules.parsesShared)) return undefined;
  const userId = Number(user ?? 0);
  const appId = parseAppId(rest, shared, rules);
  if (appId === undefined || appId >= PER_USER_RANGE || userId > MAX_PARSED_USER_ID) return undefined;
  return computedEntry(userId * PER_USER_RANGE + appId, rules);
}

export function entryByName(name: string, rules: NamingRules): Entry | undefined {
  const id = rules.table.ids.get(name);
  if (id !== undefined) return { id, name, source: 'table' };
  return parseOem(name, rules) ?? parseComputed(name, rules);
}
