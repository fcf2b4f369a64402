import { AndroidError } from '../core/android-error.js';
import { checkAllocatorOptions, type AllocatorOptions } from '../core/allocator-options.js';
import { INT32_MAX, checkId, checkInt32, checkMilliseconds } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { userRules } from './rules.js';
import { UserIdPool } from './user-id-pool.js';

/**
 * Gives out user ids as a device does within one boot, with no limit on the number of users. User 0 is always there.
 * For a reboot, make a new one with the ids that are in use.
 * @example new UserIdAllocator({ used: [0, 10, 12] }).allocate() // 11
 */
export class UserIdAllocator {
  readonly #used: Set<number>;
  readonly #pool: UserIdPool;

  /** Starts as a device that has just booted. */
  constructor(options?: AllocatorOptions) {
    const { apiLevel, used } = checkAllocatorOptions(options, INT32_MAX);
    this.#used = new Set([SYSTEM_USER_ID, ...used]);
    this.#pool = new UserIdPool(userRules(apiLevel), this.#used);
  }

  /**
   * Takes the lowest id from 10 that is neither in use nor held back since its release.
   * @throws AndroidError if there is none.
   */
  allocate(): number {
    const userId = this.#pool.take();
    this.#used.add(userId);
    return userId;
  }

  /**
   * Frees an id. It is held back for a minute up to API 21, for the rest of the boot on API 22 to 25, and from 26
   * until the ids run out.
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

  /** Whether the id is in use. One that is only held back is not. */
  has(userId: number): boolean {
    return this.#used.has(checkInt32(userId, 'userId'));
  }

  /** Lets whole milliseconds pass. */
  advanceTime(ms: number): void {
    this.#pool.advanceTime(checkMilliseconds(ms));
  }
}
