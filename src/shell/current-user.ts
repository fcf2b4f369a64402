// Finds the current (foreground) user. The model does not switch users, so this is the user that the device boots into.
import type { Device } from '../device/device.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { isHeadless } from '../users/records.js';
import { refuseUnmodelled } from './result.js';

/**
 * Returns the current user: user 0, or on a headless device the main user. Returns `undefined` if a headless device has
 * no main user, because which user starts then depends on the product.
 */
export function currentUserIfKnown({ users }: Device): number | undefined {
  return isHeadless(users.get(SYSTEM_USER_ID)) ? users.mainUser()?.id : SYSTEM_USER_ID;
}

export function currentUserOf(device: Device): number {
  const userId = currentUserIfKnown(device);
  if (userId !== undefined) return userId;
  refuseUnmodelled(
    'the current user of a headless device that has no main user',
    'It models the current user from API 34, where such a device has a main user',
  );
}
