import type { UserType } from '../core/vocabulary.js';
import { type UserRecord, profileParentOf, countedStatusOf } from './records.js';
import type { CountedStatus } from './user-types.js';

/** The users of a device, with running counts so that a limit is checked without a scan. */
export class UserTable {
  readonly #users = new Map<number, UserRecord>();
  readonly #counts = new Map<CountedStatus, Map<UserType, number>>();
  /** By the parent's id. */
  readonly #profiles = new Map<number, Set<UserRecord>>();

  constructor(users: readonly UserRecord[]) {
    for (const user of users) this.put(user);
  }

  /** How many users have one of the standings and, if it is given, the type. */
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

  /** By id. */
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

  /** By id. */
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
