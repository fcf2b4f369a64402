// The blocks that the 100000 ids of one user are divided into (android.os.Process, android_filesystem_config.h).

export const PER_USER_RANGE = 100_000;
export const SYSTEM_USER_ID = 0;
export const MIN_SECONDARY_USER_ID = 10;
export const USER_ALL: number = -1;
export const USER_CURRENT: number = -2;
export const USER_NULL: number = -10_000;
export const INVALID_UID: number = -1;
export const SYSTEM_UID = 1000;
export const SE_UID = 1068;
export const NETWORK_STACK_UID = 1073;
export const SHARED_USER_GID = 9997;
export const ERR_GID: number = -1;

/** Both bounds are included. */
export interface Range {
  readonly first: number;
  readonly last: number;
}

export function between(first: number, last: number): Range {
  return { first, last };
}

export const CORE: Range = between(0, 9999);
export const OEM_LOW: Range = between(2900, 2999);
export const OEM_HIGH: Range = between(5000, 5999);
export const APP: Range = between(10_000, 19_999);
export const SDK_SANDBOX: Range = between(20_000, 29_999);
export const CACHE_GID: Range = between(20_000, 29_999);
export const PCC: Range = between(30_000, 39_999);
export const EXTERNAL_GID: Range = between(30_000, 39_999);
export const EXTERNAL_CACHE_GID: Range = between(40_000, 49_999);
export const SHARED_GID: Range = between(50_000, 59_999);
export const PCC_CACHE_GID: Range = between(60_000, 69_999);
export const APP_ZYGOTE: Range = between(90_000, 98_999);
export const ISOLATED: Range = between(99_000, 99_999);

export function inRange(range: Range, id: number): boolean {
  return id >= range.first && id <= range.last;
}

export function inAnyRange(ranges: readonly Range[], id: number): boolean {
  return ranges.some((range) => inRange(range, id));
}

/** The id at the same place in another block: `mirror(10106, APP, CACHE_GID)` is 20106. */
export function mirror(id: number, from: Range, to: Range): number {
  return (id - from.first + to.first) | 0;
}
