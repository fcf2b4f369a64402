// Finds the records among the sections of `dumpsys package`, as DumpHelper orders them, and checks them against each other.
import { tooMany } from '../input/limits.js';
import { type Line, onlyContent, refuseEmpty, splitLines } from '../input/lines.js';
import { FAILURE, failureIn } from '../input/shell-noise.js';
import { dumpLines } from './dump-lines.js';
import { type DumpRecord, FIELDS, readField } from './dumpsys-records.js';

const LISTS = ['Packages:', 'Hidden system packages:', 'Shared users:'];
/** The dump of a single package has none of these. */
const ONLY_IN_WHOLE_DUMP = 'Libraries:|Features:|Verifiers:';
const TITLES = `${LISTS.join('|')}|${ONLY_IN_WHOLE_DUMP}|Renamed packages:|Queries:|Package Changes:|Frozen packages:|Dexopt state:|Settings parse messages:|Package warning messages:`;
const TITLE = new RegExp(`^(?:${TITLES})$`);
const KNOWN = String.raw`${TITLES}|(?:Package|SharedUser) \[|Internal:|sdkVersion=|SDK Version: |${FIELDS}|${FAILURE}`;
const FORM = 'the output of dumpsys package, with its "Packages:" section';
const MAX_RECORDS = 100_000;

export class PackageDump {
  readonly packages: DumpRecord[] = [];
  /** The system image's versions of updated apps. */
  readonly hidden: DumpRecord[] = [];
  readonly sharedUsers: DumpRecord[] = [];
  /** The packages that lack the state of a user which others have. */
  readonly incomplete: readonly DumpRecord[];
  apiLevel: number | undefined;
  /** Whether a known section follows the shared users, which shows that no record was cut off. */
  goesOn = false;
  /** Whether it timed out after that. */
  timedOut = false;
  #isWhole = false;
  #isInternalVolume = false;
  #list: { readonly title: Line; readonly records: DumpRecord[]; readonly names: Set<string> } | undefined;
  #record: DumpRecord | undefined;

  constructor(text: string) {
    let last: Line | undefined;
    let isLastWhole = true;
    for (last of dumpLines(text, 'package', KNOWN, () => (this.timedOut = this.goesOn))) isLastWhole = this.#read(last);
    if (last === undefined || (this.packages.length === 0 && !this.#isWhole)) {
      const [first] = onlyContent(splitLines(text));
      throw first?.fail(FORM) ?? refuseEmpty(FORM);
    }
    if (!isLastWhole && this.#list !== undefined && last.isContent()) last.fail('a whole line; the dump is cut short');
    this.incomplete = this.#check(last);
  }

  /** Returns false for a line that must not be the last of a list: a tool's error, or a piece of a known line. */
  #read(line: Line): boolean {
    const { text } = line;
    const [, kind, name] = /^(Package|SharedUser) \[(?:(\S+)\] \(\w+\):$)?/.exec(text) ?? [];
    const level = /^(?:sdkVersion|SDK Version: internal)=(\d+)/.exec(text)?.[1];
    if (name !== undefined) this.#openRecord(line, name, kind === 'SharedUser');
    else if (TITLE.test(text)) this.#openSection(line);
    else if (text === 'Internal:') this.#isInternalVolume = true;
    else if (level === undefined) return readField(this.#record, line) && !kind && failureIn(text, '') === undefined;
    else if (this.#isInternalVolume || text.startsWith('SDK')) this.apiLevel ??= line.integer(level, 'the API level');
    return true;
  }

  #openSection(title: Line): void {
    // The same words further in are a heading within a record.
    if (title.indent > (this.#list?.title.indent ?? Infinity)) return;
    const records = [this.packages, this.hidden, this.sharedUsers][LISTS.indexOf(title.text)];
    this.#isWhole ||= ONLY_IN_WHOLE_DUMP.includes(title.text);
    this.goesOn ||= this.sharedUsers.length > 0;
    this.#list = records && { title, records, names: new Set() };
    this.#record = undefined;
  }

  #openRecord(heading: Line, name: string, isSharedUser: boolean): void {
    const list = this.#list;
    if (list === undefined || isSharedUser !== (list.records === this.sharedUsers) || list.names.has(name)) {
      heading.fail('the title of a list before this record; lines of the dump are lost');
    }
    if (/[^!-~]/.test(name)) heading.fail('a name in ASCII; the dump is damaged');
    list.names.add(name);
    this.#record = { heading, name, system: false, hasCode: true, gids: [], users: new Map(), hasState: false };
    list.records.push(this.#record);
    const count = this.packages.length + this.hidden.length + this.sharedUsers.length;
    if (count > MAX_RECORDS) heading.refuse(tooMany('packages', MAX_RECORDS));
  }

  #check(last: Line): DumpRecord[] {
    const { packages, sharedUsers } = this;
    const refuseCut = (where: string): never => last.refuse(`the dump is cut short: it ends ${where}`);
    if (packages.length === 0) refuseCut('before its packages');
    if (this.#isWhole && this.#list?.records === packages) refuseCut('within its packages');
    for (const { appId, name, heading } of [...packages, ...sharedUsers]) {
      if (appId === undefined) heading.refuse(`${name} has no userId or appId; the dump may be cut short`);
    }
    const listed = new Map(sharedUsers.map(({ name, appId }) => [name, appId]));
    const userIds = new Set<number>();
    for (const { name, appId, sharedUser, users, heading } of packages) {
      for (const userId of users.keys()) userIds.add(userId);
      if (sharedUser === undefined) continue;
      const sharedId = listed.get(sharedUser.name);
      if (sharedId === undefined && this.#isWhole) refuseCut(`without the shared user ${sharedUser.name}`);
      if (appId !== sharedUser.appId || appId !== (sharedId ?? appId)) {
        heading.refuse(`${name} and its shared user have different app ids; the dump is damaged`);
      }
    }
    const incomplete = packages.filter(({ hasState, users }) => !hasState || users.size < userIds.size);
    const cut = incomplete.find((record) => record === this.#record || userIds.size === 0);
    cut?.heading.refuse(`${cut.name} lacks the state of a user; the dump may be cut short`);
    return incomplete;
  }
}
