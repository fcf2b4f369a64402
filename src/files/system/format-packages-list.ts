// Writes packages.list, as Android's `Settings.writePackageListLPr` (in the package manager) does.
import { refuseValue } from '../../core/check.js';
import { PLATFORM_PACKAGE } from '../../core/platform.js';
import { type Device, viewOf } from '../../device/device.js';
import { dataDirsOf } from '../../packages/data-dirs.js';
import { type PackageView, apksOfUid, isParsed, storageOf } from '../../packages/records.js';
import { packageRules } from '../../packages/rules.js';
import { seinfoFieldsOf } from '../../packages/seinfo.js';
import { signerTagOf } from '../../packages/signer-tag.js';
import type { Signing } from '../../packages/signing.js';
import { permissionGids } from '../../processes/gids.js';
import { processRules } from '../../processes/rules.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { fileRules } from '../rules.js';
import { NO_DATA_DIR, fitsOneColumn } from './packages-list.js';
import { formatSeinfo } from './seinfo.js';

function seinfoOf(record: PackageView, platform: Signing | undefined, apiLevel: number): string {
  const { listsPrivilege, listsTargetSdk, listsPartition } = fileRules(apiLevel);
  const { privileges, targetSdks } = seinfoFieldsOf(record, apiLevel);
  const usualPartition = listsPartition && record.system ? 'system' : undefined;
  // `privileges` and `targetSdks` list the possible values, because a loaded device may not know the real one. Write
  // the first of each, which is the most likely.
  return formatSeinfo({
    signerTag: signerTagOf(record, platform) ?? 'default',
    sandboxTag: record.apk.sandboxTag ?? undefined,
    privileged: listsPrivilege && privileges[0],
    targetSdk: listsTargetSdk ? targetSdks[0] : undefined,
    partition: record.partition ?? usualPartition,
  });
}

/** Formats the data folder column. packages.list always shows the folder of user 0. */
function formatDataDir(record: PackageView, apiLevel: number): string {
  const { listsAbsentDataDir, listsDataData } = fileRules(apiLevel);
  if (listsAbsentDataDir && !record.dataFor.has(SYSTEM_USER_ID)) return NO_DATA_DIR;

  const { dataDir } = dataDirsOf(record.packageName, storageOf(record), SYSTEM_USER_ID, packageRules(apiLevel));
  return listsDataData ? dataDir.replace('/data/user/0/', '/data/data/') : dataDir;
}

function formatGids(record: PackageView, userCount: number, apiLevel: number): string {
  const gids = permissionGids(apksOfUid(record), processRules(apiLevel));
  if (gids.length === 0) return 'none';

  const gidsOfOneUser = gids.join(',');
  if (!fileRules(apiLevel).listsGidsOfEachUser) return gidsOfOneUser;
  return Array<string>(userCount).fill(gidsOfOneUser).join(',');
}

/**
 * Returns a function that formats a package's gids column. The result is cached for each app id, because a shared user
 * can have many members.
 */
function gidsLookup(userCount: number, apiLevel: number): (record: PackageView) => string {
  const gidsByAppId = new Map<number, string>();
  return (record) => {
    const gids = gidsByAppId.get(record.appId) ?? formatGids(record, userCount, apiLevel);
    gidsByAppId.set(record.appId, gids);
    return gids;
  };
}

function formatRow(record: PackageView, seinfo: string, gids: string, apiLevel: number): string {
  const { packageName, appId, system } = record;
  if (!fitsOneColumn(packageName)) refuseValue('packageName', 'a name that fits one column', packageName);

  const columns = [
    packageName,
    appId,
    0, // debuggable
    formatDataDir(record, apiLevel),
    seinfo,
    gids,
    0, // profileable by the shell
    1, // version code
    1, // profileable
    system ? '@system' : '@null', // installer
  ];
  return `${columns.slice(0, fileRules(apiLevel).packagesListColumns).join(' ')}\n`;
}

/**
 * Returns a device's `packages.list`, with the columns of the device's release.
 * - Columns that are unrelated to identity hold fixed values.
 * - Up to API 34, an app that was uninstalled with its data kept may still be listed until the next boot.
 * - The package `android` is always listed. A real device omits it on API 24 and 25.
 * @throws RangeError if a loaded device has a package name with white space in it.
 */
export function formatPackagesList(device: Device): string {
  const { apiLevel, users, packages } = viewOf(device);
  const listed = packages().filter(isParsed);
  const platformSigning = listed.find(({ packageName }) => packageName === PLATFORM_PACKAGE)?.apk.signing;
  const gidsOf = gidsLookup(users().length, apiLevel);

  const rows = listed.map((record) => {
    const seinfo = seinfoOf(record, platformSigning, apiLevel);
    return formatRow(record, seinfo, gidsOf(record), apiLevel);
  });
  return rows.join('');
}
