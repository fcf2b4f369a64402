import { UINT32_MAX, checkId } from '../../core/check.js';
import type { ProcessInfo } from '../../processes/process-list.js';
import { checkProcessIds } from '../../processes/zygote-args.js';
import type { Input } from '../input/input.js';
import { checkOccurrences } from '../input/limits.js';
import { type Line, contentLines, refuseEmpty } from '../input/lines.js';
import { KERNEL_NAME_LENGTH, ZYGOTE_PID, checkProcessName } from './fake-process.js';
import type { Credentials } from './id.js';

/** The name and the ids of a process, from `/proc/PID/status`. */
export interface ProcStatus extends Credentials {
  /**
   * The kernel's name for the process, which on a real device has at most 15 characters. An app's process name is cut
   * at the front: `com.android.settings` becomes `ndroid.settings`.
   */
  readonly name: string;
  readonly pid: number;
}

/** The keys of the lines that are parsed. All other lines are ignored. */
const KEYS = ['Name', 'Pid', 'Uid', 'Gid', 'Groups'];
/**
 * Matches the key at the start of a line, such as `Uid:` or `Cpus_allowed:`. A key may contain parentheses and spaces.
 */
const LINE_KEY = /^([\w()][\w() ]*):/;
/** How the kernel writes a newline or a backslash in a name: `\n` or `\\`. */
const NAME_ESCAPE = /\\[n\\]/g;
/** The `Uid` and `Gid` lines each have the real, effective, saved and file system id, in that order. */
const IDS_ON_A_LINE = 4;

interface StatusLines {
  /** The lines whose key is in `KEYS`. */
  readonly byKey: ReadonlyMap<string, Line>;
  /** The last line of the input. An error about a missing line points to this one. */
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
 * Parses `/proc/PID/status`. `uid` and `gid` are the real ids, not the effective ones.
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

/** Formats the value of a `Uid` or `Gid` line. For an app's process, all four ids on the line are the same. */
function formatIds(id: number): string {
  return Array<number>(IDS_ON_A_LINE).fill(unsigned(id)).join('\t');
}

/**
 * Returns the last characters of a process name that fit in the kernel's 15 bytes. Android keeps the end of an app's
 * process name, because the end is more distinctive than the start.
 */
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
 * Returns the identity-related lines of a process's `/proc/PID/status`, as the kernel prints them. The groups are in
 * ascending order. The name is cut to its last 15 characters, or to as many as fit in 15 bytes.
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
