import { UINT32_MAX, checkId } from '../../core/check.js';
import type { ProcessInfo } from '../../processes/process-list.js';
import { checkProcessIds } from '../../processes/zygote-args.js';
import type { Input } from '../input/input.js';
import { checkOccurrences } from '../input/limits.js';
import { type Line, contentLines, refuseEmpty } from '../input/lines.js';
import { ZYGOTE_PID, checkProcessName } from './fake-process.js';
import type { Credentials } from './id.js';

/** The identity in `/proc/PID/status`. */
export interface ProcStatus extends Credentials {
  /** On a real device at most 15 characters: for an app, the end of its process name. */
  readonly name: string;
  readonly pid: number;
}

const KEYS = ['Name', 'Pid', 'Uid', 'Gid', 'Groups'];

function valueOf(line: Line): string {
  return line.text.slice(line.text.indexOf(':') + 1).trim();
}

function idsIn(line: Line): number[] {
  const value = valueOf(line);
  return value === '' ? [] : line.words(value).map((id) => line.integer(id, 'each id', UINT32_MAX));
}

function realId(line: Line): number {
  const [real, ...others] = idsIn(line);
  return real !== undefined && others.length === 3 ? real : line.fail('four ids');
}

/**
 * Reads `/proc/PID/status`. The uid and gid are the real ones.
 * @throws FormatError
 */
export function parseProcStatus(input: Input): ProcStatus {
  const lines = new Map<string, Line>();
  let last: Line | undefined;
  for (const line of contentLines(input)) {
    const key = /^([\w()][\w() ]*):/.exec(line.text)?.[1] ?? line.fail('a line of /proc/PID/status, "Key: value"');
    if (lines.has(key)) line.fail(`one ${key} line, as for one process`);
    if (KEYS.includes(key)) lines.set(key, line);
    last = line;
  }
  const field = (key: string): Line =>
    lines.get(key) ?? last?.fail(`a ${key} line before the end`) ?? refuseEmpty('/proc/PID/status');
  checkOccurrences(field('Name').text, '\\', 'backslashes');
  return {
    // The kernel escapes a newline and a backslash.
    name: valueOf(field('Name')).replace(/\\[n\\]/g, (escape) => (escape === '\\n' ? '\n' : '\\')),
    pid: field('Pid').integer(valueOf(field('Pid')), 'the pid'),
    uid: realId(field('Uid')),
    gid: realId(field('Gid')),
    gids: idsIn(field('Groups')),
  };
}

/**
 * The identity lines of a process's `/proc/PID/status`. So that they read back the same, the name is whole and the groups
 * keep their order; a real kernel has only the last 15 characters, and sorts the groups.
 * @throws RangeError for a name with a control character, such as a newline.
 */
export function formatProcStatus(process: Pick<ProcessInfo, 'pid' | 'uid' | 'gid' | 'gids' | 'processName'>): string {
  const { uid, gid, gids } = checkProcessIds(process);
  const pid = checkId(process.pid, 'process.pid');
  const fourTimes = (id: number): string => `\t${id >>> 0}`.repeat(4).slice(1);
  const fields = {
    Name: checkProcessName(process.processName).replaceAll('\\', '\\\\'),
    State: 'S (sleeping)',
    Tgid: pid,
    Pid: pid,
    PPid: ZYGOTE_PID,
    TracerPid: 0,
    Uid: fourTimes(uid),
    Gid: fourTimes(gid),
    FDSize: 128,
    Groups: gids.map((id) => `${id >>> 0} `).join(''),
    Threads: 1,
  };
  return Object.entries(fields)
    .map(([key, value]) => `${key}:\t${value}\n`)
    .join('');
}
