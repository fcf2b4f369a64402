// Generates a device's user keys and legacy ids from its seed.
import { RandomSource } from '../core/random.js';
import type { SettingsState, StableIdsState } from './records.js';

/** What a generated value is for. With `stableIds` this string is part of the hashed text, so it must not change. */
export type Purpose = 'user key' | 'legacy id';

/**
 * Distinguishes users who have had the same user id. It counts the factory resets, and how often each user id has been
 * removed since the last reset.
 */
class UserHistory {
  #resets: number;
  readonly #removals: Map<number, number>;

  constructor({ resets, removals }: StableIdsState) {
    this.#resets = resets;
    this.#removals = new Map(removals.map(({ userId, count }) => [userId, count]));
  }

  /**
   * Returns a label such as `user 10, 1 removals, 0 resets`. No other user of the device, past or future, has the same
   * label. With `stableIds` the generated values depend on it, so its wording must not change.
   */
  nameOf(userId: number): string {
    return `user ${userId}, ${this.#removalsOf(userId)} removals, ${this.#resets} resets`;
  }

  noteRemoval(userId: number): void {
    this.#removals.set(userId, this.#removalsOf(userId) + 1);
  }

  noteReset(): void {
    this.#resets++;
    this.#removals.clear();
  }

  save(): StableIdsState {
    return { resets: this.#resets, removals: Array.from(this.#removals, ([userId, count]) => ({ userId, count })) };
  }

  #removalsOf(userId: number): number {
    return this.#removals.get(userId) ?? 0;
  }
}

/**
 * Generates random values from the seed. By default each draw returns the next value in a sequence. With `stableIds`,
 * the value depends only on the seed, the purpose and the user.
 */
export class Draws {
  readonly #source: RandomSource | null;
  readonly #history: UserHistory | null;

  constructor({ random, stableIds }: SettingsState) {
    this.#source = random === null ? null : new RandomSource(random);
    this.#history = stableIds === null ? null : new UserHistory(stableIds);
  }

  /** False on a device that was loaded without a seed. Such a device must not generate values. */
  get hasSeed(): boolean {
    return this.#source !== null;
  }

  /** Generates 64 lower-case hex digits. Returns `undefined` if the device has no seed. */
  draw(purpose: Purpose, userId: number): string | undefined {
    if (this.#history === null) return this.#source?.nextHex();
    return this.#source?.hexOf(`${purpose} of ${this.#history.nameOf(userId)}`);
  }

  noteRemoval(userId: number): void {
    this.#history?.noteRemoval(userId);
  }

  noteReset(): void {
    this.#history?.noteReset();
  }

  save(): Pick<SettingsState, 'random' | 'stableIds'> {
    return { random: this.#source?.save() ?? null, stableIds: this.#history?.save() ?? null };
  }
}
