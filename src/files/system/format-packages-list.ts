// Models writePackageListLPr of pm.Settings.
import { refuseValue } from '../../core/check.js';
import { PLATFORM_PACKAGE } from '../../core/platform.js';
import { type Device, viewOf } from '../../device/device.js';
import { dataDirsOf } from '../../packages/data-dirs.js';
import { hasFilesOnDisk } from '../../packages/kept-data.js';
import { ACTIVE, type PackageView, apksOfUid, storageOf } from '../../packages/records.js';
import { packageRules } from '../../packages/rules.js';
import { type PossibleTraits, ownTraitsOf, signerTagOf, uidTraitsOf } from '../../packages/seinfo.js';
import { permissionGids } from '../../processes/gids.js';
import { processRules } from '../../processes/rules.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { fileRules } from '../rules.js';
import { NO_DATA_DIR, fitsOneColumn } from './packages-list.js';

/** What the packages of one app id have in common. */
interface UidColumns {
  readonly traits: PossibleTraits;
  readonly gids: string;
}

// The parts of a loaded package's seinfo that the model has no say in, which are written back as they were read.
/** Stands after the signer: `default:v2:targetSdkVersion=28`. */
const SANDBOX_TAG = /:(?:v2|autoplayapp)\b/;
/** Stands last: `platform:targetSdkVersion=35:partition=system`. */
const PARTITION_TAG = /:partition=\w+/;

function tagIn(seinfo: string | null, tag: RegExp): string {
  return tag.exec(seinfo ?? '')?.[0] ?? '';
}

function formatSeinfo(record: PackageView, signerTag: string, ofUid: PossibleTraits, apiLevel: number): string {
  const { listsPrivilege, listsTargetSdk, listsTraitsOfUid } = fileRules(apiLevel);
  const { privileges, targetSdks } = listsTraitsOfUid ? ofUid : ownTraitsOf(record, apiLevel);
  // Where a loaded device leaves several values possible, the likeliest is written.
  const [privileged] = privileges;
  const [targetSdk] = targetSdks;

  const privilege = listsPrivilege && privileged ? ':privapp' : '';
  const target = listsTargetSdk ? `:targetSdkVersion=${targetSdk}` : '';
  return signerTag + tagIn(record.seinfo, SANDBOX_TAG) + privilege + target + tagIn(record.seinfo, PARTITION_TAG);
}

/** The list has user 0's folder. */
function formatDataDir(record: PackageView, apiLevel: number): string {
  const { listsAbsentDataDir, listsDataData } = fileRules(apiLevel);
  if (listsAbsentDataDir && !hasFilesOnDisk(record, SYSTEM_USER_ID)) return NO_DATA_DIR;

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

/** Returns a look-up that works the columns out once for each app id, since a shared user can have many members. */
function uidColumnsLookup(userCount: number, apiLevel: number): (record: PackageView) => UidColumns {
  const columnsByAppId = new Map<number, UidColumns>();
  return (record) => {
    const known = columnsByAppId.get(record.appId);
    if (known !== undefined) return known;

    const columns = { traits: uidTraitsOf(record, apiLevel), gids: formatGids(record, userCount, apiLevel) };
    columnsByAppId.set(record.appId, columns);
    return columns;
  };
}

function formatRow(record: PackageView, signerTag: string, ofUid: UidColumns, apiLevel: number): string {
  const { packageName, appId, system } = record;
  if (!fitsOneColumn(packageName)) refuseValue('packageName', 'a name that fits one column', packageName);

  const columns = [
    packageName,
    appId,
    0, // debuggable
    formatDataDir(record, apiLevel),
    formatSeinfo(record, signerTag, ofUid.traits, apiLevel),
    ofUid.gids,
    0, // profileable by the shell
    1, // version code
    1, // profileable
    system ? '@system' : '@null', // installer
  ];
  return `${columns.slice(0, fileRules(apiLevel).packagesListColumns).join(' ')}\n`;
}

/**
 * A device's `packages.list`, with the columns of its release. Those that do not bear on identity hold fixed values.
 * @throws RangeError if a loaded device has a package name with white space in it.
 */
export function formatPackagesList(device: Device): string {
  const { apiLevel, users, packages } = viewOf(device);
  const listed = packages().filter(({ status }) => status === ACTIVE);
  const platformSigning = listed.find(({ packageName }) => packageName === PLATFORM_PACKAGE)?.apk.signing;
  const uidColumnsOf = uidColumnsLookup(users().length, apiLevel);

  const rows = listed.map((record) => {
    const signerTag = signerTagOf(record, platformSigning) ?? 'default';
    return formatRow(record, signerTag, uidColumnsOf(record), apiLevel);
  });
  return rows.join('');
}
