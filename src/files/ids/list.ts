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
  /** Absent where the source is `unknown`. */
  readonly value?: string;
  /**
   * - `stored`: the app has a row in the SSAID table. On a loaded device, that row is from its files.
   * - `computed`: it follows from the user's key and the app's certificate, and is what the app will read.
   * - `legacy`: the user's own id applies, as it does to the system, and to every app before API 26.
   * - `unknown`: the source lacks something, a seed made it up, or the user has no key yet, as on a new fake device. It
   *   is also unknown for a shared user with no row whose apps would get different values, as the first to read decides.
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

  // The model made this row, in an upgrade or at a read. It counts if real values explain it.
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

/** The apps of a shared user all get the value of the first to read it. Where theirs differ, that value is not known. */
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
 * The ANDROID_ID of every installed app, by user, with where each value comes from. Unlike `device.androidId`, it never
 * changes the device, throws for a missing value, or gives one that was made up for a loaded device.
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
