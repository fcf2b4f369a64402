// Models set_range_from_level of libselinux, which encodes a 16-bit number as a pair of SELinux categories: one for the
// low byte, then one for the high byte.

/**
 * In `s0:c106,c256,c512,c768`, the first pair of categories identifies the app and the second pair the user. These
 * constants are the lowest category number of each pair.
 */
export const APP_PAIR = 0;
export const USER_PAIR = 512;

/** The number of values in a byte. An id's low byte selects one of 256 categories, and its high byte one of the next 256. */
const BYTE_VALUES = 256;

export const MAX_PAIR_VALUE = 0xffff;

export function toPair(base: number, value: number): string {
  const low = value % BYTE_VALUES;
  const high = Math.floor(value / BYTE_VALUES);
  return `c${base + low},c${base + BYTE_VALUES + high}`;
}

function isByte(value: number): boolean {
  return value >= 0 && value < BYTE_VALUES;
}

/**
 * Decodes the number in the first two categories. With `base` 0, `[149, 257]` gives 149 + 1 × 256 = 405. Returns
 * `undefined` if the categories are out of range for `base`.
 */
export function fromPair(base: number, [first, second]: readonly number[]): number | undefined {
  if (first === undefined || second === undefined) return undefined;
  const low = first - base;
  const high = second - base - BYTE_VALUES;
  return isByte(low) && isByte(high) ? high * BYTE_VALUES + low : undefined;
}
