// Decides which packages a query from the shell finds for a user. Models getPackageInfo and getInstalledPackages.
import { type PackageView, isInstalledFor, isParsed } from './records.js';
import type { PackageRules } from './rules.js';

/** Whether the user has the app, and no device policy hides it. */
export function isAvailableTo(record: PackageView, userId: number): boolean {
  return isInstalledFor(record, userId) && !record.hiddenFor.includes(userId);
}

/** Whether a query with no flags finds the package for this user. Such a query skips static libraries. */
export function isVisibleTo(record: PackageView, userId: number): boolean {
  return isAvailableTo(record, userId) && !record.isStaticLibrary;
}

/** Whether a query with `MATCH_UNINSTALLED_PACKAGES`, as in `pm list packages -u`, finds the package for this user. */
export function matchesWithUninstalled(
  record: PackageView,
  userId: number,
  rules: PackageRules,
  { userZeroHasProfile }: { userZeroHasProfile: boolean },
): boolean {
  if (record.isStaticLibrary) return false;
  if (!isParsed(record) && !rules.matchesUnparsedPackages) return false;

  const { matchesAnyUser } = rules;
  if (matchesAnyUser === 'always' || (matchesAnyUser === 'if user 0 has a profile' && userZeroHasProfile)) return true;
  const hasRecordedFolder = rules.dataFolderOfUninstalledUser === 'kept' && record.dataFor.has(userId);
  return record.system || record.installedFor.has(userId) || hasRecordedFolder;
}
