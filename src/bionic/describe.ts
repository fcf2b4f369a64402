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
  inRange,
  mirror,
} from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';
import { USER_NULL } from '../uid/user-handle.js';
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

/** `owners` is the range that the block mirrors, if it is not the apps'. */
type Block<Kind> = readonly [kind: Kind, range: Range, owners?: Range];

interface Blocks {
  /** The same for uids and gids. The first that holds an id decides. */
  readonly common: readonly Block<UidKind & GidKind>[];
  readonly uidsOfApps: readonly Block<UidKind>[];
  readonly gidsOfApps: readonly Block<GidKind>[];
}

const STORAGE_GIDS: readonly Block<GidKind>[] = [
  ['cache', CACHE_GID],
  ['external', EXTERNAL_GID],
  ['external-cache', EXTERNAL_CACHE_GID],
];

const blocksAt = rulesByLevel((level): Blocks => {
  const { hasAppZygote, hasSdkSandbox, hasPcc } = uidRules(level);
  const { passwd, hasStorageGids } = bionicRules(level);
  const fixedIdsAboveCore = [...passwd.table.nameById.keys()].filter((id) => id > CORE.last);
  return {
    common: [
      ['app', APP],
      ...passwd.oemRanges.map((range) => ['oem', range] as const),
      ['system', CORE],
      ...fixedIdsAboveCore.map((id) => ['system', { first: id, last: id }] as const),
      ...(hasAppZygote ? [['app-zygote', APP_ZYGOTE] as const] : []),
      ['isolated', ISOLATED],
    ],
    uidsOfApps: [
      ...(hasSdkSandbox ? [['sdk-sandbox', SDK_SANDBOX] as const] : []),
      ...(hasPcc ? [['pcc', PCC] as const] : []),
    ],
    gidsOfApps: [
      ...(hasStorageGids ? STORAGE_GIDS : []),
      ['shared', SHARED_GID],
      ...(hasPcc ? [['cache', PCC_CACHE_GID, PCC] as const] : []),
    ],
  };
});

function blockOf<Kind>(blocks: readonly Block<Kind>[], id: number): Block<Kind> | undefined {
  return blocks.find(([, range]) => inRange(range, id));
}

const INVALID = { userId: USER_NULL, appId: -1, kind: 'invalid' } as const;

/**
 * Takes a uid apart and says what its range is for.
 * @example describeUid(1010106) // { uid: 1010106, userId: 10, appId: 10106, name: 'u10_a106', kind: 'app' }
 */
export function describeUid(uid: number, options?: ReleaseOptions): UidDescription {
  const id = checkLoggedId(uid, 'uid');
  const { common, uidsOfApps } = blocksAt(apiLevelOf(options));
  if (id === undefined) return { uid, ...INVALID, name: String(uid) };
  const appId = appIdOf(id);
  const owned = blockOf(uidsOfApps, appId);
  const [kind = 'unassigned'] = owned ?? blockOf(common, appId) ?? [];
  const description = { uid: id, userId: userIdOf(id), appId, name: uidToName(id, options), kind } as const;
  return owned === undefined ? description : { ...description, ownerUid: mirror(id, owned[1], APP) };
}

/**
 * Takes a gid apart, says what its range is for, and finds the app that owns it.
 * @example describeGid(20106) // { gid: 20106, userId: 0, appId: 10106, name: 'u0_a106_cache', kind: 'cache' }
 */
export function describeGid(gid: number, options?: ReleaseOptions): GidDescription {
  const id = checkLoggedId(gid, 'gid');
  const { common, gidsOfApps } = blocksAt(apiLevelOf(options));
  if (id === undefined) return { gid, ...INVALID, name: String(gid) };
  const localId = appIdOf(id);
  const fixed = blockOf(common, localId);
  const owned = fixed === undefined ? blockOf(gidsOfApps, localId) : undefined;
  const [kind = 'unassigned'] = fixed ?? owned ?? [];
  const appId = owned === undefined ? localId : mirror(localId, owned[1], owned[2] ?? APP);
  return { gid: id, userId: userIdOf(id), appId, name: getgrgid(id, options)?.name ?? String(id), kind };
}
