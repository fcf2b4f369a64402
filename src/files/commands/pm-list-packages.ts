import type { Input } from '../input/input.js';
import { type Line, contentLines, isVersionCode } from '../input/lines.js';

/** A line of `pm list packages`. */
export interface PmPackage {
  readonly packageName: string;
  /** From `-U`: one for each user listed. Otherwise empty. */
  readonly uids: readonly number[];
  /** From `-f`: the APK. Absent for an app of which only data is left, as `-u` lists them. */
  readonly path?: string;
  /** From `-i`. Absent where it is `null`. */
  readonly installer?: string;
  /** From `--show-versioncode`, in decimal. It is a string because it has 64 bits, which a number would round. */
  readonly versionCode?: string;
}

const PREFIX = 'package:';
const MAX_OPTIONS = 40;
const FORM = 'a line of pm list packages, "package:[path=]name"';

export function fitsPmRow(packageName: string): boolean {
  return /^[\w.-]+$/.test(packageName);
}

export function hasLostApk({ text }: Line): boolean {
  return /^package:(?:null)?=[\w.-]+(?:$|\s)/.test(text);
}

export function readPmPackage(line: Line): PmPackage {
  if (!line.text.startsWith(PREFIX)) line.fail(FORM);
  // The options append " key:value" or " key=value". Splitting there alone leaves a space in a path be.
  const [head = '', ...options] = line.text.slice(PREFIX.length).split(/\s(?=[A-Za-z]{1,40}[:=])/, MAX_OPTIONS + 2);
  if (options.length > MAX_OPTIONS) line.fail(`at most ${MAX_OPTIONS} fields after the name, which is the limit`);
  const fields = new Map<string, string>();
  for (const option of options) {
    const [, key = '', value = ''] = /^(\w+)[:=](\S+)\s*$/.exec(option) ?? line.fail(FORM);
    if (key === 'package' || fields.has(key)) line.fail(`one ${key} on a line`);
    fields.set(key, value);
  }
  // A path can have "=" in it, and a name cannot.
  const separator = head.lastIndexOf('=');
  const packageName = head.slice(separator + 1).trimEnd();
  const isPath = separator >= 0 && !hasLostApk(line);
  if (!fitsPmRow(packageName) || (isPath && !head.startsWith('/'))) line.fail(FORM);
  const installer = fields.get('installer') ?? 'null';
  const versionCode = fields.get('versionCode');
  if (versionCode !== undefined && !isVersionCode(versionCode)) line.fail('the version code as a number');
  const uids = fields.get('uid');
  return {
    packageName,
    // An APEX has no uid, and shows -1 or none.
    uids:
      uids === undefined ? [] : line.list(uids, (uid) => (uid === '-1' ? [] : line.integer(uid, 'each uid'))).flat(),
    ...(isPath && { path: head.slice(0, separator) }),
    ...(installer !== 'null' && { installer }),
    ...(versionCode !== undefined && { versionCode }),
  };
}

/**
 * Reads the output of `pm list packages`, with any of `-f`, `-i`, `-U` and `--show-versioncode`. Empty input is an empty
 * list, as that is what a filter with no match prints.
 * @example parsePmListPackages('package:org.demo uid:10211,1010211') // [{ packageName: 'org.demo', uids: [10211, 1010211] }]
 * @throws FormatError
 */
export function parsePmListPackages(input: Input): readonly PmPackage[] {
  return Array.from(contentLines(input), readPmPackage);
}
