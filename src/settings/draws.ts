// Where a device's user keys and legacy ids come from.
import { RandomSource } from '../core/random.js';
import type { SettingsState, StableIdsState } from './records.js';

/** What a draw is for. With `stableIds` the text `<purpose> of <user>` is what is hashed, so it must not change. */
export type Purpose = 'user key' | 'legacy id';

/** Tells apart the users who have had the same id: by the factory resets so far, and by its removals since the last of them. */
class UserHistory {
  #resets: number;
  readonly #removals: Map<number, number>;

  constructor({ resets, removals }: StableIdsState) {
    this.#resets = resets;
    this.#removals = new Map(removals.map(({ userId, count }) => [userId, count]));
  }

  /** A text that no other user of the device has had, or will have. Stable ids depend on it, so it must not change. */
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

/** Gives the next value of the seed or, with `stableIds`, the one that belongs to the user. */
export class Draws {
  readonly #source: RandomSource | null;
  readonly #history: UserHistory | null;

  constructor({ random, stableIds }: SettingsState) {
    this.#source = random === null ? null : new RandomSource(random);
    this.#history = stableIds === null ? null : new UserHistory(stableIds);
  }

  /** False on a device that was loaded without a seed, and so must not make values up. */
  get hasSeed(): boolean {
    return this.#source !== null;
  }

  /** 64 lower-case hex digits, or `undefined` without a seed. */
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
