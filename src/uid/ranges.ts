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

/** An inclusive range of ids. */
export interface Range {
  readonly first: number;
  readonly last: number;
}

export function between(first: number, last: number): Range {
  return { first, last };
}

export const CORE: Range = { first: 0, last: 9999 };
export const OEM_LOW: Range = { first: 2900, last: 2999 };
export const OEM_HIGH: Range = { first: 5000, last: 5999 };
export const APP: Range = { first: 10_000, last: 19_999 };
export const SDK_SANDBOX: Range = { first: 20_000, last: 29_999 };
export const CACHE_GID: Range = { first: 20_000, last: 29_999 };
export const PCC: Range = { first: 30_000, last: 39_999 };
export const EXTERNAL_GID: Range = { first: 30_000, last: 39_999 };
export const EXTERNAL_CACHE_GID: Range = { first: 40_000, last: 49_999 };
export const SHARED_GID: Range = { first: 50_000, last: 59_999 };
export const PCC_CACHE_GID: Range = { first: 60_000, last: 69_999 };
export const APP_ZYGOTE: Range = { first: 90_000, last: 98_999 };
export const ISOLATED: Range = { first: 99_000, last: 99_999 };

export function inRange(range: Range, id: number): boolean {
  return id >= range.first && id <= range.last;
}

export function inAnyRange(ranges: readonly Range[], id: number): boolean {
  return ranges.some((range) => inRange(range, id));
}

/** Maps an id to the same offset in another range: `mirror(10106, APP, CACHE_GID)` is 20106. */
export function mirror(id: number, from: Range, to: Range): number {
  return (id - from.first + to.first) | 0;
}
