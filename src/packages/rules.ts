import type { AndroidErrorCode } from '../core/android-error.js';
import { type LevelSpan, inSpan, rulesByLevel } from '../core/api-level.js';
import { Process } from '../uid/namespaces.js';

/** Limits on a package or shared user name, beyond its grammar. */
export interface NameRules {
  /** A file name cannot be `.` or `..`. */
  readonly isFileName: boolean;
  readonly maxLength: number;
}

export interface PackageRules {
  /**
   * Whether no gap among the app ids is filled once any id has been freed. Up to API 32 Android notes the freed id, 10000
   * or more, where it expects an index into its table, so that every later search starts past the table's end.
   */
  readonly freeingStopsGapFilling: boolean;
  readonly builtInSharedUsers: ReadonlyMap<string, number>;
  readonly releasesIdOfEmptySharedUser: boolean;
  readonly packageName: NameRules;
  readonly sharedUserName: NameRules;
  readonly changedSharedUserCode: AndroidErrorCode;
  readonly changedSharedUserCodeForSystemApp: AndroidErrorCode;
  readonly hasKeyRotation: boolean;
  /** Whether a shared user gathers its members' lineages, and refuses one that diverges or revokes a member's key. */
  readonly mergesLineages: boolean;
  /** Whether a member's update can give a capability back to a past key of the shared user. */
  readonly restoresCapabilities: boolean;
  /** Whether any member's update, and not just a sole member's, may revoke the key that the shared user has. */
  readonly updateMayRevokeSharedKey: boolean;
  readonly filtersPackagesForUid: boolean;
  /** Whether Android notes for each user that data was kept. See kept-data.ts. */
  readonly tracksDataOfEachUser: boolean;
  /** Whether the system image's version holds on to its shared user while an update is being removed. */
  readonly hiddenCopyHoldsSharedUser: boolean;
  /** Whether a second update of a system app must match the signer on the system image too. */
  readonly checksFactorySigner: boolean;
  /** What only an admin, or an admin's profile, may remove. */
  readonly adminOnlyRemoval: 'nothing' | 'system apps' | 'updates';
  /** Whose uninstall takes the copy in a clone profile along. API 34 does not check that it is the parent's. */
  readonly cloneLosesAppWith: 'nobody' | 'profile group' | 'parent';
  readonly canLeaveSharedUser: boolean;
  /** Whether an update is compared with the old manifest, and not with the shared user that the app is really in. */
  readonly comparesDeclaredSharedUsers: boolean;
  readonly removesUnusedPackages: boolean;
  /** Whether user 0's apps have their data in `/data/data`, and not in `/data/user/0`. */
  readonly userZeroUsesDataData: boolean;
  /** Whether the package `android` has `/data/system` in every user, and not just in user 0. */
  readonly platformHasOneDataDir: boolean;
  /** Whether every app has a second folder, which can be read before the user unlocks the device. */
  readonly hasDeviceProtectedStorage: boolean;
  /** The values of `vold.decrypt` that make a boot core-only. */
  readonly coreOnlyTriggers: readonly string[];
}

export const SYSTEM_SHARED_USER = 'android.uid.system';

interface BuiltInSharedUser extends LevelSpan {
  readonly name: string;
  readonly appId: number;
}

const BUILT_IN_SHARED_USERS: readonly BuiltInSharedUser[] = [
  { name: SYSTEM_SHARED_USER, appId: Process.SYSTEM_UID, firstLevel: 19 },
  { name: 'android.uid.phone', appId: Process.PHONE_UID, firstLevel: 19 },
  { name: 'android.uid.bluetooth', appId: Process.BLUETOOTH_UID, firstLevel: 19 },
  { name: 'android.uid.log', appId: Process.LOG_UID, firstLevel: 19 },
  { name: 'android.uid.nfc', appId: Process.NFC_UID, firstLevel: 19 },
  { name: 'android.uid.shell', appId: Process.SHELL_UID, firstLevel: 19 },
  { name: 'android.uid.se', appId: Process.SE_UID, firstLevel: 28 },
  { name: 'android.uid.networkstack', appId: Process.NETWORK_STACK_UID, firstLevel: 29 },
  { name: 'android.uid.uwb', appId: Process.UWB_UID, firstLevel: 31 },
];

function builtInSharedUsers(level: number): Map<string, number> {
  const present = BUILT_IN_SHARED_USERS.filter((row) => inSpan(row, level));
  return new Map(present.map(({ name, appId }) => [name, appId]));
}

function nameRules(level: number, { isFileName }: Pick<NameRules, 'isFileName'>): NameRules {
  if (level >= 31) return { isFileName, maxLength: 223 };
  return { isFileName, maxLength: isFileName ? 255 : Infinity };
}

function adminOnlyRemoval(level: number): PackageRules['adminOnlyRemoval'] {
  if (level >= 34) return 'updates';
  if (level === 33) return 'system apps';
  return 'nothing';
}

function cloneLosesAppWith(level: number): PackageRules['cloneLosesAppWith'] {
  if (level >= 35) return 'parent';
  if (level === 34) return 'profile group';
  return 'nobody';
}

export const packageRules: (apiLevel: number) => PackageRules = rulesByLevel((level) => ({
  freeingStopsGapFilling: level < 33,
  builtInSharedUsers: builtInSharedUsers(level),
  releasesIdOfEmptySharedUser: level >= 33,
  packageName: nameRules(level, { isFileName: level >= 23 }),
  sharedUserName: nameRules(level, { isFileName: level >= 29 }),
  changedSharedUserCode:
    level >= 24 && level < 33 ? 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE' : 'INSTALL_FAILED_UID_CHANGED',
  changedSharedUserCodeForSystemApp:
    level >= 21 && level < 33 ? 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE' : 'INSTALL_FAILED_UID_CHANGED',
  hasKeyRotation: level >= 28,
  mergesLineages: level >= 30,
  restoresCapabilities: level >= 33,
  updateMayRevokeSharedKey: level >= 34,
  filtersPackagesForUid: level >= 26,
  tracksDataOfEachUser: level >= 35,
  hiddenCopyHoldsSharedUser: level >= 33,
  checksFactorySigner: level >= 35,
  adminOnlyRemoval: adminOnlyRemoval(level),
  cloneLosesAppWith: cloneLosesAppWith(level),
  canLeaveSharedUser: level >= 33,
  comparesDeclaredSharedUsers: level < 36,
  removesUnusedPackages: level >= 21,
  userZeroUsesDataData: level < 23,
  platformHasOneDataDir: level >= 24,
  hasDeviceProtectedStorage: level >= 24,
  coreOnlyTriggers: level < 34 ? ['1', 'trigger_restart_min_framework'] : [],
}));
