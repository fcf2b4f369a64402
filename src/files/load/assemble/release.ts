// Works out which release an inventory is from.
import { DEFAULT_API_LEVEL, MAX_KNOWN_API_LEVEL, MIN_API_LEVEL } from '../../../core/api-level.js';
import type { Clue, Inventory, Warn } from '../inventory.js';

/** The newest level, up to the default, that fits the clues. One that would rule out every level is passed over. */
function guessLevel(clues: readonly Clue[]): number {
  let levels = Array.from({ length: DEFAULT_API_LEVEL - MIN_API_LEVEL + 1 }, (_, index) => MIN_API_LEVEL + index);
  for (const fits of clues) if (levels.some(fits)) levels = levels.filter(fits);
  return Math.max(...levels);
}

export function releaseOf(
  { apiLevel: stated, clues, places }: Inventory,
  given: number | undefined,
  warn: Warn,
): number {
  const level = given ?? stated ?? guessLevel(clues);
  if (stated !== undefined && stated !== level)
    warn(`${places.release} is from API ${stated}, and is loaded as API ${level}`);
  if (given === undefined && stated === undefined) {
    warn(`no ${places.release} states the API level, so ${level} is a guess; pass apiLevel to set it`);
  }
  const nearest = Math.min(Math.max(level, MIN_API_LEVEL), MAX_KNOWN_API_LEVEL);
  if (nearest !== level) warn(`API ${level} is outside the known range, so the rules of API ${nearest} apply`);
  return Math.max(level, MIN_API_LEVEL);
}
