import type { AndroidErrorCode } from '../core/android-error.js';
import { type ApiLevelRange, isInApiRange, rulesByApiLevel } from '../core/api-level.js';
import { Process } from '../uid/namespaces.js';

/** Limits on a package or shared user name, beyond its grammar. */
export interface NameRules {
  /** A file name cannot be `.` or `..`. */
  readonly isFileName: boolean;
  readonly maxLength: number;
}

/** Each fact names the method of Android's that decides it, by its name in API 35. */
export interface PackageRules {
  // App ids and names

  /**
   * Whether no gap among the app ids is filled once any id has been freed. Up to API 32 Android notes the freed id, 10000
   * or more, where it expects an index into its table, so that every later search starts past the table's end.
   * AppIdSettingMap.removeSetting
   */
  readonly freeingStopsGapFilling: boolean;
  /** The constructor of PackageManagerService */
  readonly builtInSharedUsers: ReadonlyMap<string, number>;
  /** Settings.pruneSharedUsersLPw */
  readonly releasesIdOfEmptySharedUser: boolean;
  /** FrameworkParsingPackageUtils.validateName */
  readonly packageName: NameRules;
  /** ParsingPackageUtils.parseSharedUser */
  readonly sharedUserName: NameRules;
  /** Whether it gives only the packages that are marked for the uid's user. ComputerEngine.getPackagesForUid */
  readonly filtersPackagesForUid: boolean;
  /** When a query for uninstalled packages finds those of other users too. ComputerEngine.updateFlagsForPackage */
  readonly matchesAnyUser: 'always' | 'if user 0 has a profile' | 'never';
  /** Whether that query finds kept data whose code is no longer in memory. ComputerEngine.generatePackageInfo */
  readonly matchesUnparsedPackages: boolean;

  // Installs and signers

  /** For an update whose signer does not match. InstallPackageHelper.preparePackageLI */
  readonly wrongSignerCode: AndroidErrorCode;
  /** InstallPackageHelper.preparePackageLI */
  readonly changedSharedUserCode: AndroidErrorCode;
  readonly changedSharedUserCodeForSystemApp: AndroidErrorCode;
  /** Whether an update is compared with the old manifest, and not with the shared user that the app is really in. The same method */
  readonly comparesDeclaredSharedUsers: boolean;
  /** InstallPackageHelper.prepareInitialScanRequest */
  readonly canLeaveSharedUser: boolean;
  /** Whether kept data still counts as leaving its shared user, until a boot. InstallPackageHelper.preparePackage of API 36 */
  readonly keptDataStaysLeaving: boolean;
  /** Whether a user from whom a system app was taken gets it back by updating it. InstallPackageHelper.updateSettingsInternalLI */
  readonly updateRestoresSystemApp: boolean;
  /** Whether it marks a user even for a data-only package. InstallPackageHelper.installExistingPackageAsUser */
  readonly installExistingTakesDataOnly: boolean;
  /** Whether several signers take the order that an update has them in. Settings.insertPackageSettingLPw */
  readonly updateReordersSigners: boolean;
  /** SigningDetails.checkCapability */
  readonly hasKeyRotation: boolean;
  /**
   * Whether a shared user gathers its members' lineages, and refuses one that diverges or revokes a member's key.
   * PackageManagerServiceUtils.verifySignatures
   */
  readonly mergesLineages: boolean;
  /** Whether a member can give a capability back to a past key of the shared user. ReconcilePackageUtils.reconcilePackages */
  readonly restoresCapabilities: boolean;
  /**
   * Whether any member's update, and not just a sole member's, may revoke the key that the shared user has.
   * PackageManagerServiceUtils.canJoinSharedUserId
   */
  readonly updateMayRevokeSharedKey: boolean;

  // Uninstalls and kept data: kept-data.ts shows how these work together

  /**
   * What becomes of the folder that a user keeps of an app which stays on the device. Where it is `kept`, Android has the
   * folder on record. RemovePackageHelper.clearPackageStateForUserLIF and AppDataHelper.reconcileAppsDataLI
   */
  readonly dataFolderOfUninstalledUser: 'deleted at once' | 'deleted at boot' | 'kept';
  /** Whether users stay marked for a package of which only data is left. RemovePackageHelper.removePackageDataLIF */
  readonly keepsInstalledFlagsWithoutApk: boolean;
  /** After which uninstall with kept data the package stays parsed. DeletePackageHelper.executeDeletePackageLIF */
  readonly codeStaysLoadedAfter: 'any uninstall' | 'uninstall for all' | 'none';
  /** Settings.createNewUserLI */
  readonly newUserGetsUnparsedPackages: boolean;
  /** Whether the apps that only a removed user had are uninstalled. DeletePackageHelper.removeUnusedPackagesLPw */
  readonly removesUnusedPackages: boolean;
  /** Whether the image's version holds on to its shared user while an update is removed. Settings.checkAndPruneSharedUserLPw */
  readonly factoryVersionKeepsSharedUser: boolean;
  /** What only an admin, or an admin's profile, may remove without `deleteSystemApp`. DeletePackageHelper.deletePackageX */
  readonly adminOnlyRemoval: 'nothing' | 'system apps' | 'updates';
  /**
   * Whose uninstall takes the copy in a clone profile along. API 34 does not check that it is the parent's.
   * DeletePackageHelper.deletePackageVersionedInternal
   */
  readonly cloneLosesAppWith: 'nobody' | 'profile group' | 'parent';

  // Privilege and seinfo

  /**
   * Whether a member of a shared user has that user's privilege and target SDK.
   * InstallPackageHelper.adjustScanFlags and SELinuxMMAC.getSeInfo
   */
  readonly membersShareSeinfo: boolean;
  /** Whether an app that is leaving a shared user still gets its privilege. InstallPackageHelper.adjustScanFlags */
  readonly leavingAppInheritsPrivilege: boolean;
  /** Whether a member has its own target while no member is parsed. SELinuxMMAC.getTargetSdkVersionForSeInfo */
  readonly targetSdkNeedsParsedMember: boolean;
  /** The cap on an app's own target in its seinfo. The same method */
  readonly highestOwnTarget: number;

  // Folders and boots

  /** Whether user 0's apps have their data in `/data/data`, and not in `/data/user/0`. ApplicationInfo.initForUser */
  readonly userZeroUsesDataData: boolean;
  /** Whether the package `android` has `/data/system` in every user, and not just in user 0. The same method */
  readonly platformHasOneDataDir: boolean;
  /** Whether every app has a second folder, which can be read before the user unlocks the device. The same method */
  readonly hasDeviceProtectedStorage: boolean;
  /** The values of `vold.decrypt` that make a boot core-only. SystemServer.startBootstrapServices */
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

function codeStaysLoadedAfter(apiLevel: number): PackageRules['codeStaysLoadedAfter'] {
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
  codeStaysLoadedAfter: codeStaysLoadedAfter(apiLevel),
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
