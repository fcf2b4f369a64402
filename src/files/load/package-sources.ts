// Picks the best source for the list of packages, and compares it with the next best.
import { UNKNOWN_SIGNING } from '../../packages/signing.js';
import { uidInRowName } from '../../settings/records.js';
import { appIdOf } from '../../uid/arithmetic.js';
import { APP } from '../../uid/ranges.js';
import type { PackagesListRow } from '../system/packages-list.js';
import type { PackagesXmlPackage } from '../system/packages-xml.js';
import type { ParsedFiles, Warn } from './parsed-files.js';
import { PACKAGES_LIST, PACKAGES_XML } from './paths.js';

function bare(packageName: string, appId: number, system: boolean = false): PackagesXmlPackage {
  return { packageName, appId, ...UNKNOWN_SIGNING, system: system || appId < APP.first };
}

function fromSsaidRows({ users }: ParsedFiles): PackagesXmlPackage[] {
  const packages = new Map<string, PackagesXmlPackage>();
  for (const { name, packageName } of [...users.values()].flatMap(({ ssaid }) => ssaid?.settings ?? [])) {
    const uid = uidInRowName(name);
    if (uid !== undefined && packageName !== '') packages.set(packageName, bare(packageName, appIdOf(uid)));
  }
  return [...packages.values()];
}

function compare(packages: readonly PackagesXmlPackage[], rows: readonly PackagesListRow[], warn: Warn): void {
  const unlisted = new Map(packages.map(({ packageName, appId }) => [packageName, appId]));
  const appIds = new Map(unlisted);
  for (const { packageName, appId } of rows) {
    const inXml = appIds.get(packageName);
    if (inXml === undefined) warn(`${packageName} is in ${PACKAGES_LIST} but not in ${PACKAGES_XML}, and is left out`);
    else if (inXml !== appId)
      warn(`${packageName} has app id ${appId} in ${PACKAGES_LIST} and ${inXml} in ${PACKAGES_XML}, which counts`);
    unlisted.delete(packageName);
  }
  for (const packageName of unlisted.keys()) warn(`${packageName} is in ${PACKAGES_XML} but not in ${PACKAGES_LIST}`);
}

export function storedPackages(files: ParsedFiles, warn: Warn): readonly PackagesXmlPackage[] {
  const { packagesXml, packagesList } = files;
  if (packagesList === undefined) warn(`${PACKAGES_LIST} is missing, so permission gids are not known`);
  if (packagesXml === undefined) {
    const source =
      packagesList === undefined
        ? 'only the packages that SSAID rows name are known'
        : `the packages are those of ${PACKAGES_LIST}`;
    warn(`${PACKAGES_XML} is missing, so ${source}, without certificates or the names of shared users`);
    const isSystem = (installer: string | undefined): boolean => installer === '@system' || installer === '@product';
    return (
      packagesList?.map(({ packageName, appId, installer }) => bare(packageName, appId, isSystem(installer))) ??
      fromSsaidRows(files)
    );
  }

  if (packagesList !== undefined) compare(packagesXml.packages, packagesList, warn);
  for (const packageName of packagesXml.withoutSharedUser)
    warn(`${PACKAGES_XML} lacks the shared user of ${packageName}`);
  for (const { packageName, certificates } of packagesXml.packages) {
    if (certificates.length === 0) warn(`${PACKAGES_XML} has no certificate for ${packageName}`);
  }
  return packagesXml.packages;
}
