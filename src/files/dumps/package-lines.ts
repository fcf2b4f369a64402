// Step 1 of reading `dumpsys package`: recognise its lines, as DumpHelper and Settings.dumpPackageLPr print them.
import { isVolumeUuid } from '../../packages/data-dirs.js';
import { INVALID_UID } from '../../uid/ranges.js';
import type { Line } from '../input/lines.js';
import { FAILURE } from '../input/shell-noise.js';
import { NO_DATA_DIR } from '../system/packages-list.js';
import { TIMEOUT, serviceLinesStarting } from './dump-lines.js';
import { LineTable, type Recognised } from './line-table.js';

/**
 * The three sections that list records: `Packages:`, `Hidden system packages:` and `Shared users:`. The hidden packages
 * are the factory versions of updated system apps.
 */
export type ListName = 'packages' | 'hidden' | 'sharedUsers';

/** The key under which a dump prints an app id: `userId` up to API 33, and `appId` from API 34. */
export type IdKey = 'userId' | 'appId';

/** The short hashes of a package's signing certificates. A dump does not contain the certificates themselves. */
export interface SignerHashes {
  readonly current: readonly string[];
  /** After a key rotation, the hashes of all the package's certificates, from the oldest to the current one. */
  readonly past: readonly string[];
}

export interface TitleFact {
  readonly kind: 'title';
  /** Which list of records this title starts. Absent for any other section. */
  readonly list?: ListName;
  /**
   * Set if only the full `dumpsys package` prints this section. `dumpsys package NAME` and `dumpsys package packages`
   * omit it.
   */
  readonly isOnlyInDumpOfAllPackages?: true;
}

export interface HeadingFact {
  readonly kind: 'heading';
  readonly name: string;
  readonly isSharedUser: boolean;
}

export interface AppIdFact {
  readonly kind: 'app-id';
  readonly key: IdKey;
  readonly appId: number;
  /** The gids, which up to API 22 are on the same line as the app id. From API 23 they are listed under each user. */
  readonly gids: readonly number[];
}

export interface UserStateFact {
  readonly kind: 'user-state';
  readonly userId: number;
  readonly installed: boolean;
  readonly hasData: boolean;
  readonly hidden: boolean;
}

export interface FlagsFact {
  readonly kind: 'flags';
  readonly system: boolean;
  readonly privileged: boolean;
  readonly isStaticLibrary: boolean;
  readonly defaultsToDeviceProtected: boolean;
  /**
   * Whether this line also holds the package's state (`enabled=0`). Before API 16 there are no users, so a package has
   * a single state, which is printed with its flags.
   */
  readonly includesState: boolean;
}

/** The parsed lines that describe a package as a whole, such as its flags. They come before its `User N:` lines. */
export type DetailFact =
  | FlagsFact
  | { readonly kind: 'target-sdk'; readonly targetSdk: number }
  | { readonly kind: 'name-on-device'; readonly name: string }
  | { readonly kind: 'no-apk' }
  | { readonly kind: 'volume'; readonly volumeUuid: string }
  | { readonly kind: 'shared-user'; readonly name: string; readonly appId: number }
  | { readonly kind: 'signers'; readonly hashes: SignerHashes };

