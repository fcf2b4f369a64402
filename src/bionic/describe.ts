import { type ReleaseOptions, apiLevelOf, rulesByLevel } from '../core/api-level.js';
import { checkLoggedId } from '../core/check.js';
import { appIdOf, userIdOf } from '../uid/arithmetic.js';
import {
  APP,
  APP_ZYGOTE,
  CACHE_GID,
  CORE,
  EXTERNAL_CACHE_GID,
  EXTERNAL_GID,
  ISOLATED,
  PCC,
  PCC_CACHE_GID,
  type Range,
  SDK_SANDBOX,
  SHARED_GID,
  USER_NULL,
  between,
  inRange,
  mirror,
} from '../uid/ranges.js';
import { hasAppZygote, hasPcc, hasSdkSandbox, hasStorageGids } from '../uid/rules.js';
import { getgrgid } from './lookups.js';
import { uidToName } from './names.js';
import { bionicRules } from './rules.js';

/**
 * What a uid's range is for. `'pcc'` is Private Compute Core. A range that the release does not have yet is
 * `'unassigned'`, and a number that stands for no uid, such as -1 or 4294967295, is `'invalid'`.
 */
export type UidKind =
  'system' | 'oem' | 'app' | 'sdk-sandbox' | 'pcc' | 'app-zygote' | 'isolated' | 'unassigned' | 'invalid';

/** What a gid's range is for. The SDK sandbox's numbers are cache groups when read as gids. */
export type GidKind = Exclude<UidKind, 'sdk-sandbox' | 'pcc'> | 'cache' | 'external' | 'external-cache' | 'shared';

/** A uid, taken apart. */
export interface UidDescription {
  readonly uid: number;
  /** `UserHandle.USER_NULL` for an invalid uid. */
  readonly userId: number;
  /** -1 for an invalid uid. */
  readonly appId: number;
  /** As `uidToName` gives it. */
  readonly name: string;
  readonly kind: UidKind;
  /** For an SDK sandbox or a Private Compute Core process, the uid of its app. */
  readonly ownerUid?: number;
}

/** A gid, taken apart. */
export interface GidDescription {
  readonly gid: number;
  readonly userId: number;
  /** For a cache, external or shared gid, the app id that owns it. Otherwise the gid without its user. */
  readonly appId: number;
  /** Bionic's group name, or the decimal number where it has none. */
  readonly name: string;
  readonly kind: GidKind;
}

/** The one fixed id above 9999. */
const OVERFLOW = between(65_534, 65_534);

/** `owners` is the range that the block mirrors, if it is not the apps'. */
type Block<Kind> = readonly [kind: Kind, range: Range, owners?: Range];

/** A block that the release does not have is `false`. The first that holds an id decides. */
type Blocks<Kind> = readonly (Block<Kind> | false)[];

/** The same for uids and gids. */
const commonBlocks = rulesByLevel((level): Blocks<UidKind & GidKind> => {
  const { oemRanges, table } = bionicRules(level).passwd;
  return [
    ['app', APP],
    ...oemRanges.map((range) => ['oem', range] as const),
    ['system', CORE],
    table.names.has(OVERFLOW.first) && ['system', OVERFLOW],
    hasAppZygote(level) && ['app-zygote', APP_ZYGOTE],
    ['isolated', ISOLATED],
  ];
});

const uidsOfApps = rulesByLevel((level): Blocks<UidKind> => [
  hasSdkSandbox(level) && ['sdk-sandbox', SDK_SANDBOX],
  hasPcc(level) && ['pcc', PCC],
]);

const gidsOfApps = rulesByLevel((level): Blocks<GidKind> => {
  const hasStorage = hasStorageGids(level);
  return [
    hasStorage && ['cache', CACHE_GID],
    hasStorage && ['external', EXTERNAL_GID],
    hasStorage && ['external-cache', EXTERNAL_CACHE_GID],
    ['shared', SHARED_GID],
    hasPcc(level) && ['cache', PCC_CACHE_GID, PCC],
  ];
});

function blockOf<Kind>(blocks: Blocks<Kind>, id: number): Block<Kind> | undefined {
  return blocks.find((block): block is Block<Kind> => block && inRange(block[1], id));
}

const INVALID = { userId: USER_NULL, appId: -1, kind: 'invalid' } as const;

/**
 * Takes a uid apart and says what its range is for.
 * @example describeUid(1010106) // { uid: 1010106, userId: 10, appId: 10106, name: 'u10_a106', kind: 'app' }
 */
export function describeUid(uid: number, options?: ReleaseOptions): UidDescription {
  const id = checkLoggedId(uid, 'uid');
  const level = apiLevelOf(options);
  if (id === undefined) return { uid, ...INVALID, name: String(uid) };
  const appId = appIdOf(id);
  const owned = blockOf(uidsOfApps(level), appId);
  const [kind = 'unassigned'] = owned ?? blockOf(commonBlocks(level), appId) ?? [];
  const description = { uid: id, userId: userIdOf(id), appId, name: uidToName(id, options), kind } as const;
  return owned ? { ...description, ownerUid: mirror(id, owned[1], APP) } : description;
}

/**
 * Takes a gid apart, says what its range is for, and finds the app that owns it.
 * @example describeGid(20106) // { gid: 20106, userId: 0, appId: 10106, name: 'u0_a106_cache', kind: 'cache' }
 */
export function describeGid(gid: number, options?: ReleaseOptions): GidDescription {
  const id = checkLoggedId(gid, 'gid');
  const level = apiLevelOf(options);
  if (id === undefined) return { gid, ...INVALID, name: String(gid) };
  const localId = appIdOf(id);
  const fixed = blockOf(commonBlocks(level), localId);
  const owned = fixed ? undefined : blockOf(gidsOfApps(level), localId);
  const [kind = 'unassigned'] = fixed ?? owned ?? [];
  const appId = owned ? mirror(localId, owned[1], owned[2] ?? APP) : localId;
  return { gid: id, userId: userIdOf(id), appId, name: getgrgid(id, options)?.name ?? String(id), kind };
}
