// Picks the best file for the list of packages, and compares it with the next best.
import { MIN_API_LEVEL } from '../../../core/api-level.js';
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { packageRules } from '../../../packages/rules.js';
import { uidInRowName } from '../../../settings/records.js';
import { appIdOf } from '../../../uid/arithmetic.js';
import { APP, INVALID_UID } from '../../../uid/ranges.js';
import type { PackagesListRow } from '../../system/packages-list.js';
import type { PackagesXmlDetails, PackagesXmlPackage } from '../../system/packages-xml.js';
import type { ReportedPackage } from '../inventory.js';
import type { Warnings } from '../warnings.js';
import type { ParsedFiles } from './parsed-files.js';
import { PACKAGES_LIST, PACKAGES_XML } from './paths.js';

function fromSsaidRows({ users }: ParsedFiles): ReportedPackage[] {
  const packages = new Map<string, ReportedPackage>();
  for (const { name, packageName } of [...users.values()].flatMap(({ ssaid }) => ssaid?.settings ?? [])) {
    const uid = uidInRowName(name);
    if (uid !== undefined && packageName !== '') packages.set(packageName, { packageName, appId: appIdOf(uid) });
  }
  return [...packages.values()];
}

function fromListRow({ packageName, appId, gids, installer }: PackagesListRow): ReportedPackage {
  return { packageName, appId, gids, system: installer === '@system' || installer === '@product' || undefined };
}

/** A row that was slipped into the list to borrow another app's uid has to bring a data folder of its own choosing. */
function warnOfBorrowedIds(rows: readonly PackagesListRow[], warnings: Warnings): void {
  const counts = new Map<number, number>();
  for (const { appId } of rows) counts.set(appId, (counts.get(appId) ?? 0) + 1);
  for (const { packageName, appId, dataDir } of rows) {
    const isOwn =
      dataDir.endsWith(`/${packageName}`) || (appId < APP.first && ['/data/system', 'null'].includes(dataDir));
    if (isOwn || counts.get(appId) === 1) continue;
    const fault = `shares an app id in ${PACKAGES_LIST} with a data folder that is not its own, so the row may be forged`;
    warnings.add(`${packageName} (app id ${appId})`, fault, `compare it with ${PACKAGES_XML}`);
  }
}

/** Returns a test of whether the install states leave room for an app to be gone but for its data. */
function dataOnlyTest({ packagesXml, users }: ParsedFiles): (packageName: string) => boolean {
  const { tracksDataOfEachUser } = packageRules(packagesXml?.apiLevel ?? MIN_API_LEVEL);
  const states = [...users.values()].flatMap(({ restrictions }) => restrictions ?? []);
  if (!tracksDataOfEachUser || states.length === 0) return () => true;
  return (packageName) => states.some((marks) => marks.get(packageName)?.installed === false);
}

/**
 * Returns the apps of which only data is left, which Android keeps out of the list. If the two files disagree in any
 * other way, the list is cut short or from another time, and proves nothing.
 */
function compare(
  xml: PackagesXmlDetails,
  rows: readonly PackagesListRow[],
  files: ParsedFiles,
  warnings: Warnings,
): Set<string> {
  const appIds = new Map(xml.packages.map(({ packageName, appId }) => [packageName, appId]));
  const listed = new Set(rows.map(({ packageName }) => packageName));
  const strays = rows.filter(({ packageName, appId }) => appId !== (appIds.get(packageName) ?? INVALID_UID));
  for (const { packageName, appId } of strays) {
    if (appIds.has(packageName)) {
      warnings.add(`app id ${appId} of ${packageName}`, `is in ${PACKAGES_LIST}, and that in ${PACKAGES_XML} counts`);
    } else warnings.add(packageName, `is in ${PACKAGES_LIST} but not in ${PACKAGES_XML}, and is left out`);
  }

  const unlisted = xml.packages.filter(({ packageName, appId }) => !listed.has(packageName) && appId !== INVALID_UID);
  // Some releases leave the framework out of the list.
  const isOdd = ({ packageName, system }: PackagesXmlPackage): boolean => system && packageName !== PLATFORM_PACKAGE;
  const isListSound = strays.length === 0 && !unlisted.some(isOdd);
  const mayBeDataOnly = dataOnlyTest(files);
  const dataOnly = new Set<string>();
  for (const { packageName, system } of unlisted) {
    if (isListSound && system) continue;
    if (isListSound && mayBeDataOnly(packageName)) dataOnly.add(packageName);
    else warnings.add(packageName, `is in ${PACKAGES_XML} but not in ${PACKAGES_LIST}`);
  }
  return dataOnly;
}

function fromXml(xml: PackagesXmlDetails, files: ParsedFiles, warnings: Warnings): ReportedPackage[] {
  const list = files.packagesList;
  const dataOnly = list && compare(xml, list, files, warnings);
  const rows = new Map(list?.map((row) => [row.packageName, row]));
  const unnamed = new Set(xml.withoutSharedUser);
  for (const packageName of unnamed)
    warnings.add(packageName, `lacks the shared user that it names in ${PACKAGES_XML}`);
  return xml.packages.map(({ packageName, appId, system, sharedUserId, targetSdk, certificates, pastCertificates }) => {
    if (certificates.length === 0 && appId !== INVALID_UID)
      warnings.add(packageName, `has no certificate in ${PACKAGES_XML}`);
    return {
      packageName,
      appId,
      system,
      isShared: sharedUserId !== undefined || unnamed.has(packageName),
      isUpdated: xml.updated.has(packageName),
      hasCode: dataOnly && !dataOnly.has(packageName),
      targetSdk,
      signing: { certificates, pastCertificates },
      gids: rows.get(packageName)?.gids,
    };
  });
}

export function packagesInFiles(files: ParsedFiles, warnings: Warnings): ReportedPackage[] {
  const { packagesXml, packagesList } = files;
  if (packagesList === undefined) warnings.missing(PACKAGES_LIST, 'permission gids are not known');
  else warnOfBorrowedIds(packagesList, warnings);
  if (packagesXml !== undefined) return fromXml(packagesXml, files, warnings);
  const source =
    packagesList === undefined
      ? 'only the packages that SSAID rows name are known'
      : `the packages are those of ${PACKAGES_LIST}`;
  warnings.missing(PACKAGES_XML, `${source}, without certificates or the names of shared users`);
  return packagesList?.map(fromListRow) ?? fromSsaidRows(files);
}