export type PackageFact =
  | TitleFact
  | HeadingFact
  | AppIdFact
  | UserStateFact
  | DetailFact
  | { readonly kind: 'gids'; readonly gids: readonly number[] }
  /**
   * A `dataDir=` line. Up to API 34 a package has one, for user 0. From API 35 it has one under each `User N:` line.
   */
  | { readonly kind: 'data-dir'; readonly dataDir: string }
  | { readonly kind: 'unknown-package'; readonly name: string }
  | { readonly kind: 'internal-volume' }
  /**
   * The API level recorded for a storage volume. `volume` says which volume that is:
   * - `'internal'`: the line itself says so, as in `SDK Version: internal=22`.
   * - `'named above'`: the line is like `sdkVersion=34`, and an earlier line such as `Internal:` names the volume.
   */
  | { readonly kind: 'api-level'; readonly apiLevel: number; readonly volume: 'internal' | 'named above' }
  | { readonly kind: 'timeout' }
  /** A field that is truncated, such as `gids=[3003, 10`. */
  | { readonly kind: 'unfinished'; readonly expected: string }
  /** A field with an invalid value. */
  | { readonly kind: 'unreadable'; readonly expected: string }
  /**
   * `User 0:` with nothing after it. That is normal in a shared user's record, but in a package's record it means that
   * the line is truncated.
   */
  | { readonly kind: 'user-without-state' }
  /** A truncated heading of a record, such as `Package [org.de`. */
  | { readonly kind: 'cut-heading' }
  /** A record's heading that was pasted from a quoted message, such as `> Package [org.demo] (5b513f1):`. */
  | { readonly kind: 'quoted-heading' }
  /** A tool's error message, such as `adb: device offline`. */
  | { readonly kind: 'broken-off' }
  /** A line that starts like a known line but is something else. */
  | { readonly kind: 'other' };

/** The message that `dumpsys package NAME` prints from API 24, if no such app is installed. */
const UNKNOWN_PACKAGE = 'Unable to find package: ';

const PACKAGES_TITLE = 'Packages:';

const TITLES = new Map<string, TitleFact>([
  [PACKAGES_TITLE, { kind: 'title', list: 'packages' }],
  ['Hidden system packages:', { kind: 'title', list: 'hidden' }],
  ['Shared users:', { kind: 'title', list: 'sharedUsers' }],
  ['Libraries:', { kind: 'title', isOnlyInDumpOfAllPackages: true }],
  ['Features:', { kind: 'title', isOnlyInDumpOfAllPackages: true }],
  ['Verifiers:', { kind: 'title', isOnlyInDumpOfAllPackages: true }],
  ['Renamed packages:', { kind: 'title' }],
  ['Queries:', { kind: 'title' }],
  ['Package Changes:', { kind: 'title' }],
  ['Frozen packages:', { kind: 'title' }],
  ['Dexopt state:', { kind: 'title' }],
  ['Settings parse messages:', { kind: 'title' }],
  ['Package warning messages:', { kind: 'title' }],
]);

/** Matches a record's heading: `Package [org.demo] (5b513f1):` or `SharedUser [android.uid.system] (81c08d6):`. */
const HEADING = /^(Package|SharedUser) \[(\S+)\] \(\w+\):$/;
/**
 * Captures the API level in `sdkVersion=34 databaseVersion=3`, or on API 21 and 22 in
 * `SDK Version: internal=22 external=22`.
 */
const API_LEVEL = /^(?:sdkVersion|SDK Version: internal)=(\d+)/;
/** Captures the app id in `appId=10211`, `userId=10211` or `userId=10211 gids=[3003]`. */
const APP_ID = /^(?:userId|appId)=(-?\d+)(?:$| gids=)/;
/** Matches `gids=[3003, 1007]`, `gids=[]` or `gids=null`, and captures the text between the brackets. */
const GIDS = /\bgids=(?:\[([\d,\s]*)\]|null)/;
/**
 * Matches a package's state for one user: `User 10: ceDataInode=491773 installed=true hidden=false`. On API 16 the line
 * is only `User 0: stopped=false enabled=0`.
 */
const USER_STATE = /^User (\d+):(?=.*\b(?:installed=(?:true|false)\b|stopped=\w+ enabled=\d))/;
/** Matches the start of a user's state line. Its first field is `ceDataInode` from API 24, and `installed` before. */
const START_OF_STATE = /^User \d+: +(?:ceDataInode|installed)=/;
const NOT_INSTALLED = /\binstalled=false\b/;
/** Matches `hidden=true` in a user's state line. Up to API 20, the field is called `blocked`. */
const HIDDEN = / (?:hidden|blocked)=true\b/;
/** Matches a non-zero `ceDataInode` or `deDataInode`, which means that one of the app's two data folders exists. */
const DATA_INODE = /\b[cd]eDataInode=[1-9]/;
/**
 * Captures the target SDK in `versionCode=1 minSdk=19 targetSdk=34`. The oldest releases print `targetSdk=10` on a line
 * of its own.
 */
