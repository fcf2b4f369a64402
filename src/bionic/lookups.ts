// Models `getpwuid`, `getpwnam`, `getgrgid` and `getgrnam` of bionic, Android's C library. The model assumes that:
// - The device was first sold with the given release, and not upgraded to it.
// - The device has no passwd or group files.
import { type ReleaseOptions, apiLevelOf } from '../core/api-level.js';
import { checkString, checkUint32 } from '../core/check.js';
import { appIdOf } from '../uid/arithmetic.js';
import { APP } from '../uid/ranges.js';
import { type Entry, entryById } from './id-to-name.js';
import { entryByName } from './name-to-id.js';
import { type BionicRules, bionicRules } from './rules.js';

/** An entry of the user database, as in C's `struct passwd`. */
export interface Passwd {
  /** The canonical name, which may differ from the one that was looked up. */
  readonly name: string;
  readonly uid: number;
  /** Always equal to `uid`. */
  readonly gid: number;
  /** The home directory: `/data` for apps, otherwise `/`. */
  readonly dir: string;
  readonly shell: string;
}

/**
 * An entry of the group database, as in C's `struct group`. The struct's list of members is omitted, because its only
 * member is the group's own name.
 */
export interface Group {
  /** The canonical name, which may differ from the one that was looked up. */
  readonly name: string;
  readonly gid: number;
}

function toPasswd(entry: Entry | undefined, rules: BionicRules): Passwd | undefined {
  if (entry === undefined) return undefined;
  const { id, name, source } = entry;
  const dir = source === 'computed' && appIdOf(id) >= APP.first ? '/data' : '/';
  return { name, uid: id, gid: id, dir, shell: source === 'oem' ? rules.oemShell : rules.shell };
}

function toGroup(entry: Entry | undefined): Group | undefined {
  if (entry === undefined) return undefined;
  return { name: entry.name, gid: entry.id };
}

/**
 * Looks up a user by an unsigned 32-bit uid, as bionic's `getpwuid` does.
 *
 * It returns `undefined` for an unassigned system id in a secondary user, such as 1000005 (id 5 in user 10). Up to
 * API 29, Android has a bug there and returns an empty or stale name. That bug is not reproduced.
 * @example getpwuid(10022)?.name // 'u0_a22'
 */
export function getpwuid(uid: number, options?: ReleaseOptions): Passwd | undefined {
  const rules = bionicRules(apiLevelOf(options));
  return toPasswd(entryById(checkUint32(uid, 'uid'), rules.passwd), rules);
}

/**
 * Looks up a user by name, as bionic's `getpwnam` does. It has bionic's quirks: `u0_system` is not found, but
 * `oem_2900x` is. For everyday use, see `nameToUid`.
 * @example getpwnam('u10_system')?.uid // 1001000
 */
export function getpwnam(name: string, options?: ReleaseOptions): Passwd | undefined {
  const rules = bionicRules(apiLevelOf(options));
  return toPasswd(entryByName(checkString(name, 'name'), rules.passwd), rules);
}

/**
 * Looks up a group by an unsigned 32-bit gid, as bionic's `getgrgid` does.
 * @example getgrgid(20106)?.name // 'u0_a106_cache'
 */
export function getgrgid(gid: number, options?: ReleaseOptions): Group | undefined {
  const id = checkUint32(gid, 'gid');
  const rules = bionicRules(apiLevelOf(options));
  return toGroup(entryById(id, rules.group));
}

/**
 * Looks up a group by name, as bionic's `getgrnam` does.
 * @example getgrnam('all_a106')?.gid // 50106
 */
export function getgrnam(name: string, options?: ReleaseOptions): Group | undefined {
  checkString(name, 'name');
  const rules = bionicRules(apiLevelOf(options));
  return toGroup(entryByName(name, rules.group));
}
