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
 * The purpose of the range that a uid is in.
 * - `'pcc'` is Private Compute Core.
 * - `'shared'` is an app's shared gid, which is the same in all users. The app's code is compiled with that gid as the
 *   uid, so it appears as a uid in battery statistics.
 * - `'unassigned'` is a range that is not in use on the release.
 * - `'invalid'` is a number that means "no uid", such as -1 or 4294967295.
 */
export type UidKind =
  'system' | 'oem' | 'app' | 'sdk-sandbox' | 'pcc' | 'shared' | 'app-zygote' | 'isolated' | 'unassigned' | 'invalid';

/** The purpose of the range that a gid is in. 20000 to 29999 is `'sdk-sandbox'` for a uid, but `'cache'` for a gid. */
export type GidKind = Exclude<UidKind, 'sdk-sandbox' | 'pcc'> | 'cache' | 'external' | 'external-cache';

/** The result of `describeUid`: a uid's user id, app id, name and kind. */
export interface UidDescription {
  readonly uid: number;
  /** The user id, or `UserHandle.USER_NULL` for an invalid uid. */
  readonly userId: number;
  /** The app id, or -1 for an invalid uid. */
  readonly appId: number;
  /** The name that `uidToName` returns, such as `u10_a106`. */
  readonly name: string;
  readonly kind: UidKind;
  /**
   * The uid of the app that this uid works for. It is set in these cases:
   * - The uid is that of an SDK sandbox or a Private Compute Core process.
   * - The uid compiles an app's code (50000 to 59999). For 50106, the owner is 10106.
   * - Up to API 27, the uid compiles code for a system uid. For 41000, the owner is 1000.
   * - The uid is that of an isolated process, and `describeUid` got a name that includes the app, such as `u0a211i7`.
   */
  readonly ownerUid?: number;
}

/** The result of `describeGid`: a gid's user id, app id, name and kind. */
export interface GidDescription {
  readonly gid: number;
  readonly userId: number;
  /**
   * For a cache, external or shared gid, the id of the app that the gid belongs to: 10106 for the gid 20106. For any
   * other gid, it is `gid % 100000`.
   */
  readonly appId: number;
  /** Bionic's name for the group, or the gid in decimal if it has no name. */
  readonly name: string;
  readonly kind: GidKind;
}

/** `overflowuid`, the only fixed id above 9999. */
const OVERFLOW: Range = { first: 65_534, last: 65_534 };

interface Block<Kind> {
  readonly kind: Kind;
  readonly range: Range;
}

/**
 * A block of ids that are derived from the ids in another range, `owners`. Each id belongs to the id at the same offset
 * in that range. For example, the cache gid 20106 belongs to the app id 10106.
 */
interface MirrorBlock<Kind> extends Block<Kind> {
  readonly owners: Range;
}

/** The blocks that are the same for uids and gids. They overlap, so the first block that contains an id is used. */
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

/** Up to API 27, system ids get a shared gid by the same formula as apps (id + 40000), so 1000 has 41000. */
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
  // The shared gids come last, because the first matching block is used. On API 26 and 27, 40000 to 49999 holds both
  // the external cache gids and the shared gids of system ids, and the external cache gids take precedence.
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
 * Splits a uid into its user id and app id, and returns them with the uid's name and the purpose of its range.
 * @example describeUid(1010106) // { uid: 1010106, userId: 10, appId: 10106, name: 'u10_a106', kind: 'app' }
 */
export function describeUid(uid: number, options?: ReleaseOptions): UidDescription;
/**
 * Describes a uid that is given as text, as a log prints it. It accepts:
 * - any name that `nameToUid` accepts
 * - the name of a shared gid, such as `all_a106`
 * - a negative number
 *
 * It returns `undefined` for other text. That includes a name that only a group has, such as `u0_a106_cache`.
 * @example describeUid('u10a211i7')?.ownerUid // 1010211
 */
export function describeUid(uid: number | string, options?: ReleaseOptions): UidDescription | undefined;
// The overload for a number is repeated, because `ReturnType` and `Parameters` see only the last overload.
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
 * Splits a gid into its user id and the app id that it belongs to. Also returns its name and the purpose of its range.
 * @example describeGid(20106) // { gid: 20106, userId: 0, appId: 10106, name: 'u0_a106_cache', kind: 'cache' }
 */
export function describeGid(gid: number, options?: ReleaseOptions): GidDescription;
/**
 * Describes a gid that is given by name, as a log prints it. It accepts any name that `describeUid` accepts, and the
 * name of an app's group from any release, such as `u0_a106_cache`. It returns `undefined` for other text.
 * @example describeGid('u0_a211_cache')?.appId // 10211
 */
export function describeGid(gid: number | string, options?: ReleaseOptions): GidDescription | undefined;
// The overload for a number is repeated, because `ReturnType` and `Parameters` see only the last overload.
export function describeGid(gid: number, options?: ReleaseOptions): GidDescription;
export function describeGid(gid: number | string, options?: ReleaseOptions): GidDescription | undefined {
  if (typeof gid !== 'string') return describeGidNumber(gid, options);
  const id = gidInLog(gid, options);
  return id === undefined ? undefined : describeGidNumber(id, options);
}
