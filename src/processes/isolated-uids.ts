// Models IsolatedUidRange of ProcessList.
import { AndroidError } from '../core/android-error.js';
import { uidFor } from '../uid/arithmetic.js';
import { ISOLATED } from '../uid/ranges.js';

/**
 * Allocates the next free isolated uid. `cursor` is the app id to try first, from 99000 to 99999, and all users share
 * it. The result includes the cursor for the next call. The cursor only moves forward, so a freed uid is reused only
 * after the cursor has wrapped around.
 */
export function takeIsolatedUid(
  cursor: number,
  userId: number,
  inUse: { has(uid: number): boolean },
): { readonly uid: number; readonly cursor: number } {
  let appId = cursor;
  do {
    const uid = uidFor(userId, appId);
    appId = appId === ISOLATED.last ? ISOLATED.first : appId + 1;
    if (!inUse.has(uid)) return { uid, cursor: appId };
  } while (appId !== cursor);
  throw new AndroidError('NO_ISOLATED_UID_AVAILABLE', `all 1000 isolated uids of user ${userId} are in use`);
}
