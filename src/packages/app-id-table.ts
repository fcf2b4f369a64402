// Models the id table of pm.Settings (AppIdSettingMap from API 33).
import { AndroidError } from '../core/android-error.js';
import type { Check } from '../core/check.js';
import { integer } from '../core/shape.js';
import { APP } from '../uid/ranges.js';
import type { PackageRules } from './rules.js';

export const checkAppId: Check<number> = integer(APP.first, APP.last);

/**
 * Who owns which app id. Android searches for the first empty slot from an id called the floor. Freeing an id lifts the
 * floor above it, so the floor here simply moves on past taken slots and is always the next id.
 */
export class AppIdTable<Owner> {
  readonly #owners = new Map<number, Owner>();
  #floor = APP.first;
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

  get floor(): number {
    return this.#floor;
  }

  get(appId: number): Owner | undefined {
    return this.#owners.get(appId);
  }

  /** The id that a new owner would get. It is not taken until `set`. */
  next(): number {
    if (this.#floor <= APP.last) return this.#floor;
    throw new AndroidError(
      'INSTALL_FAILED_INSUFFICIENT_STORAGE',
      'no app id is left; freed ids return only at a reboot',
    );
  }

  set(appId: number, owner: Owner): void {
    this.#owners.set(appId, owner);
    this.#end = Math.max(this.#end, appId + 1);
    this.#moveFloorToFreeSlot();
  }

  release(appId: number, rules: PackageRules): void {
    this.#owners.delete(appId);
    if (appId < APP.first) return;
    if (rules.freeingStopsGapFilling) this.stopFillingGaps();
    this.raiseFloor(appId + 1);
  }

  /** No id below `floor` is given out from here on. */
  raiseFloor(floor: number): void {
    this.#floor = Math.max(this.#floor, floor);
    this.#moveFloorToFreeSlot();
  }

  /** Every new id comes after the last slot from here on. */
  stopFillingGaps(): void {
    this.#onlyAppends = true;
    this.#moveFloorToFreeSlot();
  }

  #moveFloorToFreeSlot(): void {
    if (this.#onlyAppends) this.#floor = Math.max(this.#floor, this.#end);
    while (this.#owners.has(this.#floor)) this.#floor++;
    this.#end = Math.max(this.#end, this.#floor);
  }
}
