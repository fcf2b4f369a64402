// How Android marks a package that was uninstalled with its data kept. Uninstalling writes these marks and loading reads
// them, so both are here.
//
// Up to API 34 only the package as a whole can be left as data, and it then stays marked as installed for its users.
// Data that one user of several keeps has no mark, so the next boot deletes it.
// From 35 each user is marked as not installed, with a note of whether data is left.
import { ACTIVE, type Holders, type PackageRecord, type PackageState, type PackageView } from './records.js';
import type { PackageRules } from './rules.js';

/** What Android stores of one package for one user. */
export interface InstallMarks {
  readonly installed: boolean;
  readonly hasData: boolean;
}

export const INSTALLED: InstallMarks = { installed: true, hasData: true };

export function isInstalledOrMarkedKept({ userIds, keptUserIds }: PackageView, userId: number): boolean {
  return userIds.has(userId) || keptUserIds.has(userId);
}

/** Like `isInstalledOrMarkedKept`, but data that was kept without a mark counts too. */
export function hasFilesOnDisk(record: PackageView, userId: number): boolean {
  return isInstalledOrMarkedKept(record, userId) || record.unmarkedUserIds.has(userId);
}

export function usersMarkedInstalled(record: PackageView, rules: PackageRules): ReadonlySet<number> {
  const keepsOldMarks = record.status === 'data-only' && !rules.tracksDataOfEachUser;
  return keepsOldMarks ? record.keptUserIds : record.userIds;
}

/** The user has neither the package nor its data from here on. */
export function markRemoved(record: PackageRecord, userId: number): void {
  record.userIds.delete(userId);
  record.keptUserIds.delete(userId);
  record.unmarkedUserIds.delete(userId);
}

/** The user has the package's data from here on, but not the package. */
export function markDataKept(record: PackageRecord, userId: number, rules: PackageRules): void {
  markRemoved(record, userId);
  if (rules.tracksDataOfEachUser) record.keptUserIds.add(userId);
  else record.unmarkedUserIds.add(userId);
}

export function markDataOnly(record: PackageRecord, rules: PackageRules): void {
  // Up to API 34 the set then means "still marked as installed". Only an old snapshot can have other users in it.
  if (record.status !== 'data-only' && !rules.tracksDataOfEachUser) record.keptUserIds.clear();
  for (const userId of record.userIds) record.keptUserIds.add(userId);
  record.userIds.clear();
  record.status = 'data-only';
}

/** Reads the marks, which are by user id. `hasCode` says whether the APK is still there. */
export function holdersByMarks(
  marks: readonly (readonly [userId: number, InstallMarks])[],
  hasCode: boolean,
  rules: PackageRules,
): Pick<PackageState, 'status' | Holders> {
  const userIds: number[] = [];
  const keptUserIds: number[] = [];
  const unmarkedUserIds: number[] = [];
  for (const [userId, { installed, hasData }] of marks) {
    if (installed && hasCode) userIds.push(userId);
    else if (installed) keptUserIds.push(userId);
    else if (hasData && rules.tracksDataOfEachUser) keptUserIds.push(userId);
    else if (hasData) unmarkedUserIds.push(userId);
  }
  return { status: hasCode ? ACTIVE : 'data-only', userIds, keptUserIds, unmarkedUserIds };
}
