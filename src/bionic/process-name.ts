// Reads what ProcessRecord.toShortString prints for a process that does not run under its app's uid.
import { APP, APP_ZYGOTE, ISOLATED, PCC, PER_USER_RANGE, SDK_SANDBOX, inAnyRange, inRange } from '../uid/ranges.js';

export interface NamedProcess {
  readonly uid: number;
  /** The uid of the app that the process works for, if the name states it. */
  readonly ownerUid?: number;
}

/** The user, the app and then the process's own id: `u0a71i4`, `u10s1000i4`, `u0a71i-9000`, `u0a71ai3` or `u0a71p71`. */
const PROCESS_NAME = /^u(\d+)([as])(\d{1,4})(i|ai|p)(-?\d+)$/;

/** The letters and the number that end the name, as an app id. */
function ownAppId(letters: string | undefined, offset: number): number | undefined {
  if (letters === 'p') {
    const appId = PCC.first + offset;
    return inRange(PCC, appId) ? appId : undefined;
  }
  if (letters === 'ai') {
    const appId = APP_ZYGOTE.first + offset;
    return inAnyRange([APP_ZYGOTE, ISOLATED], appId) ? appId : undefined;
  }
  // Every other id is counted from the first isolated one, so an app zygote's child and a sandbox have a negative number.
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
  // A sandbox's name states the package that hosts all sandboxes, and not the app that it works for.
  if (inRange(SDK_SANDBOX, appId)) return { uid };

  const ownerAppId = appLetter === 'a' ? APP.first + Number(appNumber) : Number(appNumber);
  return { uid, ownerUid: firstUidOfUser + ownerAppId };
}
