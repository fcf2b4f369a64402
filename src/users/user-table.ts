import type { UserRecord } from './records.js';
import type { UserType } from './user-types.js';

function kindOf(type: UserType, parentId: number | null): string {
  return `${type} ${parentId}`;
}

/** The users of a device, with running counts so that a limit is checked without a scan. */
export class UserTable {
  readonly #users = new Map<number, UserRecord>();
  readonly #activeByKind = new Map<string, number>();
  #active = 0;

  constructor(users: readonly UserRecord[]) {
    for (const user of users) this.put(user);
  }

  get activeCount(): number {
    return this.#active;
  }

  activeCountOf(type: UserType, parentId: number | null): number {
    return this.#activeByKind.get(kindOf(type, parentId)) ?? 0;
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
    this.#count(this.#users.get(user.id), -1);
    this.#users.set(user.id, user);
    this.#count(user, 1);
  }

  delete(userId: number): void {
    this.#count(this.#users.get(userId), -1);
    this.#users.delete(userId);
  }

  #count(user: UserRecord | undefined, step: number): void {
    if (user?.status !== 'active') return;
    this.#active += step;
    this.#activeByKind.set(kindOf(user.type, user.parentId), this.activeCountOf(user.type, user.parentId) + step);
  }
}
