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

/** `npm run test:long` runs every case of each sweep, and `npm test` a seeded sample. */
export const IS_LONG = import.meta.env.MODE === 'long';

/** FUZZ_SEED picks other runs, and FUZZ_SCALE makes each that many times longer. */
export const SEED = Number(process.env.FUZZ_SEED ?? 1);
const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
export const FUZZ_TIMEOUT = 60_000 * SCALE;

/** How long a random run is. */
export const rounds = (long, short = long) => (IS_LONG ? long : short) * SCALE;

/** All the cases in the long run, and otherwise `count` of them, in order. */
export function swept(cases, count) {
  if (IS_LONG || cases.length <= count) return cases;
  const { below } = generator(SEED + cases.length);
  const indexes = new Set();
  while (indexes.size < count) indexes.add(below(cases.length));
  return [...indexes].sort((a, b) => a - b).map((index) => cases[index]);
}

/** The same for levels, where the short run has the newest as well. */
export const sweptLevels = (levels, count) => [...swept(levels.slice(0, -1), count), levels.at(-1)];

export const upTo = (count) => Array.from({ length: count }, (_, index) => index);
