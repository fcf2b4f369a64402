// Parses names such as `u0a71i4`. ProcessRecord.toShortString prints them for a process that has its own uid instead of
// its app's, such as an isolated process.
import { APP, APP_ZYGOTE, ISOLATED, PCC, PER_USER_RANGE, SDK_SANDBOX, inAnyRange, inRange } from '../uid/ranges.js';

export interface NamedProcess {
  readonly uid: number;
  /** The uid of the app that the process belongs to, if the name includes it. */
  readonly ownerUid?: number;
}

/**
 * Matches a name in three parts. In `u0a71i4`, they are the user (`u0`), the app (`a71`) and the process's own id
 * (`i4`). Other examples are `u10s1000i4`, `u0a71i-9000`, `u0a71ai3` and `u0a71p71`.
 */
const PROCESS_NAME = /^u(\d+)([as])(\d{1,4})(i|ai|p)(-?\d+)$/;

/** Converts the last part of the name, such as `i4` in `u0a71i4`, to the app id that the process runs under. */
function ownAppId(letters: string | undefined, offset: number): number | undefined {
  if (letters === 'p') {
    const appId = PCC.first + offset;
    return inRange(PCC, appId) ? appId : undefined;
  }
  if (letters === 'ai') {
    const appId = APP_ZYGOTE.first + offset;
    return inAnyRange([APP_ZYGOTE, ISOLATED], appId) ? appId : undefined;
  }
  // The number after `i` counts from 99000, the first isolated id: `i4` is 99004 and `i-9000` is 90000. A negative
  // number means a process from an app zygote, or an SDK sandbox. Both have ids below 99000.
  const appId = ISOLATED.first + offset;
  return inAnyRange([SDK_SANDBOX, APP_ZYGOTE, ISOLATED], appId) ? appId : undefined;
}

export function parseProcessName(name: string): NamedProcess | undefined {
  const match = PROCESS_NAME.exec(name);
  if (match === null) return undefined;
  const [, user, appLetter, appNumber, ownLetters, ownNumber] = match;

  const appId = ownAppId(ownLetters, Number(ownNumber));
  if (appId === undefined) return undefined;
  const firstUidOfUser = Number(user) * PER_USER_RANGE;
  const uid = firstUidOfUser + appId;
  // An SDK sandbox gets no `ownerUid`, because its name does not say which app it works for. In `u0a71i-78894`, the
  // `a71` identifies the package that hosts all sandboxes.
  if (inRange(SDK_SANDBOX, appId)) return { uid };

  const ownerAppId = appLetter === 'a' ? APP.first + Number(appNumber) : Number(appNumber);
  return { uid, ownerUid: firstUidOfUser + ownerAppId };
}
