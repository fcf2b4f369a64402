// Models writePackageListLPr of pm.Settings.
import { refuseValue } from '../../core/check.js';
import { type Device, viewOf } from '../../device/device.js';
import type { Apk, PackageView } from '../../packages/records.js';
import { dataDirOf } from '../../processes/data-dir.js';
import { permissionGids } from '../../processes/gids.js';
import { processRules } from '../../processes/rules.js';
import { APP, SYSTEM_USER_ID } from '../../uid/ranges.js';
import { fileRules } from '../rules.js';
import { fitsOneColumn } from './packages-list.js';

/** The columns that the members of a shared user have in common. */
interface UidColumns {
  readonly targetSdk: number;
  readonly gids: string;
}

function uidColumns(apks: readonly Apk[], userCount: number, apiLevel: number): UidColumns {
  const repeats = fileRules(apiLevel).listsGidsOfEachUser ? userCount : 1;
  const gids = permissionGids(apks, processRules(apiLevel)).join(',');
  return {
    targetSdk: apks.reduce((lowest, { targetSdk }) => Math.min(lowest, targetSdk ?? apiLevel), Infinity),
    gids: gids === '' ? 'none' : Array<string>(repeats).fill(gids).join(','),
  };
}

function formatRow(
  { packageName, appId, system, factoryApk }: PackageView,
  { targetSdk, gids }: UidColumns,
  apiLevel: number,
): string {
  if (!fitsOneColumn(packageName)) refuseValue('packageName', 'a name that fits one column', packageName);
  const rules = fileRules(apiLevel);
  const dataDir = dataDirOf(packageName, SYSTEM_USER_ID, processRules(apiLevel));
  const columns = [
    packageName,
    appId,
    0, // debuggable
    rules.listsCanonicalDataDir ? dataDir.replace('/data/user/0/', '/data/data/') : dataDir,
    (appId < APP.first ? 'platform' : 'default') + (rules.listsTargetSdk ? `:targetSdkVersion=${targetSdk}` : ''),
    gids,
    0, // profileable by the shell
    1, // version code
    1, // profileable
    system && factoryApk === null ? '@system' : '@null',
  ];
  return `${columns.slice(0, rules.packagesListColumns).join(' ')}\n`;
}

/**
 * A device's `packages.list`, with the columns of its release. Those that do not bear on identity hold fixed values.
 * @throws RangeError if a loaded device has a package name with white space in it.
 */
export function formatPackagesList(device: Device): string {
  const { apiLevel, settings, packages } = viewOf(device);
  const loaded = packages().filter(({ status }) => status === 'loaded');
  const apks = new Map<number, Apk[]>(loaded.map(({ appId }) => [appId, []]));
  for (const { appId, apk } of loaded) apks.get(appId)?.push(apk);
  const columns = new Map<number, UidColumns>();
  const rows = loaded.map((record) => {
    const shared = columns.get(record.appId) ?? uidColumns(apks.get(record.appId) ?? [], settings.size, apiLevel);
    columns.set(record.appId, shared);
    return formatRow(record, shared, apiLevel);
  });
  return rows.join('');
}
