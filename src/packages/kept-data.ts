// What becomes of an app's data when it is uninstalled with `keepData`.
//
// A record has two sets of users: `installedFor`, which is Android's mark, and `dataFor`, who have a folder. A user has
// the app if it is active and the user is marked. An uninstall goes one of two ways.
//
// The app stays, because it is a system app or another user has the mark. The user loses the mark, and the folder is
//   up to API 29     deleted all the same
//   API 30 to 34     kept until the next boot, or until the package is forgotten
//   from API 35      kept, and it keeps the package on record too
//
// Or the APK goes. The record stays with its app id, its signer and the folders, and
//   up to API 33     the marks stay, and the package lingers
//   API 34           the marks stay, and it lingers if the uninstall was for all users
//   from API 35      the marks are cleared, and it is data-only at once
//
// The rest follows from the marks and the status:
// - A boot makes a lingering package data-only. Up to API 34 it deletes the folders of users with no mark. It clears no
//   mark, not even in the upgrade to API 35 (boot.ts).
// - The next install gives the app to the user who installs it, and to every user who is marked (install.ts).
// - A lingering package counts as parsed, so it keeps its row in packages.list, and is forgotten when its only user is
//   removed. A data-only one stays on record even with no folder left (uninstall.ts).
// - On API 21 to 34, a new user is marked for every package that is not parsed (`installForNewUser` below).
import type { PackageStore } from './package-store.js';
import { NO_USERS, type PackageRecord, hasApk, isLeaving, isParsed } from './records.js';
import type { PackageRules } from './rules.js';

/** What a file or a dump says of one package for one user. */
export interface PackageUserState {
  readonly installed: boolean;
  /** It counts only without `installed`, as a user with the mark is taken to have a folder. */
  readonly hasData: boolean;
  /** Whether a device policy hides the package from the user. */
  readonly hidden?: boolean;
}

export const INSTALLED: PackageUserState = { installed: true, hasData: true };

/** Gives the user the mark, and a folder. */
export function setInstalledWithData(record: PackageRecord, userId: number): void {
  record.installedFor.add(userId);
  record.dataFor.add(userId);
}

/** Android clears the `hidden` flag together with the `installed` flag. */
function clearInstalled(record: PackageRecord, userId: number): void {
  record.installedFor.delete(userId);
  if (record.hiddenFor.includes(userId)) record.hiddenFor = record.hiddenFor.filter((id) => id !== userId);
}

/** Takes the mark from the user, and the folder. */
export function clearInstalledAndData(record: PackageRecord, userId: number): void {
  clearInstalled(record, userId);
  record.dataFor.delete(userId);
}

/** An uninstall with `keepData` of an app that stays on the device. */
export function keepDataOfUser(record: PackageRecord, userId: number, rules: PackageRules): void {
  clearInstalled(record, userId);
  if (rules.dataFolderOfUninstalledUser === 'deleted at once') record.dataFor.delete(userId);
}

/** The APK goes, and the record stays for the sake of the data. */
export function keepDataWithoutApk(
  store: PackageStore,
  record: PackageRecord,
  { isForAllUsers }: { isForAllUsers: boolean },
): void {
  const { codeStaysLoadedAfter, keepsInstalledFlagsWithoutApk } = store.rules;
  if (!keepsInstalledFlagsWithoutApk) {
    record.installedFor.clear();
    record.hiddenFor = NO_USERS;
  }
  if (hasApk(record)) record.wasLeavingAtUninstall = isLeaving(record.apk, store);

  const codeStaysLoaded =
    codeStaysLoadedAfter === 'any uninstall' || (codeStaysLoadedAfter === 'uninstall for all' && isForAllUsers);
  store.setStatus(record, codeStaysLoaded && isParsed(record) ? 'lingering' : 'data-only');
}

/**
 * A new user gets the system apps. For a package that is not parsed, some releases write no entry for the user, and Android
 * reads a missing entry as installed.
 */
export function installForNewUser(store: PackageStore, userId: number): void {
  for (const record of store.systemPackages()) setInstalledWithData(record, userId);
  if (!store.rules.newUserGetsUnparsedPackages) return;
  for (const record of store.unparsedPackages()) {
    // A skipped app is back at the next boot, and a folder comes with the app.
    if (record.status === 'skipped') setInstalledWithData(record, userId);
    else record.installedFor.add(userId);
  }
}

export function deleteFoldersOfUninstalledUsers({ installedFor, dataFor }: PackageRecord): void {
  for (const userId of dataFor) {
    if (!installedFor.has(userId)) dataFor.delete(userId);
  }
}
