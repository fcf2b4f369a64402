// Works out the API level of the device that is being loaded.
import { DEFAULT_API_LEVEL, MAX_KNOWN_API_LEVEL, MIN_API_LEVEL } from '../../../core/api-level.js';
import type { Clue, Inventory } from '../inventory.js';

export interface Release {
  readonly apiLevel: number;
  /** Warnings that `apiLevel` may be wrong. */
  readonly warnings: readonly string[];
}

/**
 * Guesses the API level. Each clue is a test that rules out some API levels. A clue that would rule out all the
 * remaining ones is ignored.
 *
 * The result is the highest remaining API level up to `DEFAULT_API_LEVEL`. If only higher ones remain, it is the lowest
 * of those.
 */
function guessApiLevel(clues: readonly Clue[]): number {
  let levels: number[] = [];
  for (let level = MIN_API_LEVEL; level <= MAX_KNOWN_API_LEVEL; level++) levels.push(level);

  for (const clue of clues) {
    const fitting = levels.filter(clue);
    if (fitting.length > 0) levels = fitting;
  }
  return levels.findLast((level) => level <= DEFAULT_API_LEVEL) ?? Math.min(...levels);
}

/** Chooses the API level: the one `given` by the caller, or else the one that the source states, or else a guess. */
export function releaseOf(inventory: Inventory, given: number | undefined): Release {
  const { apiLevel: stated, clues, places } = inventory;
  const level = given ?? stated ?? guessApiLevel(clues);
  // A device may have an API level above the newest known one, but not below `MIN_API_LEVEL`.
  const apiLevel = Math.max(level, MIN_API_LEVEL);
  const nearestKnown = Math.min(apiLevel, MAX_KNOWN_API_LEVEL);

  const warnings: string[] = [];
  if (stated !== undefined && stated !== level) {
    warnings.push(
      `${places.release} is from API ${stated}, and is loaded as API ${level}; leave apiLevel out to follow it`,
    );
  }
  if (given === undefined && stated === undefined) {
    warnings.push(`no ${places.release} states the API level, so ${level} is a guess; pass apiLevel to set it`);
  }
  if (nearestKnown !== level) {
    warnings.push(
      `API ${level} is outside the known range, so the rules of API ${nearestKnown} apply; check its answers on the device`,
    );
  }
  return { apiLevel, warnings };
}
