// Models writePackageListLPr of pm.Settings.
import { refuseValue } from '../../core/check.js';
import { PLATFORM_PACKAGE } from '../../core/platform.js';
import { type Device, viewOf } from '../../device/device.js';
import type { PackageView } from '../../packages/records.js';
import { signerOf, traitsOf } from '../../packages/seinfo.js';
import { dataDirOf } from '../../processes/data-dir.js';
import { permissionGids } from '../../processes/gids.js';
import { processRules } from '../../processes/rules.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { fileRules } from '../rules.js';
import { fitsOneColumn } from './packages-list.js';

/** What the members of a shared user have in common: the end of the seinfo, and the gids. */
type UidColumns = readonly [traits: string, gids: string];

function formatTraits(members: readonly PackageView[], apiLevel: number): string {
  const { listsPrivilege, listsTargetSdk } = fileRules(apiLevel);
  const { privileges, targetSdks } = traitsOf(members, apiLevel);
  const target = listsTargetSdk ? `:targetSdkVersion=${targetSdks[0]}` : '';
  return listsPrivilege && privileges[0] ? `:privapp${target}` : target;
}

function uidColumns(members: readonly PackageView[], userCount: number, apiLevel: number): UidColumns {
  const apks = members.map(({ apk }) => apk);
  const gids = permissionGids(apks, processRules(apiLevel)).join(',');
  const repeats = fileRules(apiLevel).listsGidsOfEachUser ? userCount : 1;
  return [formatTraits(members, apiLevel), gids === '' ? 'none' : Array<string>(repeats).fill(gids).join(',')];
}

function formatRow(record: PackageView, signer: string, [traits, gids]: UidColumns, apiLevel: number): string {
  const { packageName, appId, system, factoryApk } = record;
  if (!fitsOneColumn(packageName)) refuseValue('packageName', 'a name that fits one column', packageName);
  const rules = fileRules(apiLevel);
  const dataDir = dataDirOf(packageName, SYSTEM_USER_ID, processRules(apiLevel));
  const columns = [
    packageName,
    appId,
    0, // debuggable
    rules.listsCanonicalDataDir ? dataDir.replace('/data/user/0/', '/data/data/') : dataDir,
    signer + (rules.listsTraitsOfUid ? traits : formatTraits([record], apiLevel)),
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
  const platform = loaded.find(({ packageName }) => packageName === PLATFORM_PACKAGE)?.apk.signing;
  const members = new Map<number, PackageView[]>(loaded.map(({ appId }) => [appId, []]));
  for (const record of loaded) members.get(record.appId)?.push(record);
  const columns = new Map<number, UidColumns>();
  const rows = loaded.map((record) => {
    const shared = columns.get(record.appId) ?? uidColumns(members.get(record.appId) ?? [], settings.size, apiLevel);
    columns.set(record.appId, shared);
    return formatRow(record, signerOf(record, platform) ?? 'default', shared, apiLevel);
  });
  return rows.join('');
}
