import { AndroidError } from '../core/android-error.js';
import { checkAllocatorOptions, type AllocatorOptions } from '../core/allocator-options.js';
import { INT32_MAX, checkId, checkInt32, checkMilliseconds } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { userRules } from './rules.js';
import { UserIdPool } from './user-id-pool.js';

/**
 * Allocates user ids as a device does within one boot, but with no limit on the number of users. User 0 always exists.
 * To simulate a reboot, create a new allocator and pass the ids that are in use as `used`.
 * @example new UserIdAllocator({ used: [0, 10, 12] }).allocate() // 11
 */
export class UserIdAllocator {
  readonly #used: Set<number>;
  readonly #pool: UserIdPool;

  /** Creates an allocator in the state of a device that has just booted. */
  constructor(options?: AllocatorOptions) {
    const { apiLevel, used } = checkAllocatorOptions(options, INT32_MAX);
    this.#used = new Set([SYSTEM_USER_ID, ...used]);
    this.#pool = new UserIdPool(userRules(apiLevel), this.#used);
  }

  /**
   * Allocates and returns the lowest id, starting at 10, that is neither in use nor still reserved after a `release`.
   * @throws AndroidError if no id is available.
   */
  allocate(): number {
    const userId = this.#pool.take();
    this.#used.add(userId);
    return userId;
  }

  /**
   * Frees an id. The id stays reserved for a while, so `allocate` skips it:
   * - up to API 21, for one minute
   * - on API 22 to 25, for the rest of the boot
   * - from API 26, until no other id is left. The 100 most recently freed ids stay reserved even then
   * @throws AndroidError for user 0, or an id that is not in use.
   */
  release(userId: number): void {
    checkId(userId, 'userId');
    if (userId === SYSTEM_USER_ID) {
      throw new AndroidError('REMOVE_RESULT_ERROR_SYSTEM_USER', 'user 0 cannot be removed');
    }
    if (!this.#used.has(userId)) throw new AndroidError('UNKNOWN_USER', `there is no user ${userId}`);
    this.#used.delete(userId);
    this.#pool.reserve(userId);
  }

  /** Whether the id is in use. An id that was released and is still reserved does not count. */
  has(userId: number): boolean {
    return this.#used.has(checkInt32(userId, 'userId'));
  }

  /**
   * Advances the simulated clock by a whole number of milliseconds. Up to API 21, a released id is free after a minute.
   */
  advanceTime(ms: number): void {
    this.#pool.advanceTime(checkMilliseconds(ms));
  }
}
