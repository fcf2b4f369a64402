// Models the id table of pm.Settings (AppIdSettingMap from API 33).
import { AndroidError } from '../core/android-error.js';
import type { Check } from '../core/check.js';
import { integer } from '../core/shape.js';
import { APP } from '../uid/ranges.js';
import type { PackageRules } from './rules.js';

export const checkAppId: Check<number> = integer(APP.first, APP.last);

/**
 * The owner of each app id. Android searches for an empty slot from `mFirstAvailableAppId`, and raises that value above
 * every id that it frees. Here the first available app id also moves past taken slots, so it is always the next id.
 */
export class AppIdTable<Owner> {
  readonly #owners = new Map<number, Owner>();
  #firstAvailableAppId = APP.first;
  /** One past the last slot. The table does not shrink until a reboot. */
  #end = APP.first;

  /** Up to API 32, once any id has been freed, every new id comes after the last slot. */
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

  /** The id that a new owner would get. It is not taken until `set`. */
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

  /** No id below `appId` is given out from here on. Like Android's method of this name, it never lowers the value. */
  setFirstAvailableAppId(appId: number): void {
    this.#firstAvailableAppId = Math.max(this.#firstAvailableAppId, appId);
    this.#skipTakenAppIds();
  }

  /** Every new id comes after the last slot from here on. */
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
