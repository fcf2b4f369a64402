// Works out which release an inventory is from.
import { DEFAULT_API_LEVEL, MAX_KNOWN_API_LEVEL, MIN_API_LEVEL } from '../../../core/api-level.js';
import type { Clue, Inventory } from '../inventory.js';

/** The newest level, up to the default, that fits the clues. One that would rule out every level is passed over. */
function guessLevel(clues: readonly Clue[]): number {
  let levels = Array.from({ length: DEFAULT_API_LEVEL - MIN_API_LEVEL + 1 }, (_, index) => MIN_API_LEVEL + index);
  for (const fits of clues) if (levels.some(fits)) levels = levels.filter(fits);
  return Math.max(...levels);
}

export function releaseOf(inventory: Inventory, given: number | undefined): { apiLevel: number; doubts: string[] } {
  const { apiLevel: stated, clues, places } = inventory;
  const level = given ?? stated ?? guessLevel(clues);
  const nearest = Math.min(Math.max(level, MIN_API_LEVEL), MAX_KNOWN_API_LEVEL);
  const doubts = [
    (stated ?? level) !== level &&
      `${places.release} is from API ${stated}, and is loaded as API ${level}; leave apiLevel out to follow it`,
    (given ?? stated) === undefined &&
      `no ${places.release} states the API level, so ${level} is a guess; pass apiLevel to set it`,
    nearest !== level &&
      `API ${level} is outside the known range, so the rules of API ${nearest} apply; check its answers on the device`,
  ];
  return { apiLevel: Math.max(level, MIN_API_LEVEL), doubts: doubts.filter((doubt) => doubt !== false) };
}
