import { type AllocatorOptions, checkAllocatorOptions } from '../core/allocator-options.js';
import { checkInt32, refuseValue } from '../core/check.js';
import { APP } from '../uid/ranges.js';
import { AppIdTable, checkAppId } from './app-id-table.js';
import { type PackageRules, packageRules } from './rules.js';

/**
 * Gives out app ids as a device does within one boot. For a reboot, make a new one with the ids that are in use.
 * `used` may hold the system's ids, such as 1000, which have no effect.
 * @example new AppIdAllocator({ used: [10000, 10002] }).allocate() // 10001
 */
export class AppIdAllocator {
  readonly #rules: PackageRules;
  readonly #table = new AppIdTable<true>();

  /** Starts as a device that has just booted. */
  constructor(options?: AllocatorOptions) {
    const { apiLevel, used } = checkAllocatorOptions(options, APP.last);
    this.#rules = packageRules(apiLevel);
    for (const appId of used) this.#table.set(appId, true);
  }

  /**
   * Takes the id that the next new app would get.
   * @throws AndroidError if none is left.
   */
  allocate(): number {
    const appId = this.#table.next();
    this.#table.set(appId, true);
    return appId;
  }

  /**
   * Frees an id. Neither it nor any below it is given out again; up to API 32, no gap at all is filled from then on.
   * @throws RangeError for an id that is not in use.
   */
  release(appId: number): void {
    checkAppId(appId, 'appId');
    if (!this.has(appId)) refuseValue('appId', 'one that is in use', appId);
    this.#table.release(appId, this.#rules);
  }

  /** Whether the id is in use. */
  has(appId: number): boolean {
    return this.#table.get(checkInt32(appId, 'appId')) !== undefined;
  }
}
