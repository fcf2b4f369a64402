// Builds the list of packages from the best available file: packages.xml, or else packages.list, or else the SSAID
// tables.
import { SYSTEM_DATA_DIR } from '../../../packages/data-dirs.js';
import { uidInRowName } from '../../../settings/records.js';
import { appIdOf } from '../../../uid/arithmetic.js';
import { APP, INVALID_UID } from '../../../uid/ranges.js';
import { NO_DATA_DIR, type PackagesListRow } from '../../system/packages-list.js';
import type { PackagesXmlDetails } from '../../system/packages-xml.js';
import { parseSeinfo } from '../../system/seinfo.js';
import { UNKNOWN_FACTORY_VERSION, type ReportedPackage, repeatedAppIds } from '../inventory.js';
import type { Warnings } from '../warnings.js';
import { findDataOnlyApps } from './compare-packages.js';
import type { ParsedFiles } from './parsed-files.js';
import { PACKAGES_LIST, PACKAGES_XML } from './paths.js';

function fromSsaidRows({ users }: ParsedFiles): ReportedPackage[] {
  const rows = [...users.values()].flatMap(({ ssaid }) => ssaid?.settings ?? []);
  const packages = new Map<string, ReportedPackage>();
  for (const { name, packageName } of rows) {
    const uid = uidInRowName(name);
    if (uid !== undefined && packageName !== '') packages.set(packageName, { packageName, appId: appIdOf(uid) });
  }
  return [...packages.values()];
}

function hasOwnDataDir({ packageName, appId, dataDir }: PackagesListRow): boolean {
  if (dataDir === NO_DATA_DIR || dataDir.endsWith(`/${packageName}`)) return true;
  return appId < APP.first && dataDir === SYSTEM_DATA_DIR;
}

/**
 * Whether a row of packages.list may be forged, so that its package can use another app's uid. A row is suspect if both
 * of these hold:
 * - Another row has the same app id. `sharedIds` holds all such repeated ids.
 * - The row's data folder does not match its package name.
 */
function looksForged(row: PackagesListRow, sharedIds: ReadonlySet<number>): boolean {
  return sharedIds.has(row.appId) && !hasOwnDataDir(row);
}

function fromListRow({ packageName, appId, gids, seinfo, dataDir, installer }: PackagesListRow): ReportedPackage {
  // `@system` or `@product` as the installer proves a system package. Any other value leaves the question open.
  const system = installer === '@system' || installer === '@product' ? true : undefined;
  return {
    packageName,
    appId,
    gids,
    seinfo: seinfo === undefined ? undefined : parseSeinfo(seinfo),
    system,
    dataDir: dataDir === NO_DATA_DIR ? undefined : dataDir,
  };
}

/** Returns the packages in `packages.list`. If that file is missing, this adds a warning and returns `undefined`. */
function fromList({ packagesList: rows }: ParsedFiles, warnings: Warnings): ReportedPackage[] | undefined {
  if (rows === undefined) {
    const loss = "permission gids, most target SDKs and, up to API 33, which folder is a system app's dataDir";
    warnings.missing(PACKAGES_LIST, `${loss} are not known`);
    return undefined;
  }

  const sharedIds = repeatedAppIds(rows);
  return rows.map((row) => {
    if (!looksForged(row, sharedIds)) return fromListRow(row);

    const fault = `shares an app id in ${PACKAGES_LIST} with a data folder that is not its own, so the row may be forged`;
    warnings.add(`${row.packageName} (app id ${row.appId})`, fault, `compare it with ${PACKAGES_XML}`);
    return { ...fromListRow(row), dataDir: undefined };
  });
}

/**
 * Returns the `packages.list` row to use for each package name. If a name has several rows, this picks the first row
 * whose app id matches `packages.xml`, or the first row if none matches.
 */
function listRowsByName(listed: readonly ReportedPackage[], xml: PackagesXmlDetails): Map<string, ReportedPackage> {
  const appIdsInXml = new Map(xml.packages.map(({ packageName, appId }) => [packageName, appId]));
  const agreeing = listed.filter(({ packageName, appId }) => appId === appIdsInXml.get(packageName));

  const rows = new Map<string, ReportedPackage>();
  for (const row of [...agreeing, ...listed]) {
    if (!rows.has(row.packageName)) rows.set(row.packageName, row);
  }
  return rows;
}

/**
 * Returns the packages of `packages.xml`, each with the seinfo, data folder and gids from its row in `packages.list`.
 */
function fromXml(
  xml: PackagesXmlDetails,
  listed: readonly ReportedPackage[],
  files: ParsedFiles,
  warnings: Warnings,
): ReportedPackage[] {
  const { packagesList } = files;
  const dataOnly = packagesList === undefined ? undefined : findDataOnlyApps(xml, packagesList, files.users, warnings);

  const withoutSharedUser = new Set(xml.withoutSharedUser);
  for (const packageName of withoutSharedUser) {
    warnings.add(packageName, `lacks the shared user that it names in ${PACKAGES_XML}`);
  }
  for (const { packageName, appId, certificates } of xml.packages) {
    if (certificates.length === 0 && appId !== INVALID_UID) {
      warnings.add(packageName, `has no certificate in ${PACKAGES_XML}`);
    }
  }

  const listedByName = listRowsByName(listed, xml);
  return xml.packages.map((entry, index) => {
    const { packageName, appId, system, sharedUserId, targetSdk, certificates, pastCertificates } = entry;
    const row = listedByName.get(packageName);
    const extras = xml.extras[index];
    return {
      packageName,
      appId,
      system,
      privileged: extras?.privileged,
      isStaticLibrary: extras?.isStaticLibrary,
      seinfo: row?.seinfo,
      dataDir: row?.dataDir,
      defaultsToDeviceProtected: system && extras?.defaultsToDeviceProtected,
      volumeUuid: extras?.volumeUuid,
      isShared: sharedUserId !== undefined || withoutSharedUser.has(packageName),
      factoryVersion: xml.updated.has(packageName) ? UNKNOWN_FACTORY_VERSION : undefined,
      hasCode: dataOnly === undefined ? undefined : !dataOnly.has(packageName),
      targetSdk,
      signing: { certificates, pastCertificates },
      gids: row?.gids,
    };
  });
}

export function packagesInFiles(files: ParsedFiles, warnings: Warnings): ReportedPackage[] {
  const listed = fromList(files, warnings);
  if (files.packagesXml !== undefined) return fromXml(files.packagesXml, listed ?? [], files, warnings);

  const loss = 'without certificates or the names of shared users';
  if (listed !== undefined) {
    warnings.missing(PACKAGES_XML, `the packages are those of ${PACKAGES_LIST}, ${loss}`);
    return listed;
  }
  warnings.missing(PACKAGES_XML, `only the packages that SSAID rows name are known, ${loss}`);
  return fromSsaidRows(files);
}
