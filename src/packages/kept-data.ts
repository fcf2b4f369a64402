// What becomes of an app's data when it is uninstalled with `keepData`.
//
// A record has two sets of users: `installedFor`, which is Android's mark, and `dataFor`, who have a folder. A user has
// the app if it is active and the user is marked. An uninstall goes one of two ways:
//
//                        The app stays: it is a system app,      The APK goes, and the record stays
//                        or another user has the mark
//   Up to API 29         The folder is deleted all the same      The marks stay. It lingers until a boot
//   API 30 to 33         The folder stays until the next boot    The same
//   API 34               The same                                The same, but lingers only if it went for all users
//   From API 35          The folder stays                        The marks are cleared, and it does not linger
//
// When the APK goes, the folders stay on every release. The rest follows from the marks and the status:
// - The next install gives the app to every user who is marked (install.ts).
// - A lingering package counts as parsed, so it keeps its row in packages.list, and is forgotten when its only user is
//   removed (uninstall.ts).
// - On API 21 to 34, a new user is marked for every package that is not parsed (`markNewUser` below).
import type { PackageStore } from './package-store.js';
import type { PackageRecord } from './records.js';
import type { PackageRules } from './rules.js';

/** What a file or a dump says of one package for one user. */
export interface InstallMarks {
  readonly installed: boolean;
  /** It counts only without `installed`, as a user with the mark is taken to have a folder. */
  readonly hasData: boolean;
}

export const INSTALLED: InstallMarks = { installed: true, hasData: true };

/** Gives the user the mark, and a folder. */
export function giveTo(record: PackageRecord, userId: number): void {
  record.installedFor.add(userId);
  record.dataFor.add(userId);
}

/** Takes the mark from the user, and the folder. */
export function takeFrom(record: PackageRecord, userId: number): void {
  record.installedFor.delete(userId);
  record.dataFor.delete(userId);
}

/** An uninstall with `keepData` of an app that stays on the device. */
export function keepDataOfUser(record: PackageRecord, userId: number, rules: PackageRules): void {
  record.installedFor.delete(userId);
  if (rules.folderWithoutMark === 'deleted at once') record.dataFor.delete(userId);
}

/** The APK goes, and the record stays for the sake of the data. */
export function keepDataWithoutApk(
  store: PackageStore,
  record: PackageRecord,
  { isForAllUsers }: { isForAllUsers: boolean },
): void {
  const { lingersAfter, marksOutlastApk } = store.rules;
  if (!marksOutlastApk) record.installedFor.clear();

  const mayLinger = lingersAfter === 'any uninstall' || (lingersAfter === 'uninstall for all' && isForAllUsers);
  const wasParsed = record.status !== 'data-only';
  store.setStatus(record, mayLinger && wasParsed ? 'lingering' : 'data-only');
}

/** A new user gets the system apps. Android passes over a package that is not parsed, and no mark at all means "installed". */
export function markNewUser(store: PackageStore, userId: number): void {
  for (const record of store.systemPackages()) giveTo(record, userId);
  if (!store.rules.marksNewUserForUnparsed) return;
  for (const record of store.unparsedPackages()) {
    if (record.status === 'skipped') giveTo(record, userId);
    else record.installedFor.add(userId);
  }
}

export function deleteFoldersWithoutMark({ installedFor, dataFor }: PackageRecord): void {
  for (const userId of dataFor) {
    if (!installedFor.has(userId)) dataFor.delete(userId);
  }
}
