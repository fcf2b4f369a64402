// Step 2 of reading `dumpsys package`: assemble the facts of its lines into records.
import type { PackageUserState } from '../../packages/kept-data.js';
import { SYSTEM_UID } from '../../uid/ranges.js';
import { tooMany } from '../input/limits.js';
import type { Line } from '../input/lines.js';
import { refuseTimeout } from './dump-lines.js';
import type { Recognised } from './line-table.js';
import type {
  AppIdFact,
  DetailFact,
  HeadingFact,
  IdKey,
  ListName,
  PackageFact,
  SignerHashes,
  TitleFact,
  UserStateFact,
} from './package-lines.js';

/** What stands under one `Package [name]` or `SharedUser [name]`. */
export interface DumpRecord {
  readonly heading: Line;
  name: string;
  appId?: number;
  idKey?: IdKey;
  sharedUser?: { readonly name: string; readonly appId: number };
  system: boolean;
  privileged?: boolean;
  isStaticLibrary: boolean;
  defaultsToDeviceProtected: boolean;
  /** The first that is printed. That of one user tells those of all. */
  dataDir?: string;
  volumeUuid?: string;
  signerHashes?: SignerHashes;
  hasCode: boolean;
  targetSdk?: number;
  readonly gids: Set<number>;
  /** The package's state for each user, by user id. */
  readonly users: Map<number, PackageUserState>;
  /** Whether it has the single state that a package had before API 16, when there were no users. */
  hasStateWithoutUser: boolean;
}

interface OpenList {
  readonly name: ListName;
  readonly title: Line;
  readonly recordNames: Set<string>;
}

export interface PackageDump extends Readonly<Record<ListName, DumpRecord[]>> {
  apiLevel?: number;
  /** Whether `Internal:` has come, below which the API level is that of the device and not of an SD card. */
  hasNamedInternalVolume: boolean;
  /** Whether it has a section that the dump of only some packages lacks. */
  isOfAllPackages: boolean;
  /** Whether a known section follows the shared users, which shows that no record was cut off. */
  isPastAllLists: boolean;
  /** Whether it timed out after that, which loses nothing. */
  timedOutLate: boolean;
  /** The list and the record that the next line would belong to. At the end, those that the dump stops in. */
  openList: OpenList | undefined;
  openRecord: DumpRecord | undefined;
  /** The app that was asked for and not found. Up to API 32 that is also said below the record of kept data. */
  unknownPackage?: { readonly name: string; readonly line: Line };
  lastKnownLine?: Recognised<PackageFact>;
}

const MAX_RECORDS = 100_000;
const LOST_HEADING = "a package's heading before this line, which no record can take; lines of the dump are lost";
const LOST_TITLE = 'the title of a list before this record; lines of the dump are lost';

/** The states come last in a package's record, so its details are over once it has one. */
export function hasState(record: DumpRecord): boolean {
  return record.users.size > 0 || record.hasStateWithoutUser;
}

function isPrintableAscii(name: string): boolean {
  for (const character of name) {
    if (character < '!' || character > '~') return false;
  }
  return true;
}

function openSection(dump: PackageDump, fact: TitleFact, title: Line): void {
  // The same words, further in than the title of the open list, are a title within a record.
  if (dump.openList !== undefined && title.indent > dump.openList.title.indent) return;

  if (fact.isOnlyInDumpOfAllPackages) dump.isOfAllPackages = true;
  // The shared users are the last list, so a title after one of them shows that all lists have ended.
  if (dump.sharedUsers.length > 0) dump.isPastAllLists = true;
  dump.openList = fact.list === undefined ? undefined : { name: fact.list, title, recordNames: new Set() };
  dump.openRecord = undefined;
}

function openRecord(dump: PackageDump, { name, isSharedUser }: HeadingFact, heading: Line): void {
  const list = dump.openList;
  if (list === undefined) heading.failExpecting(LOST_TITLE);
  const isListOfSharedUsers = list.name === 'sharedUsers';
  if (isSharedUser !== isListOfSharedUsers) heading.failExpecting(LOST_TITLE);
  // A name comes twice where the hidden packages have lost their title.
  if (list.recordNames.has(name)) heading.failExpecting(LOST_TITLE);
  if (!isPrintableAscii(name)) heading.failExpecting('a name in ASCII; the dump is damaged');

  const count = dump.packages.length + dump.hidden.length + dump.sharedUsers.length;
  if (count >= MAX_RECORDS) heading.refuse(tooMany('packages', MAX_RECORDS));

  const record: DumpRecord = {
    heading,
    name,
    system: false,
    isStaticLibrary: false,
    defaultsToDeviceProtected: false,
    hasCode: true,
    gids: new Set(),
    users: new Map(),
    hasStateWithoutUser: false,
  };
  list.recordNames.add(name);
  dump[list.name].push(record);
  dump.openRecord = record;
}

function addGids(record: DumpRecord, gids: readonly number[]): void {
  for (const gid of gids) record.gids.add(gid);
}

