import { type Device, viewOf } from '../../device/device.js';
import { type Row, uidInRowName } from '../../settings/records.js';
import { appIdIn } from '../../uid/arithmetic.js';
import { type UserEvidence, evidenceOf } from './evidence.js';

/** The result of checking one stored SSAID against the value that is computed for it. */
export interface SsaidAudit {
  readonly userId: number;
  readonly uid: number;
  /** The package that the row names. */
  readonly packageName: string;
  readonly stored: string;
  /**
   * The SSAID that the row should hold. It is computed from the user's key and the first of these that exists:
   * 1. A certificate that gives the stored value. It may be a current or earlier certificate of any app with this uid.
   * 2. The certificate of the app that the row names, if that app still has this uid.
   * 3. The certificate of another app with this uid, as when the named app has left its shared user.
   *
   * Absent if the user's key is not known, or if no package with this uid has a known certificate.
   */
  readonly expected?: string;
  /**
   * The result of the check:
   * - `derived`: `stored` equals `expected`.
   * - `legacy`: `stored` is the user's legacy id, usually carried over from before API 26. Android also stores the
   *   legacy id if the user was created during the first boot after any system update.
   * - `unverifiable`: `expected` is absent, so there is nothing to compare with.
   * - `mismatch`: none of the above, so the value may have been altered.
   *
   * A mismatch can also have a harmless cause:
   * - The value was restored from a backup.
   * - An update dropped the certificate from which the value was computed.
   * - The value was computed for another app of the same shared user, and that app has been uninstalled.
   * - The value is the user's legacy id, but the legacy id was not loaded.
   */
  readonly status: 'derived' | 'legacy' | 'mismatch' | 'unverifiable';
}

function statusOf(stored: string, expected: string | undefined, legacyId: string | undefined): SsaidAudit['status'] {
  if (stored === expected) return 'derived';
  if (stored === legacyId) return 'legacy';
  return expected === undefined ? 'unverifiable' : 'mismatch';
}

/**
 * Checks one row of a user's SSAID table. Returns `undefined` for a row that holds no app's SSAID, such as `userkey`.
 * On a loaded device, also returns `undefined` for a row that was generated after loading.
 */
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
 * Recomputes every SSAID that a device has stored, and reports whether each stored value matches. On a loaded device,
 * only the rows that came from the loaded files are checked. The device is not changed.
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
