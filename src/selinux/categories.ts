// Models set_range_from_level of libselinux: a number of 16 bits becomes two categories, its low byte first.

/** The first category of the app's pair, and of the user's. */
export const APP_PAIR = 0;
export const USER_PAIR = 512;

export function toPair(base: number, value: number): string {
  return `c${base + (value & 0xff)},c${base + 256 + (value >> 8)}`;
}

/** `undefined` if the categories are not such a pair. */
export function fromPair(base: number, [first = -1, second = -1]: readonly number[]): number | undefined {
  const [low, high] = [first - base, second - base - 256];
  return low >> 8 === 0 && high >> 8 === 0 ? (high << 8) | low : undefined;
}
