// Models writePackageListLPr of pm.Settings.
import { refuseValue } from '../../core/check.js';
import { PLATFORM_PACKAGE } from '../../core/platform.js';
import { type Device, viewOf } from '../../device/device.js';
import { ACTIVE, type PackageView } from '../../packages/records.js';
import { signerOf, traitsOf } from '../../packages/seinfo.js';
import { dataDirOf } from '../../processes/data-dir.js';
import { permissionGids } from '../../processes/gids.js';
import { processRules } from '../../processes/rules.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { fileRules } from '../rules.js';
import { fitsOneColumn } from './packages-list.js';

/** What the packages of one app id have in common. */
interface UidColumns {
  /** The end of the seinfo, such as `:privapp:targetSdkVersion=34`. */
  readonly traits: string;
  readonly gids: string;
}

function formatTraits(members: readonly PackageView[], apiLevel: number): string {
  const { listsPrivilege, listsTargetSdk } = fileRules(apiLevel);
  // Where a loaded device leaves several values possible, the first is written.
  const { privileges, targetSdks } = traitsOf(members, apiLevel);
  const privilege = listsPrivilege && privileges[0] ? ':privapp' : '';
  const target = listsTargetSdk ? `:targetSdkVersion=${targetSdks[0]}` : '';
  return privilege + target;
}

function formatGids(members: readonly PackageView[], userCount: number, apiLevel: number): string {
  const apks = members.map(({ apk }) => apk);
  const gids = permissionGids(apks, processRules(apiLevel));
  if (gids.length === 0) return 'none';

  const gidsOfOneUser = gids.join(',');
  if (!fileRules(apiLevel).listsGidsOfEachUser) return gidsOfOneUser;
  return Array<string>(userCount).fill(gidsOfOneUser).join(',');
}

/** Returns a look-up by app id. It works the columns out once for each, since a shared user can have many members. */
function uidColumnsLookup(
  packages: readonly PackageView[],
  userCount: number,
  apiLevel: number,
): (appId: number) => UidColumns {
  const membersByAppId = new Map<number, PackageView[]>();
  for (const record of packages) {
    const members = membersByAppId.get(record.appId) ?? [];
    members.push(record);
    membersByAppId.set(record.appId, members);
  }

  const columnsByAppId = new Map<number, UidColumns>();
  return (appId) => {
    const known = columnsByAppId.get(appId);
    if (known !== undefined) return known;

    const members = membersByAppId.get(appId) ?? [];
    const columns = { traits: formatTraits(members, apiLevel), gids: formatGids(members, userCount, apiLevel) };
    columnsByAppId.set(appId, columns);
    return columns;
  };
}

function formatRow(record: PackageView, signer: string, ofUid: UidColumns, apiLevel: number): string {
  const { packageName, appId, system, factoryApk } = record;
  if (!fitsOneColumn(packageName)) refuseValue('packageName', 'a name that fits one column', packageName);

  const rules = fileRules(apiLevel);
  const dataDir = dataDirOf(packageName, SYSTEM_USER_ID, processRules(apiLevel));
  const listedDataDir = rules.listsCanonicalDataDir ? dataDir.replace('/data/user/0/', '/data/data/') : dataDir;
  const traits = rules.listsTraitsOfUid ? ofUid.traits : formatTraits([record], apiLevel);
  const seinfo = signer + traits;
  const installer = system && factoryApk === null ? '@system' : '@null';

  const columns = [
    packageName,
    appId,
    0, // debuggable
    listedDataDir,
    seinfo,
    ofUid.gids,
    0, // profileable by the shell
    1, // version code
    1, // profileable
    installer,
  ];
  return `${columns.slice(0, rules.packagesListColumns).join(' ')}\n`;
}

/**
 * A device's `packages.list`, with the columns of its release. Those that do not bear on identity hold fixed values.
 * @throws RangeError if a loaded device has a package name with white space in it.
 */
export function formatPackagesList(device: Device): string {
  const { apiLevel, settings, packages } = viewOf(device);
  const listed = packages().filter(({ status }) => status === ACTIVE);
  const platformSigning = listed.find(({ packageName }) => packageName === PLATFORM_PACKAGE)?.apk.signing;
  // Every user has an entry in the settings.
  const userCount = settings.size;
  const uidColumnsOf = uidColumnsLookup(listed, userCount, apiLevel);

  const rows = listed.map((record) => {
    const signer = signerOf(record, platformSigning) ?? 'default';
    return formatRow(record, signer, uidColumnsOf(record.appId), apiLevel);
  });
  return rows.join('');
}
