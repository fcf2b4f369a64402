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
 * Returns a function that tests whether an app could have been uninstalled with its data kept. From API 35, such an app
 * has `installed=false` for at least one user. Before API 35, or without any package-restrictions.xml, the test is true
 * for every app.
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
  // Only an SDK library, which has no app id, may be in packages.list and yet be missing from packages.xml.
  if (appIdInXml === undefined) return row.appId === INVALID_UID;
  return row.appId === appIdInXml;
}

/** Warns about each row of packages.list that does not match packages.xml, and returns the number of such rows. */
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
 * Returns the apps that were uninstalled with their data kept. Android has such apps in packages.xml but omits them
 * from packages.list.
 *
 * If the two files also disagree in another way, packages.list was cut short or was copied at a different time. A
 * missing row then proves nothing, so this function warns about the app and does not return it.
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
  // Some releases omit the package `android` from packages.list, but every other system package must be listed.
  const lacksSystemPackage = unlisted.some(({ packageName, system }) => system && packageName !== PLATFORM_PACKAGE);
  const isListSound = strayCount === 0 && !lacksSystemPackage;

  const mayBeDataOnly = dataOnlyTest(xml, users);
  const dataOnly = new Set<string>();
  for (const { packageName, system } of unlisted) {
    // `isListSound` means that every system package except `android` is listed. Some releases omit `android`, so its
    // absence needs no warning.
    if (isListSound && system) continue;
    if (isListSound && mayBeDataOnly(packageName)) dataOnly.add(packageName);
    else warnings.add(packageName, `is in ${PACKAGES_XML} but not in ${PACKAGES_LIST}`);
  }
  return dataOnly;
}
