// Compares packages.xml with packages.list.
import { MIN_API_LEVEL } from '../../../core/api-level.js';
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { packageRules } from '../../../packages/rules.js';
import { INVALID_UID } from '../../../uid/ranges.js';
import type { PackagesListRow } from '../../system/packages-list.js';
import type { PackagesXml } from '../../system/packages-xml.js';
import type { Warnings } from '../warnings.js';
import type { ParsedFiles } from './parsed-files.js';
import { PACKAGES_LIST, PACKAGES_XML } from './paths.js';

/**
 * Returns a test of whether an app may be one of which only data is left. From API 35 such an app is marked as not
 * installed for some user. Before, or without the users' files, any app may be.
 */
function dataOnlyTest(xml: PackagesXml, users: ParsedFiles['users']): (packageName: string) => boolean {
  const { keepsInstalledFlagsWithoutApk } = packageRules(xml.apiLevel ?? MIN_API_LEVEL);
  const statesOfUsers = [...users.values()]
    .map((user) => user.installs)
    .filter((userStates) => userStates !== undefined);
  if (keepsInstalledFlagsWithoutApk || statesOfUsers.length === 0) return () => true;
  return (packageName) => statesOfUsers.some((userStates) => userStates.get(packageName)?.installed === false);
}

function matchesPackagesXml(row: PackagesListRow, appIdInXml: number | undefined): boolean {
  // A row with no app id is an SDK library, which packages.xml need not have.
  if (appIdInXml === undefined) return row.appId === INVALID_UID;
  return row.appId === appIdInXml;
}

/** Warns of each row of the list that packages.xml does not bear out, and returns how many there are. */
function warnOfStrayRows(xml: PackagesXml, rows: readonly PackagesListRow[], warnings: Warnings): number {
  const appIdsInXml = new Map(xml.packages.map(({ packageName, appId }) => [packageName, appId]));
  const strays = rows.filter((row) => !matchesPackagesXml(row, appIdsInXml.get(row.packageName)));
  for (const { packageName, appId } of strays) {
    if (appIdsInXml.has(packageName)) {
      warnings.add(`app id ${appId} of ${packageName}`, `is in ${PACKAGES_LIST}, and that in ${PACKAGES_XML} counts`);
    } else {
      warnings.add(packageName, `is in ${PACKAGES_LIST} but not in ${PACKAGES_XML}, and is left out`);
    }
  }
  return strays.length;
}

/**
 * Returns the apps of which only data is left, which Android keeps out of the list. If the two files disagree in any
 * other way, it warns: the list is then cut short or from another time, and proves nothing.
 */
export function findDataOnlyApps(
  xml: PackagesXml,
  rows: readonly PackagesListRow[],
  users: ParsedFiles['users'],
  warnings: Warnings,
): Set<string> {
  const strayCount = warnOfStrayRows(xml, rows, warnings);

  const listed = new Set(rows.map(({ packageName }) => packageName));
  const unlisted = xml.packages.filter(({ packageName, appId }) => !listed.has(packageName) && appId !== INVALID_UID);
  // Some releases leave the framework out of the list, but every other system package belongs in it.
  const lacksSystemPackage = unlisted.some(({ packageName, system }) => system && packageName !== PLATFORM_PACKAGE);
  const isListSound = strayCount === 0 && !lacksSystemPackage;

  const mayBeDataOnly = dataOnlyTest(xml, users);
  const dataOnly = new Set<string>();
  for (const { packageName, system } of unlisted) {
    // The only system package that a sound list lacks is the framework.
    if (isListSound && system) continue;
    if (isListSound && mayBeDataOnly(packageName)) dataOnly.add(packageName);
    else warnings.add(packageName, `is in ${PACKAGES_XML} but not in ${PACKAGES_LIST}`);
  }
  return dataOnly;
}
