import { type Device, viewOf } from '../../device/device.js';
import { type PackageView, isOnDeviceFor } from '../../packages/records.js';
import { readsSsaid } from '../../settings/rules.js';
import { uidFor } from '../../uid/arithmetic.js';
import { type UserEvidence, evidenceOf } from './evidence.js';

/** The ANDROID_ID of one app in one user. */
export interface AndroidIdRow {
  readonly userId: number;
  readonly uid: number;
  readonly packageName: string;
  /** The ANDROID_ID. Absent if `source` is `unknown`. */
  readonly value?: string;
  /**
   * Where the value comes from:
   * - `stored`: the app has a row in the SSAID table. On a loaded device, that row is from the loaded files.
   * - `computed`: the value is computed from the user's key and the app's certificate, and is what the app will read.
   * - `legacy`: the app reads the user's legacy id. The system always does, and before API 26 every app does.
   * - `unknown`: the value cannot be determined.
   *
   * A value is unknown in these cases:
   * - A key, certificate or legacy id that it needs was not loaded. One generated from the option `seed` does not
   *   count.
   * - The user has no key yet, as on a new fake device.
   * - A shared user has no row yet, and its apps would compute different values. The first app to read its ANDROID_ID
   *   will determine the value for all.
   */
  readonly source: 'stored' | 'computed' | 'legacy' | 'unknown';
}

/** Where an app's ANDROID_ID comes from, and its value if that is known. */
interface Finding {
  readonly source: AndroidIdRow['source'];
  readonly value: string | undefined;
}

function findAndroidId(user: UserEvidence, { appId, packageName }: PackageView, apiLevel: number): Finding {
  if (!readsSsaid(appId, apiLevel)) return { source: 'legacy', value: user.legacyId };

  const row = user.ssaid.get(String(uidFor(user.userId, appId)));
  if (row === undefined || row.value === null) return { source: 'computed', value: user.compute(appId, packageName) };
  if (user.isReal(row)) return { source: 'stored', value: row.value };

  // The model created this row after loading, during an upgrade or when the app read its id. Report the row's value
  // only if it can be derived from values that were loaded.
  if (row.value === user.legacyId) return { source: 'legacy', value: row.value };
  if (row.value === user.expectedValue(appId, row)) return { source: 'computed', value: row.value };
  return { source: 'unknown', value: undefined };
}

function androidIdRow(user: UserEvidence, app: PackageView, apiLevel: number): AndroidIdRow {
  const { userId } = user;
  const { packageName, appId } = app;
  const uid = uidFor(userId, appId);

  const { source, value } = findAndroidId(user, app, apiLevel);
  if (value === undefined) return { userId, uid, packageName, source: 'unknown' };
  return { userId, uid, packageName, value, source };
}

/**
 * Sets `source` to 'unknown' for the apps of a shared user whose computed values differ. All those apps get the value
 * of the first app to read its ANDROID_ID, and which app that will be is not known.
 */
function withOneValueForEachUid(rows: readonly AndroidIdRow[]): AndroidIdRow[] {
  const lastValueByUid = new Map(rows.map(({ uid, value }) => [uid, value]));
  const undecided = new Set<number>();
  for (const { uid, value } of rows) {
    if (value !== lastValueByUid.get(uid)) undecided.add(uid);
  }

  return rows.map((row) => {
    const { userId, uid, packageName } = row;
    return undecided.has(uid) ? { userId, uid, packageName, source: 'unknown' } : row;
  });
}

/**
 * Lists the ANDROID_ID of every installed app in every user, and says where each value comes from. Unlike
 * `device.androidId`, this function never changes the device and never throws for a missing value. On a loaded device,
 * it never returns a generated value.
 */
export function listAndroidIds(device: Device): readonly AndroidIdRow[] {
  const view = viewOf(device);
  const packages = view.packages();
  const users = evidenceOf(view).sort((a, b) => a.userId - b.userId);
  return users.flatMap((user) => {
    const installed = packages.filter((app) => isOnDeviceFor(app, user.userId));
    return withOneValueForEachUid(installed.map((app) => androidIdRow(user, app, view.apiLevel)));
  });
}