const TARGET_SDK = /^(?:versionCode=.* )?targetSdk=(\d+)/;
/** Captures the name and the app id in `sharedUser=SharedUserSetting{4850c android.uid.system/1000}`. */
const SHARED_USER = /\{\w+ ([^\s/]+)\/(\d+)\}/;
/** Matches the flag `SYSTEM` in `flags=[ SYSTEM HAS_CODE ]`. */
const SYSTEM_BY_NAME = /[[ ]SYSTEM[\] ]/;
/**
 * Matches a system app's flags on the oldest releases, which print them in hex: `pkgFlags=0x8be45`. An odd number means
 * a system app.
 */
const SYSTEM_BY_BIT = /=0x[\da-f]{0,7}[13579bdf]\b/;
/** The oldest releases print the package's state on the flags line: `pkgFlags=0x1 installStatus=1 enabled=0`. */
const STATE_AMONG_FLAGS = / enabled=/;
/** Matches each certificate hash in `b4addb29, d7f1f224]` or `b4addb29 flags: 17, d7f1f224 flags: 17]`. */
const EACH_HASH = /(?<=^|, )[\da-f]+\b/g;
/**
 * Only this many characters of a `signatures=` line are parsed, so that a huge line cannot slow the parser down. Any
 * real list of signers is shorter.
 */
const SIGNERS_LENGTH = 1000;

function readHeading({ text }: Line): PackageFact {
  const [, word, name] = HEADING.exec(text) ?? [];
  if (name === undefined) return { kind: 'cut-heading' };
  return { kind: 'heading', name, isSharedUser: word === 'SharedUser' };
}

function readApiLevel(line: Line, volume: 'internal' | 'named above'): PackageFact | undefined {
  const digits = API_LEVEL.exec(line.text)?.[1];
  if (digits === undefined) return undefined;
  return { kind: 'api-level', apiLevel: line.integer(digits, 'the API level'), volume };
}

/**
 * Parses the `gids=` field of a line. Returns `undefined` if the line has no such field with `null` or a list in
 * brackets. Throws if an item of the list is not a gid.
 */
function gidsIn(line: Line): number[] | undefined {
  const match = GIDS.exec(line.text);
  if (match === null) return undefined;
  const [, list = ''] = match;
  if (list.trim() === '') return [];
  return line.list(list, (gid) => line.integer(gid.trim(), 'each gid'));
}

function readGids(line: Line): PackageFact {
  const gids = gidsIn(line);
  if (gids === undefined) return { kind: 'unfinished', expected: 'gids in brackets' };
  return { kind: 'gids', gids };
}

function readAppId(line: Line, key: IdKey): PackageFact | undefined {
  const digits = APP_ID.exec(line.text)?.[1];
  if (digits === undefined) return undefined;
  const appId = digits === '-1' ? INVALID_UID : line.integer(digits, 'the app id');

  const gids = line.text.includes(' gids=') ? gidsIn(line) : [];
  if (gids === undefined) line.failTruncated('gids in brackets');
  return { kind: 'app-id', key, appId, gids };
}

function readUserState(line: Line): PackageFact {
  const digits = USER_STATE.exec(line.text)?.[1];
  if (digits === undefined) {
    if (START_OF_STATE.test(line.text)) return { kind: 'unfinished', expected: 'whether the user has the package' };
    return { kind: 'user-without-state' };
  }
  return {
    kind: 'user-state',
    userId: line.integer(digits, 'the user id'),
    installed: !NOT_INSTALLED.test(line.text),
    hasData: DATA_INODE.test(line.text),
    hidden: HIDDEN.test(line.text),
  };
}

