import { type Device, viewOf } from '../../device/device.js';
import type { PackageView } from '../../packages/records.js';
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
   * - `unknown`: something is missing, or was made up from a seed.
   */
  readonly source: 'stored' | 'computed' | 'legacy' | 'unknown';
}

type Finding = readonly [source: AndroidIdRow['source'], value: string | undefined];

function findSsaid(user: UserEvidence, { appId, packageName }: PackageView): Finding {
  const row = user.ssaid.get(String(uidFor(user.userId, appId)));
  if (row === undefined || row.value === null) return ['computed', user.compute(appId, packageName)];
  if (user.isReal(row)) return ['stored', row.value];
  // The model made this row, in an upgrade or at a read. It counts if real values explain it.
  if (row.value === user.legacyId) return ['legacy', row.value];
  return ['computed', user.explain(appId, row) === row.value ? row.value : undefined];
}

/**
 * The ANDROID_ID of every installed app, by user, with where each value comes from. Unlike `device.androidId`, it never
 * changes the device, throws for a missing value, or gives one that was made up for a loaded device.
 */
export function listAndroidIds(device: Device): readonly AndroidIdRow[] {
  const view = viewOf(device);
  const packages = view.packages();
  const users = evidenceOf(view).sort((a, b) => a.userId - b.userId);
  return users.flatMap((user) =>
    packages
      .filter(({ userIds }) => userIds.has(user.userId))
      .map((record): AndroidIdRow => {
        const { appId, packageName } = record;
        const [source, value]: Finding = readsSsaid(appId, view.apiLevel)
          ? findSsaid(user, record)
          : ['legacy', user.legacyId];
        const app = { userId: user.userId, uid: uidFor(user.userId, appId), packageName };
        return value === undefined ? { ...app, source: 'unknown' } : { ...app, value, source };
      }),
  );
}
