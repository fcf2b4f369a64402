import type { AndroidErrorCode } from '../core/android-error.js';
import { type ApiLevelRange, isInApiRange, rulesByApiLevel } from '../core/api-level.js';
import { Process } from '../uid/namespaces.js';

/** The limits on a package or shared user name, in addition to the rules on which characters it may contain. */
export interface NameRules {
  /** Whether the name must also be a valid file name, which rules out `.` and `..`. */
  readonly isFileName: boolean;
  readonly maxLength: number;
}

/**
 * The package manager's behaviour that differs between API levels. Each comment names the Android method that decides
 * the behaviour, by its name in API 35.
 */
export interface PackageRules {
  // App ids and names

  /**
   * Whether freeing any app id stops Android from filling gaps between the ids in use. True up to API 32. For example,
   * if 10001 is freed while 10005 is the highest id, the next app gets 10006, even if 10003 is free.
   *
   * The cause: Android stores the freed id (10000 or more) in a field that it uses as an index into its id table. Every
   * later search for a free slot then starts past the table's end. See `AppIdSettingMap.removeSetting`.
   */
  readonly freeingStopsGapFilling: boolean;
  /** The fixed app id of each built-in shared user, by name. See the constructor of `PackageManagerService`. */
  readonly builtInSharedUsers: ReadonlyMap<string, number>;
  /** Whether a boot frees the app id of a shared user that has no members. See `Settings.pruneSharedUsersLPw`. */
  readonly releasesIdOfEmptySharedUser: boolean;
  /** The limits on a package name. See `FrameworkParsingPackageUtils.validateName`. */
  readonly packageName: NameRules;
  /** The limits on a shared user's name. See `ParsingPackageUtils.parseSharedUser`. */
  readonly sharedUserName: NameRules;
  /**
   * Whether `getPackagesForUid` returns only the packages that have `installed=true` for the uid's user. See
   * `ComputerEngine.getPackagesForUid`.
   */
  readonly filtersPackagesForUid: boolean;
  /**
   * Whether `pm list packages -u` (`MATCH_UNINSTALLED_PACKAGES`) for one user also lists packages that only other users
   * have. See `ComputerEngine.updateFlagsForPackage`.
   */
  readonly matchesAnyUser: 'always' | 'if user 0 has a profile' | 'never';
  /**
   * Whether `pm list packages -u` (`MATCH_UNINSTALLED_PACKAGES`) still finds an app with kept data once the app's code
   * is no longer in memory. See `ComputerEngine.generatePackageInfo`.
   */
  readonly matchesUnparsedPackages: boolean;

  // Installs and signers

