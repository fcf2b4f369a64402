// What a device really knows about its ANDROID_IDs. On a loaded device that leaves out whatever the model made up.
import { isPlaceholder } from '../../core/certificate.js';
import type { DeviceView } from '../../device/view.js';
import { reportedSignatures } from '../../packages/signing.js';
import { ANDROID_ID, type Row, USER_KEY, type UserTables } from '../../settings/records.js';
import { isUserKey, ssaidOf } from '../../settings/ssaid.js';

/** For each app id, the signers that could have made its row, by package. */
type Signers = ReadonlyMap<number, ReadonlyMap<string, readonly string[]>>;

export interface UserEvidence {
  readonly userId: number;
  readonly ssaid: UserTables['ssaid'];
  readonly legacyId: string | undefined;
  isReal(row: Row): boolean;
  /** The SSAID that a package gets, if the key and its certificate are known. */
  compute(appId: number, packageName: string): string | undefined;
  /** What a row should hold. A shared user's is its first caller's, and if that one has gone, any member may explain it. */
  explain(appId: number, row: Row): string | undefined;
}

function signersOf({ packages, isLoaded }: DeviceView): Signers {
  const signers = new Map<number, Map<string, readonly string[]>>();
  for (const { packageName, appId, apk } of packages()) {
    const signatures = reportedSignatures(apk.signing);
    const isMadeUp = isLoaded && apk.hasManifest && signatures.some(isPlaceholder);
    if (signatures.length === 0 || isMadeUp) continue;
    signers.set(appId, (signers.get(appId) ?? new Map<string, readonly string[]>()).set(packageName, signatures));
  }
  return signers;
}

export function evidenceOf(view: DeviceView): UserEvidence[] {
  const signers = signersOf(view);
  const isReal = (row: Row): boolean => row.loaded || !view.isLoaded;
  const realValue = (row: Row | undefined): string | undefined =>
    row !== undefined && isReal(row) ? (row.value ?? undefined) : undefined;

  return [...view.settings].map(([userId, { secure, ssaid }]) => {
    const key = realValue(ssaid.get(USER_KEY)) ?? '';
    const hasKey = isUserKey(key);
    const compute = (appId: number, packageName: string): string | undefined => {
      const signatures = hasKey ? signers.get(appId)?.get(packageName) : undefined;
      return signatures && ssaidOf(key, signatures, view.apiLevel);
    };
    const explain = (appId: number, { packageName, value }: Row): string | undefined => {
      const members = signers.get(appId);
      const callers = members?.has(packageName) === true ? [packageName] : [...(members?.keys() ?? [])];
      const values = callers.map((caller) => compute(appId, caller));
      return values.find((each) => each === value) ?? values[0];
    };
    return { userId, ssaid, legacyId: realValue(secure.get(ANDROID_ID)), isReal, compute, explain };
  });
}
