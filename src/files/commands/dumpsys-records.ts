// Reads one `Package [name]` or `SharedUser [name]` of `dumpsys package`, as Settings.dumpPackageLPr prints it.
import type { InstallMarks } from '../../packages/kept-data.js';
import type { Line } from '../input/lines.js';

export interface DumpRecord {
  readonly heading: Line;
  name: string;
  appId?: number;
  /** It was `userId` up to API 33. */
  idKey?: string;
  sharedUser?: { readonly name: string; readonly appId: number };
  system: boolean;
  hasCode: boolean;
  targetSdk?: number;
  readonly gids: number[];
  readonly users: Map<number, InstallMarks>;
  /** Whether the state that ends a package's record has come: a user's, or before API 16 the only one. */
  hasState: boolean;
}

const FLAG_SYSTEM = 1;
const FIELD =
  /^(?:User (\d+):|(userId|appId|gids|flags|pkgFlags|compat name|pkg|sharedUser|versionCode|targetSdk)=(\S*))/;

export function newRecord(heading: Line, name: string): DumpRecord {
  return { heading, name, system: false, hasCode: true, gids: [], users: new Map(), hasState: false };
}

function readGids(record: DumpRecord, line: Line): void {
  const [, list = ''] = /\bgids=(?:\[([^\]]*)\]|null)/.exec(line.text) ?? line.fail('gids in brackets');
  if (list.trim() !== '') line.list(list, (gid) => record.gids.push(line.integer(gid.trim(), 'each gid')));
}

function readId(record: DumpRecord, line: Line, key: string, value: string): void {
  if (record.appId !== undefined) return;
  record.appId = value === '-1' ? -1 : line.integer(value, 'the app id');
  record.idKey = key;
  // Up to API 22 they are on this line, and from 23 under each user.
  if (line.text.includes(' gids=')) readGids(record, line);
}

function readUser(record: DumpRecord, line: Line, userId: string): void {
  const { text } = line;
  // A shared user has the bare heading.
  if (text.endsWith(':')) return;
  const installed = /\binstalled=(true|false)\b/.exec(text)?.[1];
  if (installed === undefined && !/\benabled=\d/.test(text)) line.fail("a user's state; the dump may be cut short");
  const marks = { installed: installed !== 'false', hasData: /\b[cd]eDataInode=[1-9]/.test(text) };
  record.users.set(line.integer(userId, 'the user id'), marks);
  record.hasState = true;
}

function readFlags(record: DumpRecord, { text }: Line, value: string): void {
  record.system ||= value.startsWith('0x') ? (Number(value) & FLAG_SYSTEM) !== 0 : /[[ ]SYSTEM[\] ]/.test(text);
  record.hasState ||= text.includes(' enabled=');
}

/** Takes in a line of the record. Those that do not bear on identity are passed over. */
export function readField(record: DumpRecord, line: Line): void {
  const field = FIELD.exec(line.text);
  if (field === null) return;
  const [, userId, key, value = ''] = field;
  if (userId !== undefined) return readUser(record, line, userId);
  switch (key) {
    case 'userId':
    case 'appId':
      return readId(record, line, key, value);
    case 'gids':
      return readGids(record, line);
    case 'flags':
    case 'pkgFlags':
      return readFlags(record, line, value);
    case 'compat name':
      // A renamed package keeps its old name on the device, and the heading has the new one.
      record.name = value;
      return;
    case 'pkg':
      record.hasCode &&= value !== 'null';
      return;
    case 'sharedUser': {
      if (value === 'null') return;
      const [, name = '', appId] = /\{\w+ ([^\s/]+)\/(\d+)\}/.exec(line.text) ?? line.fail('a shared user and its id');
      record.sharedUser = { name, appId: line.integer(appId, 'the app id') };
      return;
    }
    case 'versionCode':
    case 'targetSdk': {
      const target = /\btargetSdk=(\d+)/.exec(line.text)?.[1];
      if (target !== undefined) record.targetSdk ??= line.integer(target, 'the target SDK');
    }
  }
}
