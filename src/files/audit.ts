import { type Device, viewOf } from '../device/device.js';
import type { PackageView } from '../packages/records.js';
import { isKnown, reportedSignatures } from '../packages/signing.js';
import { ANDROID_ID, USER_KEY, type UserTables, uidInRowName } from '../settings/records.js';
import { isUserKey, ssaidOf } from '../settings/ssaid.js';
import { appIdIn } from '../uid/arithmetic.js';

/** One stored SSAID, checked. */
export interface SsaidAudit {
  readonly userId: number;
  readonly uid: number;
  /** The package that the row names. */
  readonly packageName: string;
  readonly stored: string;
  /** What the user's key and the app's certificate give. Absent if either is not known. */
  readonly expected?: string;
  /**
   * - `derived`: it is the expected value.
   * - `legacy`: it is the user's legacy id, carried over from before API 26.
   * - `mismatch`: it is neither, so it was altered or restored, or the legacy id that would explain it is not known.
   * - `unverifiable`: the key, the package or its certificate is not known.
   */
  readonly status: 'derived' | 'legacy' | 'mismatch' | 'unverifiable';
}

/** For each app id, the signers that could have made its row, by package. */
type Signers = ReadonlyMap<number, ReadonlyMap<string, readonly string[]>>;

function signersOf(packages: readonly PackageView[]): Signers {
  const signers = new Map<number, Map<string, readonly string[]>>();
  for (const { packageName, appId, apk } of packages) {
    if (isKnown(apk.signing))
      signers.set(appId, (signers.get(appId) ?? new Map()).set(packageName, reportedSignatures(apk.signing)));
  }
  return signers;
}

function auditUser(userId: number, { secure, ssaid }: UserTables, signers: Signers, apiLevel: number): SsaidAudit[] {
  const key = ssaid.get(USER_KEY)?.value ?? '';
  const hasKey = isUserKey(key);
  const legacyId = secure.get(ANDROID_ID)?.value;
  return [...ssaid.values()].flatMap(({ name, value: stored, packageName }): SsaidAudit[] => {
    const uid = uidInRowName(name);
    if (uid === undefined || stored === null) return [];
    const members = hasKey ? signers.get(appIdIn(userId, uid)) : undefined;
    // A shared user's row is its first caller's, and stays when that one has gone. Then any member may explain it.
    const caller = members?.get(packageName);
    const candidates = caller === undefined ? [...(members?.values() ?? [])] : [caller];
    const values = candidates.map((certificates) => ssaidOf(key, certificates, apiLevel));
    const expected = values.includes(stored) ? stored : values[0];
    const row = { userId, uid, packageName, stored, ...(expected !== undefined && { expected }) };
    if (stored === expected) return [{ ...row, status: 'derived' }];
    if (stored === legacyId) return [{ ...row, status: 'legacy' }];
    return [{ ...row, status: expected === undefined ? 'unverifiable' : 'mismatch' }];
  });
}

/** Recomputes every SSAID that a device has stored, and says which hold. It does not change the device. */
export function auditSsaids(device: Device): readonly SsaidAudit[] {
  const { apiLevel, packages, settings } = viewOf(device);
  const signers = signersOf(packages());
  return [...settings].flatMap(([userId, tables]) => auditUser(userId, tables, signers, apiLevel));
}
