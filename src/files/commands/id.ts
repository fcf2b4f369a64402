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
  /** The SELinux context, where it is printed. It is the caller's, even for `id NAME`. */
  readonly context?: string;
}

const FORM = 'the output of id, "uid=N(name) gid=N(name) groups=..."';

/** The start of a field, such as `uid=` in `uid=2000(shell)`. */
const FIELD_KEY = /^([a-z]+)=/;
/** An id, with or without its name: `2000(shell)` or `2000`. */
const ID_AND_NAME = /^(\d+)(?:\([^()]*\))?$/;
/** An SELinux context with its level: `u:r:shell:s0` or `u:r:untrusted_app:s0:c7,c256`. */
const WHOLE_CONTEXT = /^u(?::[\w.-]+){2}:s\d(?:[\w:,.-]*\d)?$/;
/** The fields that hold ids. `euid` and `egid` are printed only where they differ from `uid` and `gid`. */
const KEYS_OF_IDS = ['uid', 'gid', 'euid', 'egid', 'groups'];
const STARTS_WITH_ID = /^\d/;

function isIdLine(text: string): boolean {
  return text.startsWith('uid=') && STARTS_WITH_ID.test(text.slice('uid='.length));
}

/** The value of each field, by its key. */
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

/** Up to Android 10, `id` prints a comma and nothing else for the primary group and for a group that has no name. */
function readGroups(line: Line, groups: string | undefined): number[] {
  if (groups === undefined) return [];
  // The first group is always printed.
  if (groups === '' || groups.startsWith(',')) line.failExpecting(FORM);
  return line.list(groups, (group) => (group === '' ? undefined : readId(line, group)));
}

/** A translated `id` has another word for `groups`, such as `grupos`. Skipping that field would give no groups. */
function checkGroupsAreNotRenamed(line: Line, fields: ReadonlyMap<string, string>): void {
  if (fields.has('groups')) return;
  for (const [key, value] of fields) {
    if (KEYS_OF_IDS.includes(key) || !STARTS_WITH_ID.test(value)) continue;
    line.refuse(`expected the field "groups", got ids in ${show(key)}; for English names, run \`LC_ALL=C id\``);
  }
}

/** Every context of Android's policy starts with `u:` and ends in a level. With no policy it is one word, such as `kernel`. */
function checkContextIsWhole(line: Line, context: string | undefined): void {
  if (context === undefined || !context.startsWith('u:')) return;
  if (!WHOLE_CONTEXT.test(context)) line.failUnfinished('a whole SELinux context');
}

/**
 * Reads the output of `id` or `id NAME`. The numbers count, and the names in brackets are passed over. Up to Android 10,
 * `id` prints nothing for a group that has no name, so that gid is not in the result.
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
