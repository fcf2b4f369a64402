// Picks the best file for the list of packages, and compares it with the next best.
import { uidInRowName } from '../../../settings/records.js';
import { appIdOf } from '../../../uid/arithmetic.js';
import type { PackagesListRow } from '../../system/packages-list.js';
import type { PackagesXmlDetails } from '../../system/packages-xml.js';
import type { ReportedPackage, Warn } from '../inventory.js';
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

function compare({ packages }: PackagesXmlDetails, rows: readonly PackagesListRow[], warn: Warn): void {
  const unlisted = new Map(packages.map(({ packageName, appId }) => [packageName, appId]));
  const appIds = new Map(unlisted);
  for (const { packageName, appId } of rows) {
    const inXml = appIds.get(packageName);
    if (inXml === undefined) warn(`${packageName} is in ${PACKAGES_LIST} but not in ${PACKAGES_XML}, and is left out`);
    else if (inXml !== appId) {
      warn(`${packageName} has app id ${appId} in ${PACKAGES_LIST} and ${inXml} in ${PACKAGES_XML}, which counts`);
    }
    unlisted.delete(packageName);
  }
  for (const packageName of unlisted.keys()) warn(`${packageName} is in ${PACKAGES_XML} but not in ${PACKAGES_LIST}`);
}

function fromXml(xml: PackagesXmlDetails, list: readonly PackagesListRow[] | undefined, warn: Warn): ReportedPackage[] {
  if (list !== undefined) compare(xml, list, warn);
  const rows = new Map(list?.map((row) => [row.packageName, row]));
  const unnamed = new Set(xml.withoutSharedUser);
  for (const packageName of unnamed) warn(`${PACKAGES_XML} lacks the shared user of ${packageName}`);
  return xml.packages.map(({ packageName, appId, system, sharedUserId, certificates, pastCertificates }) => {
    if (certificates.length === 0) warn(`${PACKAGES_XML} has no certificate for ${packageName}`);
    return {
      packageName,
      appId,
      system,
      isShared: sharedUserId !== undefined || unnamed.has(packageName),
      isUpdated: xml.updated.has(packageName),
      signing: { certificates, pastCertificates },
      gids: rows.get(packageName)?.gids,
    };
  });
}

export function packagesInFiles(files: ParsedFiles, warn: Warn): ReportedPackage[] {
  const { packagesXml, packagesList } = files;
  if (packagesList === undefined) warn(`${PACKAGES_LIST} is missing, so permission gids are not known`);
  if (packagesXml !== undefined) return fromXml(packagesXml, packagesList, warn);
  const source =
    packagesList === undefined
      ? 'only the packages that SSAID rows name are known'
      : `the packages are those of ${PACKAGES_LIST}`;
  warn(`${PACKAGES_XML} is missing, so ${source}, without certificates or the names of shared users`);
  return packagesList?.map(fromListRow) ?? fromSsaidRows(files);
}
