import { type AllocatorOptions, checkAllocatorOptions } from '../core/allocator-options.js';
import { checkInt32, refuseValue } from '../core/check.js';
import { APP } from '../uid/ranges.js';
import { AppIdTable, checkAppId } from './app-id-table.js';
import { type PackageRules, packageRules } from './rules.js';

/**
 * Allocates app ids as a device does within one boot. To simulate a reboot, create a new allocator and pass the ids
 * that are in use as `used`. That list may include system ids, such as 1000, which have no effect.
 * @example new AppIdAllocator({ used: [10000, 10002] }).allocate() // 10001
 */
export class AppIdAllocator {
  readonly #rules: PackageRules;
  readonly #table = new AppIdTable<true>();

  /** Creates an allocator in the state of a device that has just booted. */
  constructor(options?: AllocatorOptions) {
    const { apiLevel, used } = checkAllocatorOptions(options, APP.last);
    this.#rules = packageRules(apiLevel);
    for (const appId of used) this.#table.set(appId, true);
  }

  /**
   * Allocates and returns the id that the next new app would get.
   * @throws AndroidError if no app id is left.
   */
  allocate(): number {
    const appId = this.#table.next();
    this.#table.set(appId, true);
    return appId;
  }

  /**
   * Frees an id. This allocator never returns that id, or any lower id, again. Up to API 32 it also stops filling gaps:
   * every later id is higher than all ids used so far.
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
