// The four libc calls, as on a device that launched with the release and has no passwd or group files.
import { type ReleaseOptions, apiLevelOf } from '../core/api-level.js';
import { checkString, checkUint32 } from '../core/check.js';
import { appIdOf } from '../uid/arithmetic.js';
import { APP } from '../uid/ranges.js';
import { type Entry, entryById } from './id-to-name.js';
import { entryByName } from './name-to-id.js';
import { type BionicRules, bionicRules } from './rules.js';

/** A `struct passwd`. */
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

/** A `struct group`. Its only member is its own name. */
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
 * Bionic's `getpwuid`, on an unsigned 32-bit id.
 * @example getpwuid(10022)?.name // 'u0_a22'
 */
export function getpwuid(uid: number, options?: ReleaseOptions): Passwd | undefined {
  const rules = bionicRules(apiLevelOf(options));
  return toPasswd(entryById(checkUint32(uid, 'uid'), rules.passwd), rules);
}

/**
 * Bionic's `getpwnam`, quirks included: `u0_system` fails and `oem_2900x` works. See `nameToUid` for everyday use.
 * @example getpwnam('u10_system')?.uid // 1001000
 */
export function getpwnam(name: string, options?: ReleaseOptions): Passwd | undefined {
  const rules = bionicRules(apiLevelOf(options));
  return toPasswd(entryByName(checkString(name, 'name'), rules.passwd), rules);
}

/**
 * Bionic's `getgrgid`, on an unsigned 32-bit id.
 * @example getgrgid(20106)?.name // 'u0_a106_cache'
 */
export function getgrgid(gid: number, options?: ReleaseOptions): Group | undefined {
  const id = checkUint32(gid, 'gid');
  const rules = bionicRules(apiLevelOf(options));
  return toGroup(entryById(id, rules.group));
}

/**
 * Bionic's `getgrnam`.
 * @example getgrnam('all_a106')?.gid // 50106
 */
export function getgrnam(name: string, options?: ReleaseOptions): Group | undefined {
  checkString(name, 'name');
  const rules = bionicRules(apiLevelOf(options));
  return toGroup(entryByName(name, rules.group));
}
