// Models the name-to-id half of bionic's grp_pwd.cpp, in a 64-bit process.
import { APP, PER_USER_RANGE, SHARED_GID } from '../uid/ranges.js';
import { type Entry, computedEntry, oemEntry } from './id-to-name.js';
import type { NamingRules } from './rules.js';

const MAX_PARSED_USER_ID = 1000;
const ULONG_MAX = 2n ** 64n - 1n;

/**
 * The bound for a quick check that a number exceeds `ULONG_MAX`. The check uses a double, which rounds large numbers.
 * So the bound is about twice `ULONG_MAX`, and rounding cannot push a valid number over it.
 */
const SURELY_TOO_LARGE = 2 ** 65;

// These patterns use numbered groups, because named groups make a look-up about 25% slower.

/**
 * An OEM name, such as `oem_2900`. Bionic parses it with `sscanf`, which skips white space before the number, accepts a
 * sign and ignores any text after the number.
 */
const OEM_NAME = /^oem_[ \t-\r]*([+-]?)(\d+)/;
/** A name that bionic computes from the id, such as `u10_a106`, `u10_system` or `all_a106`. */
const COMPUTED_NAME = /^(?:u(\d+)|all)_(.*)$/s;
/** The part of a computed name after `u10_` or `all_`, such as `a106`, `a106_cache` or `i5`. */
const NUMBERED_ID = /^([ai])(\d+)(.*)$/s;

/**
 * Models C's `strtoul`. A number that does not fit in 64 bits becomes `ULONG_MAX`, whatever its sign. Any other
 * negative number wraps around: -2 becomes `ULONG_MAX - 1`.
 */
function toUnsignedLong(digits: string, sign?: string): bigint {
  // `BigInt` is slow to parse a very long number, so check the size with `Number` first.
  if (Number(digits) > SURELY_TOO_LARGE) return ULONG_MAX;
  const value = BigInt(digits);
  if (value > ULONG_MAX) return ULONG_MAX;
  return sign === '-' ? BigInt.asUintN(64, -value) : value;
}

/**
 * Adds `digits` to `base` in unsigned 64-bit arithmetic. The sum wraps, so a huge number can give an id below `base`.
 */
function add(base: number, digits: string): number {
  return Number(BigInt.asUintN(64, BigInt(base) + toUnsignedLong(digits)));
}

function parseOem(name: string, rules: NamingRules): Entry | undefined {
  const match = OEM_NAME.exec(name);
  if (match === null) return undefined;
  const sign = match[1];
  const digits = match[2] ?? '';

  const number = Number(BigInt.asUintN(32, toUnsignedLong(digits, sign)));
  return oemEntry(rules.oemBase + number, rules);
}

/** Parses the part of a name after `u<user>_` or `all_`, and returns its app id. */
function parseAppId(text: string, prefix: 'user' | 'all', rules: NamingRules): number | undefined {
  const match = NUMBERED_ID.exec(text);
  if (match === null) return rules.perUser.idByName.get(text);
  const letter = match[1];
  const digits = match[2] ?? '';
  const suffix = match[3];

  if (letter === 'i') return suffix === '' ? add(rules.isolatedStart, digits) : undefined;

  if (prefix === 'all') {
    const gid = add(SHARED_GID.first, digits);
    return suffix === '' && gid <= SHARED_GID.last ? gid : undefined;
  }
  if (suffix === '') return add(APP.first, digits);
  const block = rules.suffixes.find((known) => known.suffix === suffix);
  return block === undefined ? undefined : add(block.range.first, digits);
}

function parseComputed(name: string, rules: NamingRules): Entry | undefined {
  const match = COMPUTED_NAME.exec(name);
  if (match === null) return undefined;
  const user = match[1];
  const rest = match[2] ?? '';

  const prefix = user === undefined ? 'all' : 'user';
  if (prefix === 'all' && !rules.parsesShared) return undefined;

  const userId = user === undefined ? 0 : Number(user);
  const appId = parseAppId(rest, prefix, rules);
  if (appId === undefined || appId >= PER_USER_RANGE || userId > MAX_PARSED_USER_ID) return undefined;
  return computedEntry(userId * PER_USER_RANGE + appId, rules);
}

export function entryByName(name: string, rules: NamingRules): Entry | undefined {
  const id = rules.table.idByName.get(name);
  if (id !== undefined) return { id, name, source: 'table' };
  return parseOem(name, rules) ?? parseComputed(name, rules);
}
