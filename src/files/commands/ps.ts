import { nameToUid } from '../../bionic/names.js';
import { type ReleaseOptions, apiLevelOption } from '../../core/api-level.js';
import { type Device, checkDevice } from '../../device/device.js';
import type { Input } from '../input/input.js';
import { type Line, contentLines, refuseEmpty } from '../input/lines.js';
import { LAST_TOOLBOX_LEVEL, fileRules } from '../rules.js';
import { ZYGOTE_PID, checkProcessName } from './fake-process.js';
import { type PsLayout, headlessLayouts, layoutOfHeading } from './ps-layout.js';

/** A process, or with `ps -T` a thread. */
export interface PsRow {
  /** As printed. */
  readonly user: string;
  /** Absent where the user is cut short or is a vendor's own name. */
  readonly uid?: number;
  readonly pid: number;
  readonly ppid?: number;
  /** The `NAME` column or, failing that, the command. */
  readonly name: string;
  /** The SELinux context, from `ps -Z`. */
  readonly context?: string;
}

/** The longest argument that Linux takes. The time to match a row grows faster than its length. */
const MAX_ROW_LENGTH = 131_072;

function readRow(line: Line, { row, isToolbox }: PsLayout, apiLevel: number | undefined): PsRow {
  const columns = row.exec(line.text)?.groups ?? line.fail('a row that fits the heading');
  const { user = '', pid, ppid, name = '', context } = columns;
  // Toolbox dates the output, which settles what an isolated name means.
  const uid = nameToUid(user, { apiLevel: apiLevel ?? (isToolbox ? LAST_TOOLBOX_LEVEL : undefined) });
  return {
    user,
    ...(uid !== undefined && { uid }),
    pid: line.integer(pid, 'the pid'),
    ...(ppid !== undefined && { ppid: line.integer(ppid, 'the ppid') }),
    // Busybox puts the thread's name in braces before a command that differs from it.
    name: name.replace(/^\{.{0,15}?\} (?=\S)/, ''),
    ...(context !== undefined && context !== '-' && { context }),
  };
}

/**
 * Reads the output of toolbox, toybox or busybox `ps`, by its heading. Rows with no heading, as after `grep`, are read if they are
 * of plain `ps` or `ps -ef`. Give `apiLevel` for output from API 26 to 28, where `u0_i5` is 99005 and not 90005.
 * @example parsePs('USER PID NAME\nu10_a7 951 org.demo') // [{ user: 'u10_a7', uid: 1010007, pid: 951, name: 'org.demo' }]
 * @throws FormatError
 */
export function parsePs(input: Input, options?: ReleaseOptions): readonly PsRow[] {
  const apiLevel = apiLevelOption(options);
  const rows: PsRow[] = [];
  let headed: PsLayout | undefined;
  let headless: PsLayout[] | undefined;
  for (const line of contentLines(input)) {
    if (line.text.length > MAX_ROW_LENGTH) line.fail(`a row within the limit of ${MAX_ROW_LENGTH} characters`);
    const announced = layoutOfHeading(line);
    headed = announced ?? headed;
    if (announced !== undefined) continue;
    const layout = headed ?? (headless ??= headlessLayouts()).find(({ row }) => row.test(line.text));
    if (layout === undefined) return line.fail('the heading line of ps first, as the layout is not certain without it');
    rows.push(readRow(line, layout, apiLevel));
  }
  return rows.length > 0 || headed !== undefined ? rows : refuseEmpty('the output of ps');
}

/** What `ps -A` prints for a device's processes, in the layout of its release. Sizes and the parent's pid are fixed. */
export function formatPs(device: Device): string {
  const { apiLevel, processes } = checkDevice(device);
  const [heading, middle] =
    fileRules(apiLevel).ps === 'toolbox'
      ? ['VSIZE  RSS   WCHAN    PC         NAME', '524288 65536 ffffffff 00000000 S']
      : ['    VSZ    RSS WCHAN            ADDR S NAME', '4194304  65536 0                   0 S'];
  const columns = (user: string, pid: number | string, ppid: number | string): string =>
    `${user.padEnd(12)} ${String(pid).padStart(5)} ${String(ppid).padStart(5)}`;
  const rows = processes
    .list()
    .map(
      ({ userName, pid, processName }) =>
        `${columns(userName, pid, ZYGOTE_PID)} ${middle} ${checkProcessName(processName)}\n`,
    );
  return `${columns('USER', 'PID', 'PPID')} ${heading}\n${rows.join('')}`;
}
