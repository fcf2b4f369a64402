// Reads the lines of one `Package [name]` or `SharedUser [name]`, as Settings.dumpPackageLPr prints them.
import type { InstallMarks } from '../../packages/kept-data.js';
import type { Signing } from '../../packages/signing.js';
import { SYSTEM_UID } from '../../uid/ranges.js';
import type { Line } from '../input/lines.js';

export interface DumpRecord {
  readonly heading: Line;
  name: string;
  appId?: number;
  /** It was `userId` up to API 33. */
  idKey?: string;
  sharedUser?: { readonly name: string; readonly appId: number };
  system: boolean;
  privileged?: boolean;
  /** With the hashes of the certificates in their place. */
  signing?: Signing;
  hasCode: boolean;
  targetSdk?: number;
  readonly gids: number[];
  readonly users: Map<number, InstallMarks>;
  /** Whether the states that end a package's record have begun: one for each user, or before API 16 just one. */
  hasState: boolean;
}

/** How the lines that are read start. */
export const FIELDS: string = String.raw`User \d+:|(?:userId|appId|gids|compat name|pkg|sharedUser|versionCode|targetSdk|signatures|flags|pkgFlags|private(?:Pkg)?Flags)=`;
const ORPHAN = "a package's heading before this line, which no record can take; lines of the dump are lost";

function readGids(record: DumpRecord, line: Line): void {
  const [, list = ''] = /\bgids=(?:\[([^\]]*)\]|null)/.exec(line.text) ?? line.fail('gids in brackets');
  if (list.trim() !== '') line.list(list, (gid) => record.gids.push(line.integer(gid.trim(), 'each gid')));
}

function readId(record: DumpRecord | undefined, line: Line, idKey: string, digits: string): void {
  const appId = digits === '-1' ? -1 : line.integer(digits, 'the app id');
  if (record !== undefined && record.appId === undefined && !record.hasState) Object.assign(record, { appId, idKey });
  // Elsewhere in a dump, that key means what it says.
  else if (idKey === 'userId' && appId < SYSTEM_UID) return;
  else if (record?.appId !== appId || record.hasState) line.fail(ORPHAN);
  // Up to API 22 they are on this line, and from 23 under each user.
  if (line.text.includes(' gids=')) readGids(record, line);
}

function readState(record: DumpRecord | undefined, line: Line, digits: string): void {
  const userId = line.integer(digits, 'the user id');
  if (record === undefined || record.users.has(userId)) line.fail(ORPHAN);
  const hasData = /\b[cd]eDataInode=[1-9]/.test(line.text);
  record.users.set(userId, { installed: !/\binstalled=false\b/.test(line.text), hasData });
  record.hasState = true;
}

function readDetail(record: DumpRecord, line: Line): void {
  const { text } = line;
  const target = /^(?:versionCode=.* )?targetSdk=(\d+)/.exec(text)?.[1];
  if (target !== undefined) record.targetSdk ??= line.integer(target, 'the target SDK');
  // A renamed package keeps its old name on the device, and the heading has the new one.
  else if (text.startsWith('compat name=')) record.name = text.slice('compat name='.length);
  else if (text === 'pkg=null') record.hasCode = false;
  else if (text.startsWith('sharedUser=SharedUserSetting')) {
    const [, name = '', appId] = /\{\w+ ([^\s/]+)\/(\d+)\}/.exec(text) ?? line.fail('a shared user and its id');
    record.sharedUser = { name, appId: line.integer(appId, 'the app id') };
  } else if (text.startsWith('signatures=PackageSignatures{')) {
    const lists = text.slice(0, 1000).split('[');
    const [, certificates = [], past = []] = lists.map((list) => list.match(/(?<=^|, )[\da-f]+\b/g) ?? []);
    record.signing = { certificates, pastCertificates: past.map((certificate) => ({ certificate, capabilities: 0 })) };
  } else if (/^\w*lags=\[|^pkgFlags=/.test(text)) {
    record.privileged ||= text.includes(' PRIVILEGED ');
    // In hex, the system's flag is the lowest bit.
    record.system ||= /[[ ]SYSTEM[\] ]|=0x[\da-f]{0,7}[13579bdf]\b/.test(text);
    record.hasState = text.includes(' enabled=');
  }
}

/** Takes in a line. `record` is the one that is open, if any. Returns false if the line may be one that was cut short. */
export function readField(record: DumpRecord | undefined, line: Line): boolean {
  const { text } = line;
  const [, idKey = '', appId] = /^(userId|appId)=(-?\d+)(?:$| gids=)/.exec(text) ?? [];
  // API 16 has users, and no `installed` yet.
  const userId = /^User (\d+):(?=.*\b(?:installed=(?:true|false)\b|stopped=\w+ enabled=\d))/.exec(text)?.[1];
  if (appId !== undefined) readId(record, line, idKey, appId);
  else if (userId !== undefined) readState(record, line, userId);
  else if (record === undefined) return true;
  else if (text.startsWith('gids=')) readGids(record, line);
  else if (!record.hasState) readDetail(record, line);
  else return !text.startsWith('User ');
  return true;
}
