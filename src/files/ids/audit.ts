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
  /** The SSAID computed from the user's key and the app's certificate. Absent if either of those is not known. */
  readonly expected?: string;
  /**
   * The result of the check:
   * - `derived`: the stored value is computed from the user's key, with the app's certificate or with an earlier
   *   certificate of the app or its shared user.
   * - `legacy`: the stored value is the user's legacy id, carried over from before API 26. Android also stores the
   *   legacy id for the apps of a user who was created during the first boot after any system update.
   * - `mismatch`: the stored value is neither derived nor the legacy id, so it may have been altered. There are also
   *   harmless causes: the value was restored from a backup, an update dropped the certificate that it was computed
   *   from, the member of a shared user that first read it was uninstalled, or it is a legacy id that was not loaded.
   * - `unverifiable`: the user's key is not known, no package has the row's uid, or the app's certificate is not known.
   */
  readonly status: 'derived' | 'legacy' | 'mismatch' | 'unverifiable';
}

function statusOf(stored: string, expected: string | undefined, legacyId: string | undefined): SsaidAudit['status'] {
  if (stored === expected) return 'derived';
  if (stored === legacyId) return 'legacy';
  return expected === undefined ? 'unverifiable' : 'mismatch';
}

/**
 * Checks one row of a user's SSAID table. Returns `undefined` if the row holds no app's SSAID, or if the device is a
 * loaded one and the model generated the row.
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
