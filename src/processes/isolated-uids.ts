// Models IsolatedUidRange of ProcessList.
import { AndroidError } from '../core/android-error.js';
import { uidFor } from '../uid/arithmetic.js';
import { ISOLATED } from '../uid/ranges.js';

/**
 * Allocates the next free isolated uid, and returns it with the new cursor. All users share one cursor. The cursor
 * advances on every attempt, so a freed uid is reused only after the cursor has wrapped around.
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
