// Step 2 of reading `dumpsys package`: build the records from the lines that package-lines.ts has parsed.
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

/** The data under one `Package [name]` or `SharedUser [name]` heading. */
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
  /** The first `dataDir` in the record. The folders of all other users can be derived from it. */
  dataDir?: string;
  volumeUuid?: string;
  signerHashes?: SignerHashes;
  hasCode: boolean;
  targetSdk?: number;
  readonly gids: Set<number>;
  /** The package's state for each user, by user id. */
  readonly users: Map<number, PackageUserState>;
  /**
   * Whether the package's state (`enabled=0`) is on its flags line instead of on `User N:` lines. That is the format
   * before API 16, when Android had no users.
   */
  hasStateWithoutUser: boolean;
}

interface OpenList {
  readonly name: ListName;
  readonly title: Line;
  readonly recordNames: Set<string>;
}

export interface PackageDump extends Readonly<Record<ListName, DumpRecord[]>> {
  apiLevel?: number;
  /**
   * Whether the line `Internal:` has been read. The dump lists an API level for each storage volume. The one below
   * `Internal:` is taken as the device's API level, and an SD card's is not used.
   */
  hasNamedInternalVolume: boolean;
  /**
   * Whether this is the full output of `dumpsys package`. It is recognised by a section that only the full output has,
   * such as `Features:`.
   */
  isOfAllPackages: boolean;
  /**
   * Whether a known section has started after `Shared users:`, which is the last list of records. If so, no record was
   * cut off.
   */
  isPastAllLists: boolean;
  /** Whether the dump timed out after all the lists of records had ended, so that no record was lost. */
  timedOutLate: boolean;
  /** The list and the record that are being read. After parsing, they show where the dump ended. */
  openList: OpenList | undefined;
  openRecord: DumpRecord | undefined;
  /**
   * The package named in an `Unable to find package:` line. The dump may still have a record for it: up to API 32, a
   * package that was uninstalled with its data kept gets a record, with this line below it.
   */
  unknownPackage?: { readonly name: string; readonly line: Line };
  lastKnownLine?: Recognised<PackageFact>;
}

const MAX_RECORDS = 100_000;
const LOST_HEADING = "a package's heading before this line, which no record can take; lines of the dump are lost";
const LOST_TITLE = 'the title of a list before this record; lines of the dump are lost';

/**
 * Whether the record has a state line, such as `User 0: installed=true`. Those lines come last in a package's record,
 * so no package-wide details follow them.
 */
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
  // Ignore a title that is indented deeper than the current list's title. It is a subheading inside a record.
  if (dump.openList !== undefined && title.indent > dump.openList.title.indent) return;

  if (fact.isOnlyInDumpOfAllPackages) dump.isOfAllPackages = true;
  // If a shared user has been read, this title comes after `Shared users:`. That is the last list of records, so no
  // more records follow.
  if (dump.sharedUsers.length > 0) dump.isPastAllLists = true;
  dump.openList = fact.list === undefined ? undefined : { name: fact.list, title, recordNames: new Set() };
  dump.openRecord = undefined;
}

function openRecord(dump: PackageDump, { name, isSharedUser }: HeadingFact, heading: Line): void {
  const list = dump.openList;
  if (list === undefined) heading.failExpecting(LOST_TITLE);
  const isListOfSharedUsers = list.name === 'sharedUsers';
  if (isSharedUser !== isListOfSharedUsers) heading.failExpecting(LOST_TITLE);
  // A name occurs only once in each list, so a repeat means that the title `Hidden system packages:` is missing. An
  // updated system app has one record under `Packages:` and one under that title. Without the title, both records fall
  // into one list.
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

  // Ignore a line such as `userId=0`. Other parts of a dump print such lines, where the number is a user id and not an
  // app id. A value below 1000 cannot be the app id of a package.
  const isIdOfUser = key === 'userId' && appId < SYSTEM_UID;
  if (isIdOfUser) return;

  // The only valid case left is a record that prints the same app id twice, as `userId=` and as `appId=`. Otherwise
  // this line belongs to another record, whose heading is missing from the dump.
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
      // This fails to compile if a kind of `DetailFact` has no case above.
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
      if (record !== undefined) line.failTruncated(fact.expected);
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
      // Nothing to store in a record. Such a line can be a sign of a truncated dump, so the caller keeps it as
      // `lastKnownLine`. `checkHeadingWasWhole` and the checks at the end of the dump look at it there.
      break;
    default:
      // The line is a detail of the whole package, such as its flags. Ignore it if the record already has a `User N:`
      // line, because Android prints all of a package's details above those lines.
      if (record !== undefined && !hasState(record)) addDetail(record, fact);
  }
}

/**
 * Throws if an app id line follows a truncated heading, such as `Package [org.de`. This makes the error point to the
 * damaged heading, and not to the app id line.
 */
function checkHeadingWasWhole({ lastKnownLine, openList }: PackageDump, next: PackageFact): void {
  if (next.kind !== 'app-id' || openList === undefined) return;
  if (lastKnownLine?.fact.kind === 'cut-heading') lastKnownLine.line.failTruncated('a heading that ends in "):"');
}

/**
 * Assembles the recognised lines into the records of packages and shared users.
 * @throws FormatError at a line that belongs to no record, as happens when a heading is missing.
 */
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
