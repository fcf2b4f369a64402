import { type ReleaseOptions, apiLevelOf, rulesByLevel } from '../core/api-level.js';
import { checkUint32 } from '../core/check.js';
import { appIdOf, userIdOf } from '../uid/arithmetic.js';
import {
  APP,
  APP_ZYGOTE,
  CACHE_GID,
  CORE,
  EXTERNAL_CACHE_GID,
  EXTERNAL_GID,
  ISOLATED,
  type Range,
  SDK_SANDBOX,
  SHARED_GID,
  inRange,
  mirror,
} from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';
import { getgrgid } from './lookups.js';
import { uidToName } from './names.js';
import { bionicRules } from './rules.js';

/** What a uid's range is for. A range that the release does not have yet is `'unassigned'`. */
export type UidKind = 'system' | 'oem' | 'app' | 'sdk-sandbox' | 'app-zygote' | 'isolated' | 'unassigned';

/** What a gid's range is for. The SDK sandbox's numbers are cache groups when read as gids. */
export type GidKind = Exclude<UidKind, 'sdk-sandbox'> | 'cache' | 'external' | 'external-cache' | 'shared';

/** A uid, taken apart. */
export interface UidDescription {
  readonly uid: number;
  readonly userId: number;
  readonly appId: number;
  /** As `uidToName` gives it. */
  readonly name: string;
  readonly kind: UidKind;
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

type Block<Kind> = readonly [kind: Kind, range: Range];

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
  const { hasAppZygote, hasSdkSandbox } = uidRules(level);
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
    uidsOfApps: hasSdkSandbox ? [['sdk-sandbox', SDK_SANDBOX]] : [],
    gidsOfApps: [...(hasStorageGids ? STORAGE_GIDS : []), ['shared', SHARED_GID]],
  };
});

function blockOf<Kind>(blocks: readonly Block<Kind>[], id: number): Block<Kind> | undefined {
  return blocks.find(([, range]) => inRange(range, id));
}

/**
 * Takes a uid apart and says what its range is for.
 * @example describeUid(1010106) // { uid: 1010106, userId: 10, appId: 10106, name: 'u10_a106', kind: 'app' }
 */
export function describeUid(uid: number, options?: ReleaseOptions): UidDescription {
  const id = checkUint32(uid, 'uid');
  const appId = appIdOf(id);
  const { common, uidsOfApps } = blocksAt(apiLevelOf(options));
  const [kind = 'unassigned'] = blockOf(common, appId) ?? blockOf(uidsOfApps, appId) ?? [];
  return { uid: id, userId: userIdOf(id), appId, name: uidToName(id, options), kind };
}

/**
 * Takes a gid apart, says what its range is for, and finds the app that owns it.
 * @example describeGid(20106) // { gid: 20106, userId: 0, appId: 10106, name: 'u0_a106_cache', kind: 'cache' }
 */
export function describeGid(gid: number, options?: ReleaseOptions): GidDescription {
  const id = checkUint32(gid, 'gid');
  const localId = appIdOf(id);
  const { common, gidsOfApps } = blocksAt(apiLevelOf(options));
  const owned = blockOf(gidsOfApps, localId);
  const [kind = 'unassigned'] = owned ?? blockOf(common, localId) ?? [];
  const appId = owned === undefined ? localId : mirror(localId, owned[1], APP);
  return { gid: id, userId: userIdOf(id), appId, name: getgrgid(id, options)?.name ?? String(id), kind };
}
