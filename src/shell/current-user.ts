// The user in the foreground. The model does not switch users, so it is the one with whom the device starts.
import type { Device } from '../device/device.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { isHeadless } from '../users/records.js';
import { refuseUnmodelled } from './result.js';

/** `undefined` on a headless device with no main user, where the product chooses whom to start. */
export function currentUserIfKnown({ users }: Device): number | undefined {
  return isHeadless(users.get(SYSTEM_USER_ID)) ? users.mainUser()?.id : SYSTEM_USER_ID;
}

export function currentUserOf(device: Device): number {
  const userId = currentUserIfKnown(device);
  if (userId !== undefined) return userId;
  refuseUnmodelled('the current user of a headless device that has no main user', 'Name a user with `--user N`');
}
