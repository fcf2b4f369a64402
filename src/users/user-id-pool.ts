// Models getNextAvailableId and mRemovingUserIds of UserManagerService, for the length of one boot.
import { AndroidError } from '../core/android-error.js';
import { MIN_SECONDARY_USER_ID } from '../uid/ranges.js';
import type { UserRules } from './rules.js';

/** The id of a removed user, which is not given out again yet. */
export interface Reservation {
  readonly userId: number;
  /** It counts only on the releases that have a timer. */
  readonly elapsedMs: number;
}

/** How many of the latest removals stay reserved when the ids run out. */
const RECENT_REMOVALS = 100;

export class UserIdPool {
  readonly #rules: UserRules;
  readonly #users: { has(userId: number): boolean };
  /** Each reserved id with the time of its removal, oldest first. */
  readonly #reserved = new Map<number, number>();
  #now = 0;
  /** Every id below this is in use, reserved, or in `#returned`. It spares Android's scan from 10. */
  #frontier = MIN_SECONDARY_USER_ID;
  /** The ids below the frontier that are free again. Highest first, so that the next id is the last. */
  readonly #returned: number[] = [];

  constructor(rules: UserRules, users: { has(userId: number): boolean }, reservations: readonly Reservation[] = []) {
    this.#rules = rules;
    this.#users = users;
    // The clock starts at 0, so these removals lie before its start.
    for (const { userId, elapsedMs } of reservations) this.#reserved.set(userId, -elapsedMs);
  }

  /** The lowest id that is neither in use nor reserved. */
  take(): number {
    const userId = this.#takeFree() ?? this.#takeAfterRecycling();
    if (userId !== undefined) return userId;
    const { lastUserId } = this.#rules;
    throw new AndroidError('NO_USER_ID_AVAILABLE', `every user id up to ${lastUserId} is in use or reserved`);
  }

  /** An id out of turn, as vendors give them to their own profiles. */
  takeChosen(userId: number): number {
    if (this.#users.has(userId)) throw new AndroidError('USER_ID_TAKEN', `there is a user ${userId} already`);
    if (this.#reserved.has(userId)) {
      throw new AndroidError('USER_ID_TAKEN', `user ${userId} was removed in this boot, and its id is still held back`);
    }
    const index = this.#returned.indexOf(userId);
    if (index >= 0) this.#returned.splice(index, 1);
    return userId;
  }

  reserve(userId: number): void {
    this.#reserved.set(userId, this.#now);
  }

  advanceTime(ms: number): void {
    const { reservationMs } = this.#rules;
    if (reservationMs === Infinity) return;
    // A longer step ends the same reservations, and would only cost the clock its precision.
    this.#now += Math.min(ms, reservationMs);
    this.#endOldestWhile((removedAt) => this.#now - removedAt >= reservationMs);
  }

  save(): Reservation[] {
    return [...this.#reserved].map(([userId, removedAt]) => ({ userId, elapsedMs: this.#now - removedAt }));
  }

  #takeFree(): number | undefined {
    if (this.#returned.length > 0) return this.#returned.pop();
    while (this.#users.has(this.#frontier) || this.#reserved.has(this.#frontier)) this.#frontier++;
    if (this.#frontier > this.#rules.lastUserId) return undefined;

    const userId = this.#frontier;
    this.#frontier++;
    return userId;
  }

  /** Ends all but the latest reservations, and takes an id that this frees. */
  #takeAfterRecycling(): number | undefined {
    if (!this.#rules.recyclesIds) return undefined;
    // An upgraded device can have reserved ids above the last one of its new release. If only such ids would be freed,
    // the call is going to be refused, and a refused call must change nothing.
    const allButLatest = [...this.#reserved.keys()].slice(0, -RECENT_REMOVALS);
    if (!allButLatest.some((userId) => this.#isAssignable(userId))) return undefined;
    this.#endOldestWhile(() => this.#reserved.size > RECENT_REMOVALS);
    return this.#takeFree();
  }

  #isAssignable(userId: number): boolean {
    return userId >= MIN_SECONDARY_USER_ID && userId <= this.#rules.lastUserId;
  }

  #endOldestWhile(isOver: (removedAt: number) => boolean): void {
    const before = this.#returned.length;
    for (const [userId, removedAt] of this.#reserved) {
      if (!isOver(removedAt)) break;
      this.#reserved.delete(userId);
      if (userId < this.#frontier && this.#isAssignable(userId)) this.#returned.push(userId);
    }
    if (this.#returned.length > before) this.#returned.sort((a, b) => b - a);
  }
}
