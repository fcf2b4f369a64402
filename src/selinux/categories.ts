// Models set_range_from_level of libselinux, which encodes a 16-bit number as a pair of SELinux categories: one for the
// low byte, then one for the high byte.

/** The category numbers at which the app's pair and the user's pair start. */
export const APP_PAIR = 0;
export const USER_PAIR = 512;

/** Each byte of a pair has its own 256 categories, so those of the high byte start 256 after those of the low byte. */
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

/** Decodes the number in the first two categories. Returns `undefined` if they are not a pair that starts at `base`. */
export function fromPair(base: number, [first, second]: readonly number[]): number | undefined {
  if (first === undefined || second === undefined) return undefined;
  const low = first - base;
  const high = second - base - BYTE_VALUES;
  return isByte(low) && isByte(high) ? high * BYTE_VALUES + low : undefined;
}
