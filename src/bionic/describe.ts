import { type ReleaseOptions, apiLevelOf, rulesByApiLevel } from '../core/api-level.js';
import { checkLoggedId } from '../core/check.js';
import { appIdOf, userIdOf } from '../uid/arithmetic.js';
import {
  APP,
  APP_ZYGOTE,
  CACHE_GID,
  CORE,
  EXTERNAL_CACHE_GID,
  EXTERNAL_GID,
  INVALID_UID,
  ISOLATED,
  PCC,
  PCC_CACHE_GID,
  type Range,
  SDK_SANDBOX,
  SHARED_GID,
  USER_NULL,
  inRange,
  mirror,
} from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';
import { gidInLog, uidInLog } from './logged-names.js';
import { getgrgid } from './lookups.js';
import { uidToName } from './names.js';
import { parseProcessName } from './process-name.js';
import { bionicRules } from './rules.js';

/**
 * What a uid's range is for. `'pcc'` is Private Compute Core. `'shared'` is an app's shared gid, which is one for all
 * users: the app's code is compiled under it, so it shows as a uid in battery statistics. A range that the release does
 * not have yet is `'unassigned'`, and a number that stands for no uid, such as -1 or 4294967295, is `'invalid'`.
 */
export type UidKind =
  'system' | 'oem' | 'app' | 'sdk-sandbox' | 'pcc' | 'shared' | 'app-zygote' | 'isolated' | 'unassigned' | 'invalid';

/** What a gid's range is for. The SDK sandbox's numbers are cache groups when read as gids. */
export type GidKind = Exclude<UidKind, 'sdk-sandbox' | 'pcc'> | 'cache' | 'external' | 'external-cache';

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
  /**
   * For an SDK sandbox, a Private Compute Core process or a shared gid, the uid of its app. An isolated process has one
   * only if it was given by a name that states its app, such as `u0a211i7`.
   */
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
const OVERFLOW: Range = { first: 65_534, last: 65_534 };

interface Block<Kind> {
  readonly kind: Kind;
  readonly range: Range;
}

/** A block whose ids each belong to the id at the same place in `owners`. */
interface MirrorBlock<Kind> extends Block<Kind> {
  readonly owners: Range;
}

/** The blocks that are the same for uids and gids. They overlap, and the first that holds an id decides. */
const commonBlocks = rulesByApiLevel((apiLevel) => {
  const { oemRanges, table } = bionicRules(apiLevel).passwd;
  const blocks: Block<UidKind & GidKind>[] = [{ kind: 'app', range: APP }];
  for (const range of oemRanges) blocks.push({ kind: 'oem', range });
  blocks.push({ kind: 'system', range: CORE });
  if (table.nameById.has(OVERFLOW.first)) blocks.push({ kind: 'system', range: OVERFLOW });
  if (uidRules(apiLevel).hasAppZygote) blocks.push({ kind: 'app-zygote', range: APP_ZYGOTE });
  blocks.push({ kind: 'isolated', range: ISOLATED });
  return blocks;
});

/** Up to API 27 the system's own ids get a shared gid by the same sum as apps do: 41000 for 1000. */
const SHARED_GID_OF_CORE: Range = { first: 40_000, last: 49_999 };

function sharedGidBlocks(apiLevel: number): MirrorBlock<'shared'>[] {
  const blocks: MirrorBlock<'shared'>[] = [{ kind: 'shared', range: SHARED_GID, owners: APP }];
  if (!uidRules(apiLevel).checksGidRanges) blocks.push({ kind: 'shared', range: SHARED_GID_OF_CORE, owners: CORE });
  return blocks;
}

const uidsOfApps = rulesByApiLevel((apiLevel) => {
  const { hasSdkSandbox, hasPcc } = uidRules(apiLevel);
  const blocks: MirrorBlock<UidKind>[] = sharedGidBlocks(apiLevel);
  if (hasSdkSandbox) blocks.push({ kind: 'sdk-sandbox', range: SDK_SANDBOX, owners: APP });
  if (hasPcc) blocks.push({ kind: 'pcc', range: PCC, owners: APP });
  return blocks;
});

const gidsOfApps = rulesByApiLevel((apiLevel) => {
  const { hasStorageGids, hasPcc } = uidRules(apiLevel);
  const blocks: MirrorBlock<GidKind>[] = [];
  if (hasStorageGids) {
    blocks.push(
      { kind: 'cache', range: CACHE_GID, owners: APP },
      { kind: 'external', range: EXTERNAL_GID, owners: APP },
      { kind: 'external-cache', range: EXTERNAL_CACHE_GID, owners: APP },
    );
  }
  if (hasPcc) blocks.push({ kind: 'cache', range: PCC_CACHE_GID, owners: PCC });
  // These come last, since on API 26 and 27 those of the system's ids are also groups of the external cache.
  return [...blocks, ...sharedGidBlocks(apiLevel)];
});

