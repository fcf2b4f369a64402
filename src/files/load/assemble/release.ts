// Works out which release an inventory is from.
import { DEFAULT_API_LEVEL, MAX_KNOWN_API_LEVEL, MIN_API_LEVEL } from '../../../core/api-level.js';
import type { Clue, Inventory } from '../inventory.js';

export interface Release {
  readonly apiLevel: number;
  /** Warnings that the level may be wrong. */
  readonly doubts: readonly string[];
}

/**
 * Of the levels that fit the clues, the default or the newest below it, and else the first above it. A clue that would
 * rule out every level is passed over.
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

/** The level that the caller has `given` counts first, then the one that the source states, and then a guess. */
export function releaseOf(inventory: Inventory, given: number | undefined): Release {
  const { apiLevel: stated, clues, places } = inventory;
  const level = given ?? stated ?? guessApiLevel(clues);
  // A device can have a level that is newer than any known, but not one that is older.
  const apiLevel = Math.max(level, MIN_API_LEVEL);
  const nearestKnown = Math.min(apiLevel, MAX_KNOWN_API_LEVEL);

  const doubts: string[] = [];
  if (stated !== undefined && stated !== level) {
    doubts.push(
      `${places.release} is from API ${stated}, and is loaded as API ${level}; leave apiLevel out to follow it`,
    );
  }
  if (given === undefined && stated === undefined) {
    doubts.push(`no ${places.release} states the API level, so ${level} is a guess; pass apiLevel to set it`);
  }
  if (nearestKnown !== level) {
    doubts.push(
      `API ${level} is outside the known range, so the rules of API ${nearestKnown} apply; check its answers on the device`,
    );
  }
  return { apiLevel, doubts };
}
