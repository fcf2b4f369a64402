// The size limits of one load. A load keeps all its parsed inputs in memory at once, so these limits apply to the
// inputs together, in addition to the limits on each input.
import { FormatError } from '../input/format-error.js';
import { MAX_INPUT_BYTES, MAX_PARTS, checkCount, tooLarge } from '../input/limits.js';
import type { Inventory } from './inventory.js';

const MAX_ENTRIES = 300_000;
export const MAX_PACKAGES = 50_000;
const MAX_USERS = 25_000;

/** Counts the bytes and the entries (packages, users and settings) of a load. Throws a `FormatError` past a limit. */
export class LoadBudget {
  #bytes = 0;
  #entries = 0;

  spendBytes(input: string | Uint8Array): void {
    if (this.#bytes + input.length > MAX_INPUT_BYTES) {
      throw new FormatError(tooLarge('the input, all files together,', MAX_INPUT_BYTES));
    }
    this.#bytes += input.length;
  }

  spendEntries(count: number): void {
    checkCount(this.#entries + count, 'packages, users and settings, all files together,', MAX_ENTRIES);
    this.#entries += count;
  }
}

export function checkUserCount(count: number): void {
  checkCount(count, 'users', MAX_USERS);
}

export function checkDeviceSize({ packages, sharedUsers, users }: Inventory): void {
  checkCount(packages.length + sharedUsers.length, 'packages and shared users', MAX_PACKAGES);
  checkUserCount(users.length);
  checkCount(packages.length * users.length, 'pairs of a package and a user', MAX_PARTS);
}