function blockOf<T extends Block<unknown>>(blocks: readonly T[], id: number): T | undefined {
  return blocks.find(({ range }) => inRange(range, id));
}

const INVALID = { userId: USER_NULL, appId: INVALID_UID, kind: 'invalid' } as const;

function describeUidNumber(uid: number, options: ReleaseOptions | undefined): UidDescription {
  const id = checkLoggedId(uid, 'uid');
  const apiLevel = apiLevelOf(options);
  if (id === undefined) return { uid, ...INVALID, name: String(uid) };

  const userId = userIdOf(id);
  const appId = appIdOf(id);
  const name = uidToName(id, options);

  const owned = blockOf(uidsOfApps(apiLevel), appId);
  if (owned !== undefined) {
    return { uid: id, userId, appId, name, kind: owned.kind, ownerUid: mirror(id, owned.range, owned.owners) };
  }
  const common = blockOf(commonBlocks(apiLevel), appId);
  return { uid: id, userId, appId, name, kind: common?.kind ?? 'unassigned' };
}

function describeUidName(name: string, options: ReleaseOptions | undefined): UidDescription | undefined {
  const uid = uidInLog(name, options);
  if (uid === undefined) return undefined;

  const description = describeUidNumber(uid, options);
  const ownerUid = parseProcessName(name)?.ownerUid;
  if (ownerUid === undefined || description.kind === 'invalid') return description;
  return { ...description, ownerUid };
}

/**
 * Takes a uid apart and says what its range is for.
 * @example describeUid(1010106) // { uid: 1010106, userId: 10, appId: 10106, name: 'u10_a106', kind: 'app' }
 */
export function describeUid(uid: number, options?: ReleaseOptions): UidDescription;
/**
 * Takes apart the uid behind a name as a log prints it: any that `nameToUid` takes, a shared gid's such as `all_a106`,
 * or a negative number. Other text gives `undefined`, and so does a name that only a group has, such as `u0_a106_cache`.
 * @example describeUid('u10a211i7')?.ownerUid // 1010211
 */
export function describeUid(uid: number | string, options?: ReleaseOptions): UidDescription | undefined;
// `ReturnType` and `Parameters` see only the last overload, so the one for a number comes again.
export function describeUid(uid: number, options?: ReleaseOptions): UidDescription;
export function describeUid(uid: number | string, options?: ReleaseOptions): UidDescription | undefined {
  return typeof uid === 'string' ? describeUidName(uid, options) : describeUidNumber(uid, options);
}

function describeGidNumber(gid: number, options: ReleaseOptions | undefined): GidDescription {
  const id = checkLoggedId(gid, 'gid');
  const apiLevel = apiLevelOf(options);
  if (id === undefined) return { gid, ...INVALID, name: String(gid) };

  const userId = userIdOf(id);
  const localId = appIdOf(id);
  const name = getgrgid(id, options)?.name ?? String(id);

  const common = blockOf(commonBlocks(apiLevel), localId);
  if (common !== undefined) return { gid: id, userId, appId: localId, name, kind: common.kind };

  const owned = blockOf(gidsOfApps(apiLevel), localId);
  if (owned === undefined) return { gid: id, userId, appId: localId, name, kind: 'unassigned' };
  return { gid: id, userId, appId: mirror(localId, owned.range, owned.owners), name, kind: owned.kind };
}

/**
 * Takes a gid apart, says what its range is for, and finds the app that owns it.
 * @example describeGid(20106) // { gid: 20106, userId: 0, appId: 10106, name: 'u0_a106_cache', kind: 'cache' }
 */
export function describeGid(gid: number, options?: ReleaseOptions): GidDescription;
/**
 * Takes apart the gid behind a name as a log prints it: any that `describeUid` takes, or that of an app's group on any
 * release, such as `u0_a106_cache`. Other text gives `undefined`.
 * @example describeGid('u0_a211_cache')?.appId // 10211
 */
export function describeGid(gid: number | string, options?: ReleaseOptions): GidDescription | undefined;
// As for `describeUid`, the overload for a number comes again.
export function describeGid(gid: number, options?: ReleaseOptions): GidDescription;
export function describeGid(gid: number | string, options?: ReleaseOptions): GidDescription | undefined {
  if (typeof gid !== 'string') return describeGidNumber(gid, options);
  const id = gidInLog(gid, options);
  return id === undefined ? undefined : describeGidNumber(id, options);
}