function readTargetSdk(line: Line): PackageFact | undefined {
  const digits = TARGET_SDK.exec(line.text)?.[1];
  if (digits === undefined) return undefined;
  return { kind: 'target-sdk', targetSdk: line.integer(digits, 'the target SDK') };
}

function readSharedUser(line: Line): PackageFact {
  const [, name, digits] = SHARED_USER.exec(line.text) ?? [];
  if (name === undefined) return { kind: 'unfinished', expected: 'a shared user and its id' };
  return { kind: 'shared-user', name, appId: line.integer(digits, 'the app id') };
}

/**
 * Parses a `signatures=` line. The first pair of brackets holds the current signers. From API 28, a second pair holds
 * the past signers: `signatures:[d7f1f224], past signatures:[b4addb29 flags: 17, d7f1f224 flags: 17]`.
 */
function readSigners({ text }: Line): PackageFact {
  if (!text.includes('}')) return { kind: 'unfinished', expected: 'signatures that end in "}"' };
  const [, current = '', past = ''] = text.slice(0, SIGNERS_LENGTH).split('[');
  const hashes = { current: current.match(EACH_HASH) ?? [], past: past.match(EACH_HASH) ?? [] };
  return { kind: 'signers', hashes };
}

function readFlags({ text }: Line): PackageFact {
  if (text.includes('[') && !text.includes(']')) return { kind: 'unfinished', expected: 'flags that end in "]"' };
  return {
    kind: 'flags',
    system: SYSTEM_BY_NAME.test(text) || SYSTEM_BY_BIT.test(text),
    privileged: text.includes(' PRIVILEGED '),
    isStaticLibrary: text.includes(' STATIC_SHARED_LIBRARY '),
    defaultsToDeviceProtected: text.includes(' DEFAULT_TO_DEVICE_PROTECTED_STORAGE '),
    includesState: STATE_AMONG_FLAGS.test(text),
  };
}

/** What follows the first `=` of a line. */
function valueIn({ text }: Line): string {
  return text.slice(text.indexOf('=') + 1);
}

function readDataDir(line: Line): PackageFact | undefined {
  const dataDir = valueIn(line);
  return dataDir === NO_DATA_DIR ? undefined : { kind: 'data-dir', dataDir };
}

function readVolume(line: Line): PackageFact | undefined {
  const volumeUuid = valueIn(line);
  if (volumeUuid === '' || volumeUuid === 'null') return undefined;
  // The record of an install session also has a `volumeUuid=` line, which must be ignored. That line has more fields,
  // as in `volumeUuid=null grantedRuntimePermissions=null`.
  if (volumeUuid.includes('=')) return undefined;
  if (!isVolumeUuid(volumeUuid)) return { kind: 'unreadable', expected: "a volume's UUID" };
  return { kind: 'volume', volumeUuid };
}

