import { type UserRecord, profileParentOf } from './records.js';
import type { UserStatus, UserType } from './user-types.js';

/** The users of a device, with running counts so that a limit is checked without a scan. */
export class UserTable {
  readonly #users = new Map<number, UserRecord>();
  readonly #counts = new Map<UserStatus, Map<UserType, number>>();
  /** By the parent's id. */
  readonly #profiles = new Map<number, Set<UserRecord>>();

  constructor(users: readonly UserRecord[]) {
    for (const user of users) this.put(user);
  }

  /** How many users have one of the statuses and, if it is given, the type. */
  count(statuses: readonly UserStatus[], type?: UserType): number {
    let sum = 0;
    for (const status of statuses) {
      for (const [each, count] of this.#counts.get(status) ?? []) if (each === (type ?? each)) sum += count;
    }
    return sum;
  }

  /** By id. */
  profilesOf(parentId: number): UserRecord[] {
    return [...(this.#profiles.get(parentId) ?? [])].sort((a, b) => a.id - b.id);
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
    this.#count(user, 1);
    const parentId = profileParentOf(user);
    if (parentId === undefined) return;
    this.#profiles.set(parentId, (this.#profiles.get(parentId) ?? new Set<UserRecord>()).add(user));
  }

  delete(userId: number): void {
    const user = this.#users.get(userId);
    if (user === undefined) return;
    this.#users.delete(userId);
    this.#count(user, -1);
    if (user.parentId !== null) this.#profiles.get(user.parentId)?.delete(user);
  }

  #count({ status, type }: UserRecord, step: number): void {
    const byType = this.#counts.get(status) ?? new Map<UserType, number>();
    this.#counts.set(status, byType.set(type, (byType.get(type) ?? 0) + step));
  }
}
