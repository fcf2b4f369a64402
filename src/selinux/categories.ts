// Models set_range_from_level of libselinux: a number of 16 bits becomes two categories, its low byte first.

/** The first category of the app's pair, and of the user's. */
export const APP_PAIR = 0;
export const USER_PAIR = 512;

/** Each byte has this many categories to itself, so the high byte's start this far after the low byte's. */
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

/** The number in the first two categories, or `undefined` if they are not such a pair. */
export function fromPair(base: number, [first, second]: readonly number[]): number | undefined {
  if (first === undefined || second === undefined) return undefined;
  const low = first - base;
  const high = second - base - BYTE_VALUES;
  return isByte(low) && isByte(high) ? high * BYTE_VALUES + low : undefined;
}
