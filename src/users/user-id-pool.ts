// Models getNextAvailableId and mRemovingUserIds of UserManagerService, for the length of one boot.
import { AndroidError } from '../core/android-error.js';
import { MIN_SECONDARY_USER_ID } from '../uid/ranges.js';
import type { UserRules } from './rules.js';

/** The id of a removed user, which cannot be allocated again yet. */
export interface Reservation {
  readonly userId: number;
  /** The time since the user was removed. It matters only up to API 21, where a reservation expires after a minute. */
  readonly elapsedMs: number;
}

/** The number of most recently removed user ids that stay reserved when Android runs out of ids and frees the rest. */
const RECENT_REMOVALS = 100;

export class UserIdPool {
  readonly #rules: UserRules;
  readonly #users: { has(userId: number): boolean };
  /** Maps each reserved id to the time at which its user was removed, oldest first. */
  readonly #reserved = new Map<number, number>();
  #now = 0;
  /**
   * The id at which the search for a free id resumes. Every lower id is in use, reserved, or in `#returned`. Android
   * searches from 10 each time, which gives the same result more slowly.
   */
  #frontier = MIN_SECONDARY_USER_ID;
  /** The ids below `#frontier` that are free again. They are sorted highest first, so that `pop` returns the lowest. */
  readonly #returned: number[] = [];

  constructor(rules: UserRules, users: { has(userId: number): boolean }, reservations: readonly Reservation[] = []) {
    this.#rules = rules;
    this.#users = users;
    // The clock `#now` starts at 0, so removals restored from a snapshot get negative times.
    for (const { userId, elapsedMs } of reservations) this.#reserved.set(userId, -elapsedMs);
  }

  /** Allocates and returns the lowest id that is neither in use nor reserved. */
  take(): number {
    const userId = this.#takeFree() ?? this.#takeAfterRecycling();
    if (userId !== undefined) return userId;
    const { lastUserId } = this.#rules;
    throw new AndroidError('NO_USER_ID_AVAILABLE', `every user id up to ${lastUserId} is in use or reserved`);
  }

  /**
   * Allocates an id that the caller chose, as vendors do for their own profiles. Throws if it is in use or reserved.
   */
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
    // Advance by at most `reservationMs`. That already ends every reservation, and a huge step would make `#now` lose
    // precision.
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

  /** Ends all reservations except the most recent ones, and allocates one of the freed ids. */
  #takeAfterRecycling(): number | undefined {
    if (!this.#rules.recyclesIds) return undefined;
    // Check first that a usable id would be freed, because a failed call must change nothing. After an upgrade, a
    // reserved id can be unusable: it may be above the new release's `lastUserId`.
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