export const PACKAGE_LINES: LineTable<PackageFact> = new LineTable<PackageFact>([
  {
    sample: 'Packages:',
    start: new RegExp([...TITLES.keys()].join('|')),
    read: ({ text }) => TITLES.get(text),
  },
  {
    sample: 'Package [org.demo] (5b513f1):',
    start: /(?:Package|SharedUser) \[/,
    read: readHeading,
  },
  {
    // Recognise a heading that is quoted with `>`, so that it causes an error. Otherwise the whole quoted record would
    // be skipped silently.
    sample: '> Package [org.demo] (5b513f1):',
    start: />[> \t]*(?:Package|SharedUser) \[/,
    read: () => ({ kind: 'quoted-heading' }),
  },
  {
    sample: 'User 10: ceDataInode=491773 installed=true hidden=false',
    start: /User \d+:/,
    read: readUserState,
  },
  {
    sample: 'appId=10211',
    start: /appId=/,
    read: (line) => readAppId(line, 'appId'),
  },
  {
    sample: 'userId=10211 gids=[3003]',
    start: /userId=/,
    read: (line) => readAppId(line, 'userId'),
  },
  {
    sample: 'gids=[3003, 1007]',
    start: /gids=/,
    read: readGids,
  },
  {
    // A record has up to four lines of flags: `flags=`, `pkgFlags=`, `privateFlags=` and `privatePkgFlags=`. Each is
    // searched for every flag, because the line that holds a given flag differs by release.
    sample: 'privateFlags=[ DIRECT_BOOT_AWARE PRIVILEGED ]',
    start: /pkgFlags=|(?:flags|privateFlags|privatePkgFlags)=\[/,
    read: readFlags,
  },
  {
    sample: 'versionCode=1 minSdk=19 targetSdk=34',
    start: /versionCode=|targetSdk=/,
    read: readTargetSdk,
  },
  {
    sample: 'signatures=PackageSignatures{4850c version:3, signatures:[d7f1f224], past signatures:[]}',
    start: /signatures=PackageSignatures\{/,
    read: readSigners,
  },
  {
    sample: 'sharedUser=SharedUserSetting{4850c android.uid.system/1000}',
    start: /sharedUser=SharedUserSetting/,
    read: readSharedUser,
  },
  {
    sample: 'dataDir=/data/user_de/0/org.demo',
    start: /dataDir=/,
    read: readDataDir,
  },
  {
    sample: 'volumeUuid=57f8f4bc-abf4-655f-bf67-946fc0f9f25b',
    start: /volumeUuid=/,
    read: readVolume,
  },
  {
    sample: 'pkg=null',
    start: /pkg=/,
    read: (line) => (valueIn(line) === 'null' ? { kind: 'no-apk' } : undefined),
  },
  {
    // For a renamed package, the heading shows the new name. This line shows the old name, which the device still uses.
    sample: 'compat name=org.demo.old',
    start: /compat name=/,
    read: (line) => ({ kind: 'name-on-device', name: valueIn(line) }),
  },
  {
    sample: 'Internal:',
    start: /Internal:/,
    read: ({ text }) => (text === 'Internal:' ? { kind: 'internal-volume' } : undefined),
  },
  {
    sample: 'sdkVersion=34 databaseVersion=3',
    start: /sdkVersion=/,
    read: (line) => readApiLevel(line, 'named above'),
  },
  {
    sample: 'SDK Version: internal=22 external=22',
    start: /SDK Version: /,
    read: (line) => readApiLevel(line, 'internal'),
  },
  {
    sample: 'Unable to find package: org.demo',
    start: new RegExp(UNKNOWN_PACKAGE),
    read: ({ text }) => ({ kind: 'unknown-package', name: text.slice(UNKNOWN_PACKAGE.length) }),
  },
  {
    sample: "*** SERVICE 'package' DUMP TIMEOUT (10000ms) EXPIRED ***",
    start: TIMEOUT,
    read: () => ({ kind: 'timeout' }),
  },
  {
    sample: 'adb: device offline',
    start: new RegExp(FAILURE),
    read: () => ({ kind: 'broken-off' }),
  },
]);

/**
 * Whether the text is from `dumpsys package` rather than `pm list packages`. Only `dumpsys package` prints `Packages:`
 * or `Unable to find package:`.
 */
export function looksLikePackageDump(text: string): boolean {
  return text.includes(PACKAGES_TITLE) || text.includes(UNKNOWN_PACKAGE);
}

export function* recognisePackageLines(text: string): Generator<Recognised<PackageFact>> {
  for (const line of serviceLinesStarting(text, 'package', PACKAGE_LINES.anyStart)) {
    const fact = PACKAGE_LINES.recognise(line) ?? { kind: 'other' };
    yield { line, fact };
  }
}
