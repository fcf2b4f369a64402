import type { UserType } from '../core/vocabulary.js';
import { type UserRecord, profileParentOf, countedStatusOf } from './records.js';
import type { CountedStatus } from './user-types.js';

/**
 * The users of a device. The table keeps counts by status and type, so that checking a limit needs no loop over users.
 */
export class UserTable {
  readonly #users = new Map<number, UserRecord>();
  readonly #counts = new Map<CountedStatus, Map<UserType, number>>();
  /** The profiles of each user, keyed by the parent's id. */
  readonly #profiles = new Map<number, Set<UserRecord>>();

  constructor(users: readonly UserRecord[]) {
    for (const user of users) this.put(user);
  }

  /** Counts the users who have one of the `statuses`. With `type`, counts only users of that type. */
  count(statuses: readonly CountedStatus[], type?: UserType): number {
    let sum = 0;
    for (const status of statuses) {
      const byType = this.#counts.get(status);
      if (byType === undefined) continue;
      if (type === undefined) {
        for (const count of byType.values()) sum += count;
      } else {
        sum += byType.get(type) ?? 0;
      }
    }
    return sum;
  }

  /** Returns the profiles of a user, sorted by id. */
  profilesOf(parentId: number): UserRecord[] {
    const profiles = this.#profiles.get(parentId) ?? [];
    return [...profiles].sort((a, b) => a.id - b.id);
  }

  has(userId: number): boolean {
    return this.#users.has(userId);
  }

  get(userId: number): UserRecord | undefined {
    return this.#users.get(userId);
  }

  /** Returns all users, sorted by id. */
  all(): UserRecord[] {
    return [...this.#users.values()].sort((a, b) => a.id - b.id);
  }

  put(user: UserRecord): void {
    this.delete(user.id);
    this.#users.set(user.id, user);
    this.#addToCount(user, 1);

    const parentId = profileParentOf(user);
    if (parentId === undefined) return;
    const profiles = this.#profiles.get(parentId) ?? new Set<UserRecord>();
    profiles.add(user);
    this.#profiles.set(parentId, profiles);
  }

  delete(userId: number): void {
    const user = this.#users.get(userId);
    if (user === undefined) return;
    this.#users.delete(userId);
    this.#addToCount(user, -1);
    if (user.parentId !== null) this.#profiles.get(user.parentId)?.delete(user);
  }

  #addToCount(user: UserRecord, step: number): void {
    const { type } = user;
    const status = countedStatusOf(user);
    const byType = this.#counts.get(status) ?? new Map<UserType, number>();
    const count = byType.get(type) ?? 0;
    byType.set(type, count + step);
    this.#counts.set(status, byType);
  }
}