  /** The error code for an update whose signer does not match. See `InstallPackageHelper.preparePackageLI`. */
  readonly wrongSignerCode: AndroidErrorCode;
  /** The error code for an update that changes the app's shared user. See `InstallPackageHelper.preparePackageLI`. */
  readonly changedSharedUserCode: AndroidErrorCode;
  /** The error code for an update that changes a system app's shared user. */
  readonly changedSharedUserCodeForSystemApp: AndroidErrorCode;
  /**
   * What an update's `sharedUserId` must match. If true, it is the `sharedUserId` in the old manifest. If false, it is
   * the shared user that the app is really in. The two differ for an app that has left its shared user. See
   * `InstallPackageHelper.preparePackageLI`.
   */
  readonly comparesDeclaredSharedUsers: boolean;
  /**
   * Whether an app can leave its shared user by declaring `sharedUserMaxSdkVersion`. See
   * `InstallPackageHelper.prepareInitialScanRequest`.
   */
  readonly canLeaveSharedUser: boolean;
  /**
   * Whether an app that was leaving its shared user must still be leaving when it is reinstalled after
   * `pm uninstall -k`. An app is leaving if its `sharedUserMaxSdkVersion` is below the device's API level.
   *
   * An update may never undo that by dropping or raising the value. If this rule is true, neither may the reinstall,
   * until the next boot. See `InstallPackageHelper.preparePackage` in API 36.
   */
  readonly keptDataStaysLeaving: boolean;
  /**
   * Whether installing an update of a system app restores the app for a user who had uninstalled it. See
   * `InstallPackageHelper.updateSettingsInternalLI`.
   */
  readonly updateRestoresSystemApp: boolean;
  /**
   * Whether `installExisting` accepts a `data-only` package: one with kept data, and no code in memory. It then only sets
   * the user's `installed` flag. See `InstallPackageHelper.installExistingPackageAsUser`.
   */
  readonly installExistingTakesDataOnly: boolean;
  /**
   * Whether an update that lists the same signers in another order changes the recorded order. See
   * `InstallPackageHelper.commitReconciledScanResultLocked`.
   */
  readonly updateReordersSigners: boolean;
  /**
   * Whether Android supports key rotation, in which an APK lists its past keys. See `SigningDetails.checkCapability`.
   */
  readonly hasKeyRotation: boolean;
  /**
   * Whether a shared user merges the key rotation histories (lineages) of its members. If so, it refuses an app in two
   * more cases:
   * - The app's history conflicts with the merged history.
   * - The app revokes a key that another member is signed with.
   *
   * See `PackageManagerServiceUtils.verifySignatures`.
   */
  readonly mergesLineages: boolean;
  /**
   * Whether a member can give a capability, such as `SHARED_USER_ID`, back to a past key of its shared user. If false,
   * a revoked capability stays revoked. See `ReconcilePackageUtils.reconcilePackages`.
   */
  readonly restoresCapabilities: boolean;
  /**
   * Whether a member's update may revoke the shared user's current key while the shared user has other members. Such an
   * update rotates from key A to key B, and takes the `SHARED_USER_ID` capability from A. If false, it is refused
   * unless the app is the only member. See `PackageManagerServiceUtils.canJoinSharedUserId`.
   */
  readonly updateMayRevokeSharedKey: boolean;

  // Uninstalls and kept data. kept-data.ts explains how these rules work together.

  /**
   * What happens to a user's data folder when that user uninstalls an app with `keepData` and the APK stays on the
   * device. With `'kept'`, Android also records that the user has the folder. See
   * `RemovePackageHelper.clearPackageStateForUserLIF` and `AppDataHelper.reconcileAppsDataLI`.
   */
  readonly dataFolderOfUninstalledUser: 'deleted at once' | 'deleted at boot' | 'kept';
  /**
   * Whether users keep `installed=true` after an uninstall that deletes the APK and keeps the data. See
   * `RemovePackageHelper.removePackageDataLIF`.
   */
  readonly keepsInstalledFlagsWithoutApk: boolean;
  /**
   * Which uninstalls with `keepData` leave the package's code in memory until the next boot. See
   * `DeletePackageHelper.executeDeletePackageLIF`.
   */
  readonly staysParsedAfter: 'any uninstall' | 'uninstall for all' | 'none';
  /**
   * Whether a new user gets `installed=true` for every package whose code is not in memory, such as one with only kept
   * data. See `Settings.createNewUserLI`.
   */
  readonly newUserGetsUnparsedPackages: boolean;
  /**
   * Whether removing a user uninstalls the apps that no other user has. See
   * `DeletePackageHelper.removeUnusedPackagesLPw`.
   */
  readonly removesUnusedPackages: boolean;
  /**
   * Applies when a system app is alone in its shared user, and the app's update is removed. If true, the shared user
   * keeps its app id. If false, it is deleted and created again with a new app id. See
   * `Settings.checkAndPruneSharedUserLPw`.
   */
  readonly factoryVersionKeepsSharedUser: boolean;
  /**
   * Which apps only an admin user, or an admin's profile, may uninstall.
   * - `nothing`: no app needs an admin.
   * - `system apps`: every system app.
   * - `updates`: system apps that have an update.
   *
   * The option `deleteSystemApp` skips this check. See `DeletePackageHelper.deletePackageX`.
   */
  readonly adminOnlyRemoval: 'nothing' | 'system apps' | 'updates';
  /**
   * A clone profile can lose an app when another user uninstalls it. This says which user that is.
   * - `nobody`: it never happens (up to API 33).
   * - `profile group`: the clone's parent, or any profile of that parent (API 34).
   * - `parent`: only the clone's parent (from API 35).
   *
   * See `DeletePackageHelper.deletePackageVersionedInternal`.
   */
  readonly cloneLosesAppWith: 'nobody' | 'profile group' | 'parent';

