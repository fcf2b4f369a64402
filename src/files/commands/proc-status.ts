import { UINT32_MAX, checkId } from '../../core/check.js';
import type { ProcessInfo } from '../../processes/process-list.js';
import { checkProcessIds } from '../../processes/zygote-args.js';
import type { Input } from '../input/input.js';
import { checkOccurrences } from '../input/limits.js';
import { type Line, contentLines, refuseEmpty } from '../input/lines.js';
import { KERNEL_NAME_LENGTH, ZYGOTE_PID, checkProcessName } from './fake-process.js';
import type { Credentials } from './id.js';

/** The identity in `/proc/PID/status`. */
export interface ProcStatus extends Credentials {
  /** On a real device at most 15 characters: for an app, the end of its process name. */
  readonly name: string;
  readonly pid: number;
}

/** The keys of the lines that bear on identity. */
const KEYS = ['Name', 'Pid', 'Uid', 'Gid', 'Groups'];
/** The key at the start of a line, as in `Uid:` or `Cpus_allowed:`. It may have brackets and spaces too. */
const LINE_KEY = /^([\w()][\w() ]*):/;
/** How the kernel writes a newline or a backslash in a name: `\n` or `\\`. */
const NAME_ESCAPE = /\\[n\\]/g;
/** The `Uid` and `Gid` lines each have the real, effective, saved and file system id, in that order. */
const IDS_ON_A_LINE = 4;

interface StatusLines {
  /** Only the lines that bear on identity. */
  readonly byKey: ReadonlyMap<string, Line>;
  /** The last line of all, where a missing one is reported. */
  readonly last: Line;
}

function isIdentityLine(text: string): boolean {
  return KEYS.some((key) => text.startsWith(`${key}:`));
}

function readLines(input: Input): StatusLines {
  const byKey = new Map<string, Line>();
  let last: Line | undefined;
  for (const line of contentLines(input, isIdentityLine)) {
    const key = LINE_KEY.exec(line.text)?.[1] ?? line.failExpecting('a line of /proc/PID/status, "Key: value"');
    if (byKey.has(key)) line.failExpecting(`one ${key} line, as for one process`);
    if (KEYS.includes(key)) byKey.set(key, line);
    last = line;
  }
  if (last === undefined) refuseEmpty('/proc/PID/status');
  return { byKey, last };
}

function requiredLine({ byKey, last }: StatusLines, key: string): Line {
  return byKey.get(key) ?? last.failExpecting(`a ${key} line before the end`);
}

function valueOf(line: Line): string {
  return line.text.slice(line.text.indexOf(':') + 1).trim();
}

function readName(line: Line): string {
  checkOccurrences(line.text, '\\', 'backslashes');
  return valueOf(line).replace(NAME_ESCAPE, (escape) => (escape === '\\n' ? '\n' : '\\'));
}

function readPid(line: Line): number {
  return line.integer(valueOf(line), 'the pid');
}

function readIds(line: Line): number[] {
  return Array.from(line.words(valueOf(line)), (id) => line.integer(id, 'each id', UINT32_MAX));
}

function readRealId(line: Line): number {
  const ids = readIds(line);
  const [realId] = ids;
  if (realId === undefined || ids.length !== IDS_ON_A_LINE) line.failExpecting('four ids');
  return realId;
}

/**
 * Reads `/proc/PID/status`. The uid and gid are the real ones.
 * @throws FormatError
 */
export function parseProcStatus(input: Input): ProcStatus {
  const lines = readLines(input);
  return {
    name: readName(requiredLine(lines, 'Name')),
    pid: readPid(requiredLine(lines, 'Pid')),
    uid: readRealId(requiredLine(lines, 'Uid')),
    gid: readRealId(requiredLine(lines, 'Gid')),
    gids: readIds(requiredLine(lines, 'Groups')),
  };
}

/** The kernel prints an id as an unsigned number. */
function unsigned(id: number): number {
  return id >>> 0;
}

/** The value of a `Uid` or `Gid` line. An app's process has the same id in every place. */
function formatIds(id: number): string {
  return Array<number>(IDS_ON_A_LINE).fill(unsigned(id)).join('\t');
}

/** Android gives the kernel the end of an app's process name, as that tells more than its start. */
function kernelNameOf(processName: string): string {
  const characters = Array.from(processName).slice(-KERNEL_NAME_LENGTH);
  while (Buffer.byteLength(characters.join('')) > KERNEL_NAME_LENGTH) characters.shift();
  return characters.join('');
}

function formatGroups(gids: readonly number[]): string {
  const rising = gids.map(unsigned).sort((a, b) => a - b);
  return rising.map((gid) => `${gid} `).join('');
}

/**
 * The identity lines of a process's `/proc/PID/status`, as a kernel prints them: the groups are in rising order, and of
 * the name there are only the last 15 characters, or as many as fit in 15 bytes.
 * @throws RangeError for a name with a control character, such as a newline.
 */
export function formatProcStatus(process: Pick<ProcessInfo, 'pid' | 'uid' | 'gid' | 'gids' | 'processName'>): string {
  const { uid, gid, gids } = checkProcessIds(process);
  const pid = checkId(process.pid, 'process.pid');
  const name = kernelNameOf(checkProcessName(process.processName));

  const fields = {
    Name: name.replaceAll('\\', '\\\\'),
    State: 'S (sleeping)',
    Tgid: pid,
    Pid: pid,
    PPid: ZYGOTE_PID,
    TracerPid: 0,
    Uid: formatIds(uid),
    Gid: formatIds(gid),
    FDSize: 128,
    Groups: formatGroups(gids),
    Threads: 1,
  };
  return Object.entries(fields)
    .map(([key, value]) => `${key}:\t${value}\n`)
    .join('');
}
