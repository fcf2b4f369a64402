// Picks the best file for the list of packages: packages.xml, then packages.list, then the SSAID tables.
import { MAX_KNOWN_API_LEVEL } from '../../../core/api-level.js';
import { parseSeinfo } from '../../../packages/seinfo.js';
import { uidInRowName } from '../../../settings/records.js';
import { appIdOf } from '../../../uid/arithmetic.js';
import { APP, INVALID_UID } from '../../../uid/ranges.js';
import { fileRules } from '../../rules.js';
import { NO_DATA_DIR, type PackagesListRow } from '../../system/packages-list.js';
import type { PackagesXmlDetails } from '../../system/packages-xml.js';
import type { ReportedPackage } from '../inventory.js';
import type { Warnings } from '../warnings.js';
import { compareWithList } from './compare-packages.js';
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

/** The app ids that more than one row has. */
function repeatedAppIds(rows: readonly PackagesListRow[]): Set<number> {
  const seen = new Set<number>();
  const repeated = new Set<number>();
  for (const { appId } of rows) {
    if (seen.has(appId)) repeated.add(appId);
    seen.add(appId);
  }
  return repeated;
}

function hasOwnDataDir({ packageName, appId, dataDir }: PackagesListRow): boolean {
  if (dataDir.endsWith(`/${packageName}`)) return true;
  const hasSystemId = appId < APP.first;
  return hasSystemId && (dataDir === '/data/system' || dataDir === NO_DATA_DIR);
}

/** A row that was slipped into the list to borrow another app's uid has to bring a data folder of its own choosing. */
function warnOfBorrowedIds(rows: readonly PackagesListRow[], sharedIds: ReadonlySet<number>, warnings: Warnings): void {
  const fault = `shares an app id in ${PACKAGES_LIST} with a data folder that is not its own, so the row may be forged`;
  for (const row of rows) {
    if (sharedIds.has(row.appId) && !hasOwnDataDir(row)) {
      warnings.add(`${row.packageName} (app id ${row.appId})`, fault, `compare it with ${PACKAGES_XML}`);
    }
  }
}

type Traits = Pick<ReportedPackage, 'privileged' | 'targetSdk'>;

/** The seinfo of a shared uid has `:privapp` if any member is privileged, so only the lack of that tells of one member. */
function traitsOfMember(seinfo: string | undefined): Traits {
  const { privileged } = parseSeinfo(seinfo);
  return privileged === false ? { privileged } : {};
}

function fromListRow(row: PackagesListRow, { privileged, targetSdk }: Traits): ReportedPackage {
  const { packageName, appId, gids, seinfo, installer } = row;
  // A row can show that a package is a system package, but never that it is not.
  const isSurelySystem = privileged === true || installer === '@system' || installer === '@product';
  return { packageName, appId, gids, seinfo, system: isSurelySystem ? true : undefined, privileged, targetSdk };
}

/** `undefined` if there is no `packages.list`. */
function fromList({ packagesXml, packagesList: rows }: ParsedFiles, warnings: Warnings): ReportedPackage[] | undefined {
  if (rows === undefined) {
    warnings.missing(PACKAGES_LIST, 'permission gids and most target SDKs are not known');
    return undefined;
  }

  const sharedIds = repeatedAppIds(rows);
  warnOfBorrowedIds(rows, sharedIds, warnings);

  const { listsTraitsOfUid } = fileRules(packagesXml?.apiLevel ?? MAX_KNOWN_API_LEVEL);
  return rows.map((row) => {
    const isSeinfoShared = listsTraitsOfUid && sharedIds.has(row.appId);
    const traits = isSeinfoShared ? traitsOfMember(row.seinfo) : parseSeinfo(row.seinfo);
    return fromListRow(row, traits);
  });
}

/** The packages of `packages.xml`, each filled in with what `packages.list` says of it. */
function fromXml(
  xml: PackagesXmlDetails,
  listed: readonly ReportedPackage[],
  files: ParsedFiles,
  warnings: Warnings,
): ReportedPackage[] {
  const { packagesList } = files;
  const dataOnly = packagesList === undefined ? undefined : compareWithList(xml, packagesList, files.users, warnings);

  const withoutSharedUser = new Set(xml.withoutSharedUser);
  for (const packageName of withoutSharedUser) {
    warnings.add(packageName, `lacks the shared user that it names in ${PACKAGES_XML}`);
  }
  for (const { packageName, appId, certificates } of xml.packages) {
    if (certificates.length === 0 && appId !== INVALID_UID) {
      warnings.add(packageName, `has no certificate in ${PACKAGES_XML}`);
    }
  }

  const listedByName = new Map(listed.map((row) => [row.packageName, row]));
  return xml.packages.map((entry, index) => {
    const { packageName, appId, system, sharedUserId, targetSdk, certificates, pastCertificates } = entry;
    const row = listedByName.get(packageName);
    return {
      packageName,
      appId,
      system,
      privileged: xml.privileges[index] ?? row?.privileged,
      seinfo: row?.seinfo,
      isShared: sharedUserId !== undefined || withoutSharedUser.has(packageName),
      isUpdated: xml.updated.has(packageName),
      hasCode: dataOnly === undefined ? undefined : !dataOnly.has(packageName),
      targetSdk: targetSdk ?? row?.targetSdk,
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