  // Privilege and seinfo

  /**
   * Whether the members of a shared user get the shared user's privilege and target SDK in their seinfo. See
   * `InstallPackageHelper.adjustScanFlags` and `SELinuxMMAC.getSeInfo`.
   */
  readonly membersShareSeinfo: boolean;
  /**
   * Whether an app that is leaving its shared user still inherits that shared user's privilege. See
   * `InstallPackageHelper.adjustScanFlags`.
   */
  readonly leavingAppInheritsPrivilege: boolean;
  /**
   * Decides the target SDK in an app's seinfo when its shared user has members, but none has its code in memory. That
   * happens, for example, if they have only kept data. If true, the app gets its own target SDK. If false, it gets the
   * shared user's. See `SELinuxMMAC.getTargetSdkVersionForSeInfo`.
   */
  readonly targetSdkNeedsParsedMember: boolean;
  /**
   * The cap on an app's own target SDK when it is written into the app's seinfo. See
   * `SELinuxMMAC.getTargetSdkVersionForSeInfo`.
   */
  readonly highestOwnTarget: number;

  // Folders and boots

  /** Whether user 0's app data is in `/data/data` rather than `/data/user/0`. See `ApplicationInfo.initForUser`. */
  readonly userZeroUsesDataData: boolean;
  /**
   * Whether `/data/system` is the data folder of the package `android` in every user, rather than only in user 0. See
   * `ApplicationInfo.initForUser`.
   */
  readonly platformHasOneDataDir: boolean;
  /**
   * Whether every app has a second data folder, which can be read before the user unlocks the device. See
   * `ApplicationInfo.initForUser`.
   */
  readonly hasDeviceProtectedStorage: boolean;
  /**
   * The values of the property `vold.decrypt` that make a boot load only the core apps. See
   * `SystemServer.startBootstrapServices`.
   */
  readonly coreOnlyTriggers: readonly string[];
}

export const SYSTEM_SHARED_USER = 'android.uid.system';

interface BuiltInSharedUser extends ApiLevelRange {
  readonly name: string;
  readonly appId: number;
}

const BUILT_IN_SHARED_USERS: readonly BuiltInSharedUser[] = [
  { name: SYSTEM_SHARED_USER, appId: Process.SYSTEM_UID, firstApiLevel: 19 },
  { name: 'android.uid.phone', appId: Process.PHONE_UID, firstApiLevel: 19 },
  { name: 'android.uid.bluetooth', appId: Process.BLUETOOTH_UID, firstApiLevel: 19 },
  { name: 'android.uid.log', appId: Process.LOG_UID, firstApiLevel: 19 },
  { name: 'android.uid.nfc', appId: Process.NFC_UID, firstApiLevel: 19 },
  { name: 'android.uid.shell', appId: Process.SHELL_UID, firstApiLevel: 19 },
  { name: 'android.uid.se', appId: Process.SE_UID, firstApiLevel: 28 },
  { name: 'android.uid.networkstack', appId: Process.NETWORK_STACK_UID, firstApiLevel: 29 },
  { name: 'android.uid.uwb', appId: Process.UWB_UID, firstApiLevel: 31 },
];

function builtInSharedUsers(apiLevel: number): Map<string, number> {
  const present = BUILT_IN_SHARED_USERS.filter((row) => isInApiRange(row, apiLevel));
  return new Map(present.map(({ name, appId }) => [name, appId]));
}

function nameRules(apiLevel: number, { isFileName }: Pick<NameRules, 'isFileName'>): NameRules {
  if (apiLevel >= 31) return { isFileName, maxLength: 223 };
  return { isFileName, maxLength: isFileName ? 255 : Infinity };
}

function adminOnlyRemoval(apiLevel: number): PackageRules['adminOnlyRemoval'] {
  if (apiLevel >= 34) return 'updates';
  if (apiLevel === 33) return 'system apps';
  return 'nothing';
}

