// Step 1 of reading `dumpsys package`: recognise its lines, as DumpHelper and Settings.dumpPackageLPr print them.
import { isVolumeUuid } from '../../packages/data-dirs.js';
import { INVALID_UID } from '../../uid/ranges.js';
import type { Line } from '../input/lines.js';
import { FAILURE } from '../input/shell-noise.js';
import { NO_DATA_DIR } from '../system/packages-list.js';
import { TIMEOUT, serviceLinesStarting } from './dump-lines.js';
import { LineTable, type Recognised } from './line-table.js';

/** The three sections that are lists of records. `hidden` has the system image's versions of updated apps. */
export type ListName = 'packages' | 'hidden' | 'sharedUsers';

/** What a dump calls an app id: `userId` up to API 33, and `appId` since. */
export type IdKey = 'userId' | 'appId';

/** A dump has no certificates, only a short hash of each. */
export interface SignerHashes {
  readonly current: readonly string[];
  /** After a key rotation: oldest first, and ending in the current one. */
  readonly past: readonly string[];
}

export interface TitleFact {
  readonly kind: 'title';
  /** Absent for a section that has no records. */
  readonly list?: ListName;
  /** Whether `dumpsys package NAME` and `dumpsys package packages` lack this section. */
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
  /** Up to API 22 they are on this line. From 23 they stand under each user. */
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
  /** Before API 16 there were no users, and the package's one state was on this line. */
  readonly includesState: boolean;
}

/** The facts that stand in a package's record above the states of its users. */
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
  /** Up to API 34 it is user 0's and stands among the details. From 35 there is one under each user. */
  | { readonly kind: 'data-dir'; readonly dataDir: string }
  | { readonly kind: 'unknown-package'; readonly name: string }
  | { readonly kind: 'internal-volume' }
  /** `volume` is `named above` where the line does not say whose level it is. */
  | { readonly kind: 'api-level'; readonly apiLevel: number; readonly volume: 'internal' | 'named above' }
  | { readonly kind: 'timeout' }
  /** A field that lacks its end. */
  | { readonly kind: 'unfinished'; readonly expected: string }
  /** A field whose value is not what it must be. */
  | { readonly kind: 'unreadable'; readonly expected: string }
  /** `User 0:` with no state after it. It is a title in a shared user's record, and a cut line in a package's. */
  | { readonly kind: 'user-without-state' }
  /** A record's heading that is not whole. */
  | { readonly kind: 'cut-heading' }
  /** A record's heading after the `>` of a quoted message. */
  | { readonly kind: 'quoted-heading' }
  /** A tool's error message. */
  | { readonly kind: 'broken-off' }
  /** A line that only starts as a known one does. */
  | { readonly kind: 'other' };

/** What `dumpsys package NAME` says from API 24, if no such app is installed. */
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

/** `Package [org.demo] (5b513f1):` or `SharedUser [android.uid.system] (81c08d6):`. */
const HEADING = /^(Package|SharedUser) \[(\S+)\] \(\w+\):$/;
/** `sdkVersion=34 databaseVersion=3`, or on API 21 and 22 `SDK Version: internal=22 external=22`. */
const API_LEVEL = /^(?:sdkVersion|SDK Version: internal)=(\d+)/;
/** `appId=10211`, `userId=10211`, or `userId=10211 gids=[3003]`. */
const APP_ID = /^(?:userId|appId)=(-?\d+)(?:$| gids=)/;
/** `gids=[3003, 1007]`, `gids=[]` or `gids=null`. */
const GIDS = /\bgids=(?:\[([\d,\s]*)\]|null)/;
/** `User 10: ceDataInode=491773 installed=true hidden=false`. API 16 has only `User 0: stopped=false enabled=0`. */
const USER_STATE = /^User (\d+):(?=.*\b(?:installed=(?:true|false)\b|stopped=\w+ enabled=\d))/;
/** How such a line starts, from API 24 and before. */
const START_OF_STATE = /^User \d+: +(?:ceDataInode|installed)=/;
const NOT_INSTALLED = /\binstalled=false\b/;
/** Up to API 20, a hidden package is called `blocked`. */
const HIDDEN = / (?:hidden|blocked)=true\b/;
/** The inode of one of the app's two data folders, which is 0 where there is no such folder. */
const DATA_INODE = /\b[cd]eDataInode=[1-9]/;
/** `versionCode=1 minSdk=19 targetSdk=34`. The oldest releases have `targetSdk=10` on a line of its own. */
const TARGET_SDK = /^(?:versionCode=.* )?targetSdk=(\d+)/;
/** The end of `sharedUser=SharedUserSetting{4850c android.uid.system/1000}`. */
const SHARED_USER = /\{\w+ ([^\s/]+)\/(\d+)\}/;
/** The word in `flags=[ SYSTEM HAS_CODE ]`. */
const SYSTEM_BY_NAME = /[[ ]SYSTEM[\] ]/;
/** The oldest releases print `pkgFlags=0x8be45`, where an odd number means a system app. */
const SYSTEM_BY_BIT = /=0x[\da-f]{0,7}[13579bdf]\b/;
/** The oldest releases have the package's state there too: `pkgFlags=0x1 installStatus=1 enabled=0`. */
const STATE_AMONG_FLAGS = / enabled=/;
/** Each hash in `b4addb29, d7f1f224]` or `b4addb29 flags: 17, d7f1f224 flags: 17]`. */
const EACH_HASH = /(?<=^|, )[\da-f]+\b/g;
/** Enough of a line for any list of signers. It keeps the cost of a huge line down. */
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

/** Gives `undefined` if the line has no list of numbers. */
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
  if (gids === undefined) line.failUnfinished('gids in brackets');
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
 * The first pair of brackets has the current signers, and from API 28 a second has the past ones:
 * `signatures:[d7f1f224], past signatures:[b4addb29 flags: 17, d7f1f224 flags: 17]`.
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
  // An install session has further fields on that line, as in `volumeUuid=null grantedRuntimePermissions=null`.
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
    // Without this form, a record that was quoted in a message would be skipped whole.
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
    // A record has up to four lines of flags. Which of them names a flag differs by release, so all are read alike.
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
    // A renamed package keeps its old name on the device, while its heading has the new one.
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

/** Tells a dump from the output of `pm list packages`, which has neither of these texts. */
export function looksLikePackageDump(text: string): boolean {
  return text.includes(PACKAGES_TITLE) || text.includes(UNKNOWN_PACKAGE);
}

export function* recognisePackageLines(text: string): Generator<Recognised<PackageFact>> {
  for (const line of serviceLinesStarting(text, 'package', PACKAGE_LINES.anyStart)) {
    const fact = PACKAGE_LINES.recognise(line) ?? { kind: 'other' };
    yield { line, fact };
  }
}
