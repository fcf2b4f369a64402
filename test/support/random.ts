/** A small seeded generator, so that a failure can be replayed. */
export function generator(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  return { below, pick: (items) => items[below(items.length)], chance: (percent) => below(100) < percent };
}

/** FUZZ_SEED picks other runs, and FUZZ_SCALE makes each that many times longer. */
export const SEED = Number(process.env.FUZZ_SEED ?? 1);
export const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
export const FUZZ_TIMEOUT = 60_000 * SCALE;
