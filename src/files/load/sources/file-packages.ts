// Picks the best file for the list of packages, and compares it with the next best.
import { MIN_API_LEVEL } from '../../../core/api-level.js';
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { packageRules } from '../../../packages/rules.js';
import { parseSeinfo } from '../../../packages/seinfo.js';
import { uidInRowName } from '../../../settings/records.js';
import { appIdOf } from '../../../uid/arithmetic.js';
import { APP, INVALID_UID } from '../../../uid/ranges.js';
import { fileRules } from '../../rules.js';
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

/** `isOwn` is false where the seinfo is that of several packages together. */
function fromListRow(row: PackagesListRow, isOwn: boolean): ReportedPackage {
  const { packageName, appId, gids, seinfo, installer } = row;
  const { privileged, targetSdk } = parseSeinfo(seinfo);
  const own = isOwn ? { privileged, targetSdk } : { privileged: privileged === false ? false : undefined };
  const system = own.privileged || installer === '@system' || installer === '@product' || undefined;
  return { packageName, appId, gids, seinfo, system, ...own };
}

/** A row that was slipped into the list to borrow another app's uid has to bring a data folder of its own choosing. */
function warnOfBorrowedIds(rows: readonly PackagesListRow[], counts: Map<number, number>, warnings: Warnings): void {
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

function fromXml(
  xml: PackagesXmlDetails,
  listed: ReportedPackage[],
  files: ParsedFiles,
  warnings: Warnings,
): ReportedPackage[] {
  const dataOnly = files.packagesList && compare(xml, files.packagesList, files, warnings);
  const rows = new Map(listed.map((row) => [row.packageName, row]));
  const unnamed = new Set(xml.withoutSharedUser);
  for (const packageName of unnamed)
    warnings.add(packageName, `lacks the shared user that it names in ${PACKAGES_XML}`);
  return xml.packages.map((entry, index) => {
    const { packageName, appId, system, sharedUserId, targetSdk, certificates, pastCertificates } = entry;
    const row = rows.get(packageName);
    if (certificates.length === 0 && appId !== INVALID_UID)
      warnings.add(packageName, `has no certificate in ${PACKAGES_XML}`);
    return {
      packageName,
      appId,
      system,
      privileged: xml.privileges[index] ?? row?.privileged,
      seinfo: row?.seinfo,
      isShared: sharedUserId !== undefined || unnamed.has(packageName),
      isUpdated: xml.updated.has(packageName),
      hasCode: dataOnly && !dataOnly.has(packageName),
      targetSdk: targetSdk ?? row?.targetSdk,
      signing: { certificates, pastCertificates },
      gids: row?.gids,
    };
  });
}

export function packagesInFiles(files: ParsedFiles, warnings: Warnings): ReportedPackage[] {
  const { packagesXml, packagesList: rows } = files;
  const counts = new Map<number, number>();
  for (const { appId } of rows ?? []) counts.set(appId, (counts.get(appId) ?? 0) + 1);
  const { listsTraitsOfUid } = fileRules(packagesXml?.apiLevel ?? Infinity);
  const listed = rows?.map((row) => fromListRow(row, !listsTraitsOfUid || counts.get(row.appId) === 1));
  if (rows === undefined) warnings.missing(PACKAGES_LIST, 'permission gids and most target SDKs are not known');
  else warnOfBorrowedIds(rows, counts, warnings);
  if (packagesXml !== undefined) return fromXml(packagesXml, listed ?? [], files, warnings);
  const source = rows
    ? `the packages are those of ${PACKAGES_LIST}`
    : 'only the packages that SSAID rows name are known';
  warnings.missing(PACKAGES_XML, `${source}, without certificates or the names of shared users`);
  return listed ?? fromSsaidRows(files);
}
