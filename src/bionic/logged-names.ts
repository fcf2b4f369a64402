// Parses a uid or gid as a log prints it. Logs contain more forms than the user names that `nameToUid` accepts.
import { MAX_KNOWN_API_LEVEL, type ReleaseOptions } from '../core/api-level.js';
import { INT32_MIN, UINT32_MAX } from '../core/check.js';
import { PER_USER_RANGE, SHARED_GID } from '../uid/ranges.js';
import { idIn, nameToUid } from './names.js';
import { bionicRules } from './rules.js';

/** A negative number, such as the `-1` that Java code prints for "no id". */
const NEGATIVE_NUMBER = /^-[1-9]\d*$/;
/** The name of a shared gid, such as `all_a106`. */
const SHARED_GID_NAME = /^all_a(\d+)$/;
/** A group name with a suffix, such as `u10_a106_cache` or `u0_a106_ext_cache`. */
const SUFFIXED_NAME = /^u(\d+)_a(\d+)(_\w+)$/;

function parseNegativeNumber(text: string): number | undefined {
  if (!NEGATIVE_NUMBER.test(text)) return undefined;
  const id = Number(text);
  return id >= INT32_MIN ? id : undefined;
}

function parseSharedGidName(name: string): number | undefined {
  const digits = SHARED_GID_NAME.exec(name)?.[1];
  return digits === undefined ? undefined : idIn(SHARED_GID, digits);
}

/**
 * Parses a group name such as `u0_a106_cache`. It accepts the suffixes of all releases, because a suffix means the same
 * on every release that has it.
 */
function parseSuffixedName(name: string): number | undefined {
  const match = SUFFIXED_NAME.exec(name);
  if (match === null) return undefined;
  const [, user, digits = '', suffix] = match;

  const { suffixes } = bionicRules(MAX_KNOWN_API_LEVEL).group;
  const block = suffixes.find((known) => known.suffix === suffix);
  const localId = idIn(block?.range, digits);
  if (localId === undefined) return undefined;
  const gid = Number(user) * PER_USER_RANGE + localId;
  return gid <= UINT32_MAX ? gid : undefined;
}

/**
 * Parses a uid from a log. It also accepts a shared gid's name, such as `all_a106`, because the process that compiles
 * an app's code uses that gid as its uid.
 */
export function uidInLog(name: string, options: ReleaseOptions | undefined): number | undefined {
  return nameToUid(name, options) ?? parseSharedGidName(name) ?? parseNegativeNumber(name);
}

export function gidInLog(name: string, options: ReleaseOptions | undefined): number | undefined {
  return uidInLog(name, options) ?? parseSuffixedName(name);
}