function cloneLosesAppWith(apiLevel: number): PackageRules['cloneLosesAppWith'] {
  if (apiLevel >= 35) return 'parent';
  if (apiLevel === 34) return 'profile group';
  return 'nobody';
}

function dataFolderOfUninstalledUser(apiLevel: number): PackageRules['dataFolderOfUninstalledUser'] {
  if (apiLevel >= 35) return 'kept';
  if (apiLevel >= 30) return 'deleted at boot';
  return 'deleted at once';
}

function staysParsedAfter(apiLevel: number): PackageRules['staysParsedAfter'] {
  if (apiLevel >= 35) return 'none';
  if (apiLevel === 34) return 'uninstall for all';
  return 'any uninstall';
}

function matchesAnyUser(apiLevel: number): PackageRules['matchesAnyUser'] {
  if (apiLevel >= 36) return 'never';
  if (apiLevel >= 26) return 'if user 0 has a profile';
  return 'always';
}

function highestOwnTarget(apiLevel: number): number {
  if (apiLevel === 30) return 30;
  if (apiLevel === 31 || apiLevel === 32) return 31;
  return Infinity;
}

export const packageRules: (apiLevel: number) => PackageRules = rulesByApiLevel((apiLevel) => ({
  freeingStopsGapFilling: apiLevel < 33,
  builtInSharedUsers: builtInSharedUsers(apiLevel),
  releasesIdOfEmptySharedUser: apiLevel >= 33,
  packageName: nameRules(apiLevel, { isFileName: apiLevel >= 23 }),
  sharedUserName: nameRules(apiLevel, { isFileName: apiLevel >= 29 }),
  filtersPackagesForUid: apiLevel >= 26,
  matchesAnyUser: matchesAnyUser(apiLevel),
  matchesUnparsedPackages: apiLevel >= 28,

  wrongSignerCode:
    apiLevel >= 22 ? 'INSTALL_FAILED_UPDATE_INCOMPATIBLE' : 'INSTALL_PARSE_FAILED_INCONSISTENT_CERTIFICATES',
  changedSharedUserCode:
    apiLevel >= 24 && apiLevel < 33 ? 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE' : 'INSTALL_FAILED_UID_CHANGED',
  changedSharedUserCodeForSystemApp:
    apiLevel >= 21 && apiLevel < 33 ? 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE' : 'INSTALL_FAILED_UID_CHANGED',
  comparesDeclaredSharedUsers: apiLevel < 36,
  canLeaveSharedUser: apiLevel >= 33,
  keptDataStaysLeaving: apiLevel >= 36,
  updateRestoresSystemApp: apiLevel >= 23,
  installExistingTakesDataOnly: apiLevel < 34,
  updateReordersSigners: apiLevel >= 21,
  hasKeyRotation: apiLevel >= 28,
  mergesLineages: apiLevel >= 30,
  restoresCapabilities: apiLevel >= 33,
  updateMayRevokeSharedKey: apiLevel >= 34,

  dataFolderOfUninstalledUser: dataFolderOfUninstalledUser(apiLevel),
  keepsInstalledFlagsWithoutApk: apiLevel < 35,
  staysParsedAfter: staysParsedAfter(apiLevel),
  newUserGetsUnparsedPackages: apiLevel >= 21 && apiLevel < 35,
  removesUnusedPackages: apiLevel >= 21,
  factoryVersionKeepsSharedUser: apiLevel >= 33,
  adminOnlyRemoval: adminOnlyRemoval(apiLevel),
  cloneLosesAppWith: cloneLosesAppWith(apiLevel),

  membersShareSeinfo: apiLevel >= 28,
  leavingAppInheritsPrivilege: apiLevel < 35,
  targetSdkNeedsParsedMember: apiLevel >= 33,
  highestOwnTarget: highestOwnTarget(apiLevel),

  userZeroUsesDataData: apiLevel < 23,
  platformHasOneDataDir: apiLevel >= 24,
  hasDeviceProtectedStorage: apiLevel >= 24,
  coreOnlyTriggers: apiLevel < 34 ? ['1', 'trigger_restart_min_framework'] : [],
}));