function addAppId(record: DumpRecord | undefined, { key, appId, gids }: AppIdFact, line: Line): void {
  const isInDetails = record !== undefined && !hasState(record);
  if (isInDetails && record.appId === undefined) {
    record.appId = appId;
    record.idKey = key;
    addGids(record, gids);
    return;
  }

  // Elsewhere in a dump, `userId=0` means what it says: the id of a user.
  const isIdOfUser = key === 'userId' && appId < SYSTEM_UID;
  if (isIdOfUser) return;

  // A record may give the same id under both keys. Any other id is that of a record whose heading is lost.
  const repeatsOwnId = isInDetails && record.appId === appId;
  if (!repeatsOwnId) line.failExpecting(LOST_HEADING);
  addGids(record, gids);
}

function addUserState(record: DumpRecord | undefined, fact: UserStateFact, line: Line): void {
  const { userId, installed, hasData, hidden } = fact;
  if (record === undefined || record.users.has(userId)) line.failExpecting(LOST_HEADING);
  if (record.users.size >= MAX_RECORDS) line.refuse(tooMany('users', MAX_RECORDS));
  record.users.set(userId, { installed, hasData, hidden });
}

function addDetail(record: DumpRecord, fact: DetailFact): void {
  switch (fact.kind) {
    case 'flags':
      record.system ||= fact.system;
      record.privileged ||= fact.privileged;
      record.isStaticLibrary ||= fact.isStaticLibrary;
      record.defaultsToDeviceProtected ||= fact.defaultsToDeviceProtected;
      record.hasStateWithoutUser = fact.includesState;
      break;
    case 'target-sdk':
      record.targetSdk ??= fact.targetSdk;
      break;
    case 'name-on-device':
      record.name = fact.name;
      break;
    case 'no-apk':
      record.hasCode = false;
      break;
    case 'volume':
      record.volumeUuid = fact.volumeUuid;
      break;
    case 'shared-user':
      record.sharedUser = { name: fact.name, appId: fact.appId };
      break;
    case 'signers':
      record.signerHashes = fact.hashes;
      break;
    default:
      // This fails to compile if a kind of detail has no case.
      fact satisfies never;
  }
}

function addFact(dump: PackageDump, { fact, line }: Recognised<PackageFact>): void {
  const record = dump.openRecord;
  switch (fact.kind) {
    case 'title':
      openSection(dump, fact, line);
      break;
    case 'heading':
      openRecord(dump, fact, line);
      break;
    case 'quoted-heading':
      return line.refuseQuoted();
    case 'app-id':
      addAppId(record, fact, line);
      break;
    case 'user-state':
      addUserState(record, fact, line);
      break;
    case 'gids':
      if (record !== undefined) addGids(record, fact.gids);
      break;
    case 'data-dir':
      if (record !== undefined) record.dataDir ??= fact.dataDir;
      break;
    case 'unknown-package':
      dump.unknownPackage ??= { name: fact.name, line };
      break;
    case 'unfinished':
      if (record !== undefined) line.failUnfinished(fact.expected);
      break;
    case 'unreadable':
      if (record !== undefined) line.failExpecting(fact.expected);
      break;
    case 'internal-volume':
      dump.hasNamedInternalVolume = true;
      break;
    case 'api-level':
      if (fact.volume === 'internal' || dump.hasNamedInternalVolume) dump.apiLevel ??= fact.apiLevel;
      break;
    case 'timeout':
      if (!dump.isPastAllLists) refuseTimeout(line, 'package');
      dump.timedOutLate = true;
      break;
    case 'user-without-state':
    case 'cut-heading':
    case 'broken-off':
    case 'other':
      // These matter only as the last line, which the checks look at, or for the line that follows.
      break;
    default:
      // What is left is a `DetailFact`. After a user's state, such a line is no longer about the package as a whole.
      if (record !== undefined && !hasState(record)) addDetail(record, fact);
  }
}

/** An app id comes right after its heading. If that was not recognised, its own fault is the one to name. */
function checkHeadingWasWhole({ lastKnownLine, openList }: PackageDump, next: PackageFact): void {
  if (next.kind !== 'app-id' || openList === undefined) return;
  if (lastKnownLine?.fact.kind === 'cut-heading') lastKnownLine.line.failUnfinished('a heading that ends in "):"');
}

/** @throws FormatError at a line that has no place among the records, as after a lost heading. */
export function assemblePackageDump(lines: Iterable<Recognised<PackageFact>>): PackageDump {
  const dump: PackageDump = {
    packages: [],
    hidden: [],
    sharedUsers: [],
    hasNamedInternalVolume: false,
    isOfAllPackages: false,
    isPastAllLists: false,
    timedOutLate: false,
    openList: undefined,
    openRecord: undefined,
  };
  for (const recognised of lines) {
    checkHeadingWasWhole(dump, recognised.fact);
    addFact(dump, recognised);
    if (recognised.fact.kind !== 'timeout') dump.lastKnownLine = recognised;
  }
  return dump;
}
