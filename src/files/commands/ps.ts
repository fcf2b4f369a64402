import { nameToUid } from '../../bionic/names.js';
import { type ReleaseOptions, apiLevelOption } from '../../core/api-level.js';
import { type Device, checkDevice } from '../../device/device.js';
import type { Input } from '../input/input.js';
import { type Line, contentLines, refuseEmpty } from '../input/lines.js';
import { type FileRules, LAST_TOOLBOX_API_LEVEL, fileRules } from '../rules.js';
import { ZYGOTE_PID, checkProcessName } from './fake-process.js';
import { type PsLayout, layoutsWithoutHeadingLine, layoutOfHeading } from './ps-layout.js';

/** One row of `ps` output: a process, or with `ps -T` a thread. */
export interface PsRow {
  /** The user column as `ps` printed it, such as `u0_a106`. */
  readonly user: string;
  /** The uid for the name in `user`. Absent if `ps` truncated the name, or if it is a name that a phone maker added. */
  readonly uid?: number;
  readonly pid: number;
  readonly ppid?: number;
  /** The `NAME` column, or the command column if there is no `NAME`. */
  readonly name: string;
  /** The SELinux context, from `ps -Z`. */
  readonly context?: string;
}

/**
 * The maximum length of a row, set to the longest command-line argument that Linux accepts. A limit is needed because
 * the time to match a row grows faster than linearly with its length.
 */
const MAX_ROW_LENGTH = 131_072;

/**
 * Matches the `{worker} ` in `{worker} org.demo`. Busybox prints this prefix if the thread's name differs from the
 * command.
 */
const THREAD_NAME_PREFIX = /^\{.{0,15}?\} (?=\S)/;

function readRow(line: Line, { row, isToolbox }: PsLayout, givenApiLevel: number | undefined): PsRow {
  const columns = row.exec(line.text)?.groups;
  if (columns === undefined) line.failExpecting('a row that fits the heading');
  const { user = '', pid, ppid, name = '', context } = columns;

  // The uid for a name such as `u0_i5` depends on the API level. If the output has the layout of toolbox's `ps`, assume
  // an old API level, because only old releases have toolbox.
  const impliedApiLevel = isToolbox ? LAST_TOOLBOX_API_LEVEL : undefined;
  const uid = nameToUid(user, { apiLevel: givenApiLevel ?? impliedApiLevel });
  const hasContext = context !== undefined && context !== '-';
  return {
    user,
    ...(uid !== undefined && { uid }),
    pid: line.integer(pid, 'the pid'),
    ...(ppid !== undefined && { ppid: line.integer(ppid, 'the ppid') }),
    name: name.replace(THREAD_NAME_PREFIX, ''),
    ...(hasContext && { context }),
  };
}

/** Caches the result of `layoutsWithoutHeadingLine()`. It is computed on first use, since most output has a heading. */
let layoutsWithoutHeading: readonly PsLayout[] | undefined;

/** The layout of a row that comes before any heading. */
function layoutOfRow(text: string): PsLayout | undefined {
  layoutsWithoutHeading ??= layoutsWithoutHeadingLine();
  return layoutsWithoutHeading.find(({ row }) => row.test(text));
}

/**
 * Whether `text` is a row of `ps`. It must pass two tests:
 * - It matches a layout.
 * - Its user column holds a known user name. This rules out a typed command such as `kill 951 952`.
 * A line quoted with `>` needs to pass only the first test.
 */
function isPsRow(text: string, isQuoted: boolean, layout: PsLayout | undefined): boolean {
  const user = (layout ?? layoutOfRow(text))?.row.exec(text)?.groups?.user;
  if (user === undefined) return false;
  return isQuoted || nameToUid(user) !== undefined;
}

/**
 * Parses the output of toolbox, toybox or busybox `ps`. Pass `apiLevel` for output from API 26 to 28, where `u0_i5` is
 * uid 99005 and not 90005.
 *
 * - The heading must have columns for the user, the pid and the name.
 * - If the heading has an unknown column, each name must be one word. The exception is a name in the last column,
 *   directly after `TIME`.
 * - Without a heading, as after `grep`, only the rows of plain `ps` and `ps -ef` are read, each with or without `-Z`.
 * - If `ps` truncated a user name, the row usually has no `uid`. If what remains is another valid name, as when
 *   `u10_a123` is cut to `u10_a12`, the row gets the wrong `uid`.
 * - On a terminal, `ps` truncates the last column unless it is run with `-w`. Such names are returned truncated.
 * @example parsePs('USER PID NAME\nu10_a7 951 org.demo') // [{ user: 'u10_a7', uid: 1010007, pid: 951, name: 'org.demo' }]
 * @throws FormatError
 */
export function parsePs(input: Input, options?: ReleaseOptions): readonly PsRow[] {
  const apiLevel = apiLevelOption(options);
  const rows: PsRow[] = [];
  let currentLayout: PsLayout | undefined;

  for (const line of contentLines(input, (text, isQuoted) => isPsRow(text, isQuoted, currentLayout))) {
    if (line.text.length > MAX_ROW_LENGTH) line.failExpecting(`a row within the limit of ${MAX_ROW_LENGTH} characters`);

    const announced = layoutOfHeading(line);
    if (announced !== undefined) {
      currentLayout = announced;
      continue;
    }

    const layout = currentLayout ?? layoutOfRow(line.text);
    if (layout === undefined) {
      return line.failExpecting('the heading line of ps first, as the layout is not certain without it');
    }
    rows.push(readRow(line, layout, apiLevel));
  }

  if (rows.length === 0 && currentLayout === undefined) refuseEmpty('the output of ps');
  return rows;
}

/** The part of the output of `ps` that follows the PPID column. */
interface LaterColumns {
  readonly heading: string;
  /** What every row has between its PPID and its name. */
  readonly fixedValues: string;
}

const LATER_COLUMNS: Readonly<Record<FileRules['ps'], LaterColumns>> = {
  toolbox: { heading: 'VSIZE  RSS   WCHAN    PC         NAME', fixedValues: '524288 65536 ffffffff 00000000 S' },
  toybox: {
    heading: '    VSZ    RSS WCHAN            ADDR S NAME',
    fixedValues: '4194304  65536 0                   0 S',
  },
};
const USER_WIDTH = 12;
const PID_WIDTH = 5;

function formatFirstColumns(user: string, pid: number | string, ppid: number | string): string {
  return `${user.padEnd(USER_WIDTH)} ${String(pid).padStart(PID_WIDTH)} ${String(ppid).padStart(PID_WIDTH)}`;
}

/**
 * Returns what `ps -A` prints for a device's processes, in the layout of the device's release. The memory sizes and the
 * parent pid are fixed values.
 */
export function formatPs(device: Device): string {
  const { apiLevel, processes } = checkDevice(device);
  const { heading, fixedValues } = LATER_COLUMNS[fileRules(apiLevel).ps];

  const rows = processes.list().map(({ userName, pid, processName }) => {
    const name = checkProcessName(processName);
    return `${formatFirstColumns(userName, pid, ZYGOTE_PID)} ${fixedValues} ${name}\n`;
  });
  return `${formatFirstColumns('USER', 'PID', 'PPID')} ${heading}\n${rows.join('')}`;
}
