import { UINT32_MAX } from '../../core/check.js';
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
  /** The SELinux context, where it is printed. */
  readonly context?: string;
}

const FORM = 'the output of id, "uid=N(name) gid=N(name) groups=..."';

function readId(line: Line, text: string | undefined): number {
  const digits = /^(\d+)(?:\([^()]*\))?$/.exec(text ?? '')?.[1] ?? line.fail(FORM);
  return line.integer(digits, 'each id', UINT32_MAX);
}

/**
 * Reads the output of `id`. The numbers count, and the names in brackets are passed over.
 * @example parseId('uid=2000(shell) gid=2000(shell) groups=1007(log),3003(inet)') // { uid: 2000, gid: 2000, gids: [1007, 3003] }
 * @throws FormatError
 */
export function parseId(input: Input): IdOutput {
  const [first, second] = contentLines(input);
  const line: Line = first ?? refuseEmpty(FORM);
  const fields = new Map<string, string>();
  for (const field of line.words(line.text)) {
    const key = /^([a-z]+)=/.exec(field)?.[1];
    if (key === undefined || fields.has(key)) line.fail(FORM);
    fields.set(key, field.slice(key.length + 1));
  }
  const [groups, context] = [fields.get('groups'), fields.get('context')];
  const credentials = {
    uid: readId(line, fields.get('uid')),
    gid: readId(line, fields.get('gid')),
    gids: groups === undefined ? [] : line.list(groups, (group) => readId(line, group)),
    ...(context !== undefined && { context }),
  };
  return second === undefined ? credentials : second.fail('nothing after the one line of id');
}
