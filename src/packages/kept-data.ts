// Models what happens to an app's data when the app is uninstalled with `keepData` (`pm uninstall -k`).
//
// A package's record has two sets of users. `installedFor` holds the users whose `installed` flag is set, and `dataFor`
// holds the users who have a data folder. A user can run the app if its status is `active` and the user's flag is set.
// An uninstall with `keepData` has two cases.
//
// 1. The APK stays, because it is a system app or another user has `installed=true`. The user's flag is cleared, and:
//   up to API 29     the user's folder is deleted despite `keepData`
//   API 30 to 34     the folder is kept until the next boot, or until the package's record is deleted
//   from API 35      the folder is kept, and the package's record is kept with it
//
// 2. The APK is deleted. The record stays, with its app id, its signer and the folders, and:
//   up to API 33     the flags stay set, and the code stays in memory (status `lingering`)
//   API 34           the flags stay set, and the code stays in memory only if the uninstall was for all users
//   from API 35      the flags are cleared, and the code leaves memory at once (status `data-only`)
//
// What happens later depends on the flags and the status:
// - A boot changes `lingering` to `data-only`. Up to API 34 it deletes the folders of users with `installed=false`. It
//   never clears a flag, not even in the upgrade to API 35 (boot.ts).
// - The next install gives the app to the installing user, and to every user with `installed=true` (install.ts).
// - A `lingering` package keeps its row in packages.list, and its record is deleted when its only user is removed. A
//   `data-only` package keeps its record even when no folder is left (uninstall.ts).
// - On API 21 to 34, a new user gets `installed=true` for every package whose code is not in memory (`installForNewUser`).
import type { PackageStore } from './package-store.js';
import { NO_USERS, type PackageRecord, hasApk, isLeavingSharedUser, isParsed } from './records.js';
import type { PackageRules } from './rules.js';

/** The state of one package for one user, as read from a device's file or dump. */
export interface PackageUserState {
  readonly installed: boolean;
  /** Whether the user has a data folder. If `installed` is true, this is ignored and a folder is assumed. */
  readonly hasData: boolean;
  /** Whether a device policy hides the package from the user. */
  readonly hidden?: boolean;
}

export const INSTALLED: PackageUserState = { installed: true, hasData: true };

/** Sets the user's `installed` flag, and records that the user has a data folder. */
export function setInstalledWithData(record: PackageRecord, userId: number): void {
  record.installedFor.add(userId);
  record.dataFor.add(userId);
}

/** Clears the user's `installed` flag. As on Android, this also clears the `hidden` flag. */
function clearInstalled(record: PackageRecord, userId: number): void {
  record.installedFor.delete(userId);
  if (record.hiddenFor.includes(userId)) record.hiddenFor = record.hiddenFor.filter((id) => id !== userId);
}

/** Clears the user's `installed` flag, and deletes the user's data folder. */
export function clearInstalledAndData(record: PackageRecord, userId: number): void {
  clearInstalled(record, userId);
  record.dataFor.delete(userId);
}

/** Uninstalls an app with `keepData` for one user, when the APK stays on the device. */
export function keepDataOfUser(record: PackageRecord, userId: number, rules: PackageRules): void {
  clearInstalled(record, userId);
  if (rules.dataFolderOfUninstalledUser === 'deleted at once') record.dataFor.delete(userId);
}

/** Uninstalls an app with `keepData`, when the APK is deleted. The package's record stays, with its data folders. */
export function keepDataWithoutApk(
  store: PackageStore,
  record: PackageRecord,
  { isForAllUsers }: { isForAllUsers: boolean },
): void {
  const { staysParsedAfter, keepsInstalledFlagsWithoutApk } = store.rules;
  if (!keepsInstalledFlagsWithoutApk) {
    record.installedFor.clear();
    record.hiddenFor = NO_USERS;
  }
  if (hasApk(record)) record.wasLeavingAtUninstall = isLeavingSharedUser(record.apk, store);

  const staysParsed =
    staysParsedAfter === 'any uninstall' || (staysParsedAfter === 'uninstall for all' && isForAllUsers);
  store.setStatus(record, staysParsed && isParsed(record) ? 'lingering' : 'data-only');
}

/**
 * Installs the system apps for a new user.
 *
 * On API 21 to 34 the user also gets `installed=true` for every package whose code is not in memory, such as one with only
 * kept data. The reason: Android writes no per-user state for such a package, and a missing state means "installed".
 */
export function installForNewUser(store: PackageStore, userId: number): void {
  for (const record of store.systemPackages()) setInstalledWithData(record, userId);
  if (!store.rules.newUserGetsUnparsedPackages) return;
  for (const record of store.unparsedPackages()) {
    // An app that a core-only boot skipped (see `device.reboot`) can run again after the next boot. So the new user
    // gets a data folder for it, as well as the `installed` flag.
    if (record.status === 'skipped') setInstalledWithData(record, userId);
    else record.installedFor.add(userId);
  }
}

export function deleteFoldersOfUninstalledUsers({ installedFor, dataFor }: PackageRecord): void {
  for (const userId of dataFor) {
    if (!installedFor.has(userId)) dataFor.delete(userId);
  }
}
