// Finds the records among the sections of `dumpsys package`, and notices a dump that stops too early.
import { FormatError } from '../input/format-error.js';
import { tooMany } from '../input/limits.js';
import { type Line, refuseEmpty } from '../input/lines.js';
import { isNoise, isTimeout } from '../input/shell-noise.js';
import { type DumpRecord, newRecord, readField } from './dumpsys-records.js';

export interface PackageDump {
  readonly apiLevel: number | undefined;
  readonly packages: readonly DumpRecord[];
  /** The system image's versions of updated apps. */
  readonly hidden: readonly DumpRecord[];
  readonly sharedUsers: readonly DumpRecord[];
  /** Whether another section follows the shared users, which shows that no record was lost. */
  readonly goesOn: boolean;
  /** Whether it timed out after that. */
  readonly timedOut: boolean;
}

type List = 'packages' | 'hidden' | 'sharedUsers';

const FORM = 'the output of dumpsys package, with its "Packages:" section';
const LISTS = new Map<string, List>([
  ['Packages:', 'packages'],
  ['Hidden system packages:', 'hidden'],
  ['Shared users:', 'sharedUsers'],
]);
/** The dump of a single package has none of these. */
const ONLY_IN_WHOLE_DUMP = ['Libraries:', 'Features:', 'Verifiers:'];
const MAX_RECORDS = 100_000;

class SectionReader {
  readonly lists: Record<List, DumpRecord[]> = { packages: [], hidden: [], sharedUsers: [] };
  apiLevel: number | undefined;
  isWhole = false;
  /** The section of records that is open. */
  open: { readonly list: List; readonly indent: number } | undefined;
  record: DumpRecord | undefined;
  /** A line that is no part of a dump, until a later one shows that the dump goes on. */
  stray: Line | undefined;
  #previous = '';
  #count = 0;

  read(line: Line): void {
    const { text, indent } = line;
    const { open, record } = this;
    if (record !== undefined && indent > record.heading.indent) readField(record, line);
    else if (open !== undefined && isNoise(text)) return;
    // A version name can have a line break in it.
    else if (record !== undefined && this.#previous.startsWith('versionName=')) return;
    else this.#readOutsideRecord(line);
    this.#previous = text;
  }

  #readOutsideRecord(line: Line): void {
    const { text, indent } = line;
    const list = text.endsWith(':') ? LISTS.get(text) : undefined;
    const name = this.open && /^(?:Package|SharedUser) \[(\S+)\] \(\w+\):$/.exec(text)?.[1];
    this.record = undefined;
    if (list !== undefined) {
      this.open = { list, indent };
    } else if (this.open !== undefined && name !== undefined) {
      if (++this.#count > MAX_RECORDS) throw new FormatError(tooMany('packages', MAX_RECORDS), { line: line.number });
      this.record = newRecord(line, name);
      this.lists[this.open.list].push(this.record);
    } else if (this.open !== undefined && (indent > this.open.indent || !text.endsWith(':'))) {
      this.stray ??= line;
      return;
    } else {
      this.open = undefined;
      this.#readOtherSection(line);
    }
    this.stray = undefined;
  }

  #readOtherSection(line: Line): void {
    this.isWhole ||= ONLY_IN_WHOLE_DUMP.includes(line.text);
    if (this.apiLevel !== undefined) return;
    const pattern = this.#previous === 'Internal:' ? /^sdkVersion=(\d+)/ : /^SDK Version: internal=(\d+)/;
    const level = pattern.exec(line.text)?.[1];
    if (level !== undefined) this.apiLevel = line.integer(level, 'the API level');
  }
}

function refuseCut(line: Line, how: string): never {
  throw new FormatError(`the dump is cut short: ${how}`, { line: line.number });
}

function checkComplete({ lists, open, record, stray, isWhole }: SectionReader, last: Line): void {
  const { packages, sharedUsers } = lists;
  if (stray?.isContent() === true) stray.fail('a package or the next section; the dump may be cut short');
  const userCount = packages[0]?.users.size ?? 0;
  if (open?.list === 'packages' && record !== undefined && (!record.hasState || record.users.size < userCount)) {
    refuseCut(last, `it ends within the package ${record.name}`);
  }
  for (const { appId, name, heading } of [...packages, ...sharedUsers]) {
    if (appId === undefined)
      throw new FormatError(`${name} has no userId or appId; the dump may be cut short`, { line: heading.number });
  }
  if (!isWhole) return;
  const listed = new Set(sharedUsers.map(({ name }) => name));
  const lacksOne = packages.some(({ sharedUser }) => sharedUser !== undefined && !listed.has(sharedUser.name));
  if (open?.list === 'packages' || lacksOne) refuseCut(last, 'it ends before its last shared user');
}

export function readPackageDump(lines: Iterable<Line>): PackageDump {
  const reader = new SectionReader();
  const { lists } = reader;
  const goesOn = (): boolean => lists.sharedUsers.length > 0 && reader.open === undefined;
  let first: Line | undefined;
  let last: Line | undefined;
  let timedOut = false;
  for (const line of lines) {
    if (line.text === '') continue;
    timedOut ||= isTimeout(line.text);
    if (timedOut && !goesOn()) refuseCut(line, 'it timed out; give it longer with `dumpsys -t 60 package`');
    if (first === undefined && line.isContent()) first = line;
    reader.read(line);
    last = line;
  }
  if (first === undefined || last === undefined) refuseEmpty(FORM);
  if (lists.packages.length === 0) {
    if (reader.isWhole) refuseCut(last, 'it ends before its packages');
    first.fail(FORM);
  }
  checkComplete(reader, last);
  return { apiLevel: reader.apiLevel, ...lists, goesOn: goesOn(), timedOut };
}
