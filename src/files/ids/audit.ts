import { type Device, viewOf } from '../../device/device.js';
import { type Row, uidInRowName } from '../../settings/records.js';
import { appIdIn } from '../../uid/arithmetic.js';
import { type UserEvidence, evidenceOf } from './evidence.js';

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
   * - `legacy`: it is the user's legacy id, carried over from before API 26. Android also gives that to the apps of a
   *   user who was made in the first boot after any system update.
   * - `mismatch`: it is neither, so it was altered or restored, or the legacy id that would explain it is not known.
   * - `unverifiable`: the key, the package or its certificate is not known.
   */
  readonly status: 'derived' | 'legacy' | 'mismatch' | 'unverifiable';
}

function auditRow(user: UserEvidence, row: Row): SsaidAudit[] {
  const { userId, legacyId } = user;
  const { packageName, value: stored } = row;
  const uid = uidInRowName(row.name);
  if (uid === undefined || stored === null || !user.isReal(row)) return [];
  const expected = user.explain(appIdIn(userId, uid), row);
  const facts = { userId, uid, packageName, stored, ...(expected !== undefined && { expected }) };
  if (stored === expected) return [{ ...facts, status: 'derived' }];
  if (stored === legacyId) return [{ ...facts, status: 'legacy' }];
  return [{ ...facts, status: expected === undefined ? 'unverifiable' : 'mismatch' }];
}

/**
 * Recomputes every SSAID that a device has stored, and says which hold. On a loaded device it covers only the rows that
 * came from its files. It does not change the device.
 */
export function auditSsaids(device: Device): readonly SsaidAudit[] {
  return evidenceOf(viewOf(device)).flatMap((user) => [...user.ssaid.values()].flatMap((row) => auditRow(user, row)));
}
