// Models the id table of pm.Settings (AppIdSettingMap from API 33).
import { AndroidError } from '../core/android-error.js';
import type { Check } from '../core/check.js';
import { integer } from '../core/shape.js';
import { APP } from '../uid/ranges.js';
import type { PackageRules } from './rules.js';

export const checkAppId: Check<number> = integer(APP.first, APP.last);

/**
 * Maps each app id to the package or shared user that has it, and chooses the next id to allocate.
 *
 * Android searches for a free id from `mFirstAvailableAppId` upward. Freeing an id, such as 10005, raises that starting
 * point to at least 10006. This class keeps the starting point in `#firstAvailableAppId`, and also moves it past ids
 * that are in use. It is therefore always the next id, and `next` needs no search.
 */
export class AppIdTable<Owner> {
  readonly #owners = new Map<number, Owner>();
  #firstAvailableAppId = APP.first;
  /**
   * One more than the highest app id that the table has held. Freeing an id does not lower it, because the table
   * shrinks only at a reboot.
   */
  #end = APP.first;

  /** Whether every new id comes after the table's last slot. Up to API 32 this is set as soon as any id is freed. */
  #onlyAppends = false;

  get onlyAppends(): boolean {
    return this.#onlyAppends;
  }

  get hasRoomAtEnd(): boolean {
    return this.#end <= APP.last;
  }

  get firstAvailableAppId(): number {
    return this.#firstAvailableAppId;
  }

  get(appId: number): Owner | undefined {
    return this.#owners.get(appId);
  }

  /** Returns the next app id to allocate. The id stays free until `set` is called with it. */
  next(): number {
    if (this.#firstAvailableAppId <= APP.last) return this.#firstAvailableAppId;
    throw new AndroidError(
      'INSTALL_FAILED_INSUFFICIENT_STORAGE',
      'no app id is left; freed ids return only at a reboot',
    );
  }

  set(appId: number, owner: Owner): void {
    this.#owners.set(appId, owner);
    this.#end = Math.max(this.#end, appId + 1);
    this.#skipTakenAppIds();
  }

  release(appId: number, rules: PackageRules): void {
    this.#owners.delete(appId);
    if (appId < APP.first) return;
    if (rules.freeingStopsGapFilling) this.stopFillingGaps();
    this.setFirstAvailableAppId(appId + 1);
  }

  /**
   * Raises the first available app id to `appId`, so that no lower id is allocated. Like Android's method of the same
   * name, this never lowers the value.
   */
  setFirstAvailableAppId(appId: number): void {
    this.#firstAvailableAppId = Math.max(this.#firstAvailableAppId, appId);
    this.#skipTakenAppIds();
  }

  /** Makes every later id come after the table's last slot, even if there are free ids below. */
  stopFillingGaps(): void {
    this.#onlyAppends = true;
    this.#skipTakenAppIds();
  }

  #skipTakenAppIds(): void {
    if (this.#onlyAppends) this.#firstAvailableAppId = Math.max(this.#firstAvailableAppId, this.#end);
    while (this.#owners.has(this.#firstAvailableAppId)) this.#firstAvailableAppId++;
    this.#end = Math.max(this.#end, this.#firstAvailableAppId);
  }
}
