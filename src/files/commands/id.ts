import { UINT32_MAX, show } from '../../core/check.js';
import type { Input } from '../input/input.js';
import { type Line, contentLines, refuseEmpty } from '../input/lines.js';

/** The ids that a process runs with. */
export interface Credentials {
  readonly uid: number;
  readonly gid: number;
  /** The supplementary gids, as printed. */
  readonly gids: readonly number[];
}

/** The output of `id`. */
export interface IdOutput extends Credentials {
  /** The SELinux context, if `id` printed one. It is the context of the process that ran `id`, even for `id NAME`. */
  readonly context?: string;
}

const FORM = 'the output of id, "uid=N(name) gid=N(name) groups=..."';

/** The start of a field, such as `uid=` in `uid=2000(shell)`. */
const FIELD_KEY = /^([a-z]+)=/;
/** An id, with or without its name: `2000(shell)` or `2000`. */
const ID_AND_NAME = /^(\d+)(?:\([^()]*\))?$/;
/** Matches a complete SELinux context, such as `u:r:shell:s0` or `u:r:untrusted_app:s0:c7,c256`. */
const WHOLE_CONTEXT = /^u(?::[\w.-]+){2}:s\d(?:[\w:,.-]*\d)?$/;
/** The keys of the fields that hold ids. `id` prints `euid` and `egid` only if they differ from `uid` and `gid`. */
const KEYS_OF_IDS = ['uid', 'gid', 'euid', 'egid', 'groups'];
const STARTS_WITH_ID = /^\d/;
/** The start of the line that `id` prints, such as `uid=2000(shell)`. */
const START_OF_LINE = /^uid=\d/;

function isIdLine(text: string): boolean {
  return START_OF_LINE.test(text);
}

/** Splits the line into its `key=value` fields, and returns the values by key. */
function readFields(line: Line): Map<string, string> {
  const fields = new Map<string, string>();
  for (const field of line.words(line.text)) {
    const key = FIELD_KEY.exec(field)?.[1];
    if (key === undefined || fields.has(key)) line.failExpecting(FORM);
    fields.set(key, field.slice(`${key}=`.length));
  }
  return fields;
}

function readId(line: Line, text: string | undefined): number {
  const digits = ID_AND_NAME.exec(text ?? '')?.[1];
  if (digits === undefined) line.failExpecting(FORM);
  return line.integer(digits, 'each id', UINT32_MAX);
}

/**
 * Parses the value of `groups=`, skipping empty items: `10250(u0_a250),,3003(inet)` gives 10250 and 3003. Up to Android
 * 10, `id` leaves an item empty if the group has no name, or if it is the primary group. The first item is the
 * exception, and is always printed.
 */
function readGroups(line: Line, groups: string | undefined): number[] {
  if (groups === undefined) return [];
  // `id` never leaves the first item empty, so an empty value or a leading comma is an error.
  if (groups === '' || groups.startsWith(',')) line.failExpecting(FORM);
  return line.list(groups, (group) => (group === '' ? undefined : readId(line, group)));
}

/**
 * Throws if `id` printed the groups under a translated key, such as `grupos=1007(log)`. Without this check, that field
 * would be ignored and the result would wrongly have no groups.
 */
function checkGroupsAreNotRenamed(line: Line, fields: ReadonlyMap<string, string>): void {
  if (fields.has('groups')) return;
  for (const [key, value] of fields) {
    if (KEYS_OF_IDS.includes(key) || !STARTS_WITH_ID.test(value)) continue;
    line.refuse(`expected the field "groups", got ids in ${show(key)}; for English names, run \`LC_ALL=C id\``);
  }
}

/**
 * Throws if the SELinux context is truncated. Under Android's policy, every context starts with `u:` and ends in an
 * SELinux level. With no policy loaded, the context is one word such as `kernel`, which is not checked.
 */
function checkContextIsWhole(line: Line, context: string | undefined): void {
  if (context === undefined || !context.startsWith('u:')) return;
  if (!WHOLE_CONTEXT.test(context)) line.failTruncated('a whole SELinux context');
}

/**
 * Parses the output of `id` or `id NAME`. It reads the numeric ids and ignores the names in parentheses. Up to Android
 * 10, `id` prints nothing for a group that has no name, so such a gid is missing from the result.
 * @example parseId('uid=2000(shell) gid=2000(shell) groups=1007(log),3003(inet)') // { uid: 2000, gid: 2000, gids: [1007, 3003] }
 * @throws FormatError
 */
export function parseId(input: Input): IdOutput {
  const [line, secondLine] = contentLines(input, isIdLine);
  if (line === undefined) refuseEmpty(FORM);

  const fields = readFields(line);
  const uid = readId(line, fields.get('uid'));
  const gid = readId(line, fields.get('gid'));
  const gids = readGroups(line, fields.get('groups'));
  const context = fields.get('context');
  checkGroupsAreNotRenamed(line, fields);
  checkContextIsWhole(line, context);

  if (secondLine !== undefined) secondLine.failExpecting('nothing after the one line of id');
  return { uid, gid, gids, ...(context !== undefined && { context }) };
}
