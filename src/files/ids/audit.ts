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
   * - `derived`: the user's key gives it, with the app's certificate or an earlier one of the app or its shared user.
   * - `legacy`: it is the user's legacy id, carried over from before API 26. Android also gives that to the apps of a
   *   user who was made in the first boot after any system update.
   * - `mismatch`: it is neither. It may have been altered. It is also what a restore from a backup gives, or an update
   *   that dropped the certificate behind it, or a shared user's first reader that has gone, or a legacy id that is not known.
   * - `unverifiable`: the key is not known, no package has the row's uid, or its certificate is not known.
   */
  readonly status: 'derived' | 'legacy' | 'mismatch' | 'unverifiable';
}

function statusOf(stored: string, expected: string | undefined, legacyId: string | undefined): SsaidAudit['status'] {
  if (stored === expected) return 'derived';
  if (stored === legacyId) return 'legacy';
  return expected === undefined ? 'unverifiable' : 'mismatch';
}

/** `undefined` for a row that holds no app's SSAID, or that the model made up. */
function auditRow(user: UserEvidence, row: Row): SsaidAudit | undefined {
  const { userId, legacyId } = user;
  const { packageName, value: stored } = row;
  const uid = uidInRowName(row.name);
  if (uid === undefined || stored === null || !user.isReal(row)) return undefined;

  const expected = user.expectedValue(appIdIn(userId, uid), row);
  return {
    userId,
    uid,
    packageName,
    stored,
    ...(expected !== undefined && { expected }),
    status: statusOf(stored, expected, legacyId),
  };
}

/**
 * Recomputes every SSAID that a device has stored, and says which hold. On a loaded device it covers only the rows that
 * came from its files. It does not change the device.
 */
export function auditSsaids(device: Device): readonly SsaidAudit[] {
  const audits: SsaidAudit[] = [];
  for (const user of evidenceOf(viewOf(device))) {
    for (const row of user.ssaid.values()) {
      const audit = auditRow(user, row);
      if (audit !== undefined) audits.push(audit);
    }
  }
  return audits;
}
