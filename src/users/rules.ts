import type { AndroidErrorCode } from '../core/android-error.js';
import { rulesByApiLevel } from '../core/api-level.js';
import { INT32_MAX } from '../core/check.js';
import type { CreatableUserType, UserRestriction, UserType } from '../core/vocabulary.js';
import { UserFlags } from '../uid/user-flags.js';
import { CREATABLE_USER_TYPES, USER_TYPES, type CountedStatus } from './user-types.js';

/** Each restriction, with the level that brought it. */
const FIRST_API_LEVELS: Readonly<Record<UserRestriction, number>> = {
  no_add_user: 21,
  no_add_managed_profile: 26,
  no_add_clone_profile: 33,
  no_add_private_profile: 35,
  // API 19 stores this one, but `restrictionOnRemoving` shows that it has no effect before 21.
  no_remove_user: 19,
  no_remove_managed_profile: 26,
  no_install_apps: 19,
  no_uninstall_apps: 19,
};

export const USER_RESTRICTIONS = Object.keys(FIRST_API_LEVELS) as readonly UserRestriction[];

/** Each fact names the method that decides it, which is UserManagerService's unless it says otherwise. */
export interface UserRules {
  /** UserRestrictionsUtils.USER_RESTRICTIONS */
  readonly restrictions: readonly UserRestriction[];
  /** isHeadlessSystemUserMode */
  readonly canBeHeadless: boolean;
  /** The flags that user 0 lacks on a headless device. fallbackToSingleUserLP and upgradeIfNecessaryLP */
  readonly notWhenHeadless: number;
  /** What Android calls user 0 there, in English. userWithName */
  readonly headlessUserName: string;
  /** In UTF-16 units. A longer name is cut. createUserInternalUnchecked */
  readonly maxNameLength: number;
  /** UserTypeFactory.getDefaultBuilders */
  readonly types: readonly CreatableUserType[];
  /** getNextAvailableId */
  readonly lastUserId: number;
  /** How long a removed id stays reserved. A reboot always ends that. removeUserState */
  readonly reservationMs: number;
  /** getNextAvailableId */
  readonly recyclesIds: boolean;
  /** cleanupPartialUsers */
  readonly reservesIdsRemovedAtBoot: boolean;
  /** On API 19 a guest is a user like any other. findCurrentGuestUser */
  readonly treatsGuestsApart: boolean;
  /** Who counts toward the device's limit. isUserLimitReached */
  readonly statusesInUserLimit: readonly CountedStatus[];
  /** Whether each type has a cap, and the device's limit is only on users that one can switch to. getRemainingCreatableUserCount */
  readonly limitsEachType: boolean;
  /** createUserInternalUnchecked */
  readonly typesCreatableAtLimit: readonly UserType[];
  /** Whether a device with a single user may have a work profile, whatever its limit. getRemainingCreatableProfileCount */
  readonly allowsFirstWorkProfile: boolean;
  /** UserManager.getMaxSupportedUsers */
  readonly lowRamMeansOneUser: boolean;
  /** getRemainingCreatableProfileCount, and up to API 27 createUserInternalUnchecked */
  readonly typesRefusedOnLowRam: readonly UserType[];
  /** Whether low RAM rules out a work profile before the limits are looked at. doSystemFeaturesSupportUserType */
  readonly checksFeaturesFirst: boolean;
  /** The code for a calling user who has the restriction on adding. enforceUserRestriction */
  readonly restrictedCode: AndroidErrorCode;
  /** Whether the parent's restriction on private profiles counts, beside the calling user's. canAddPrivateProfile */
  readonly asksParentOfPrivateProfile: boolean;
  /** UserManager.supportsMultipleUsers */
  readonly hasMultiUserUiSwitch: boolean;
  /** Whether the parent of a profile is the user flagged as main, and not simply user 0. UserInfo.canHaveProfile */
  readonly hasMainUser: boolean;
  /** Whether that goes for the parent of a restricted profile too. canHaveRestrictedProfileNoChecks */
  readonly mainUserHasRestrictedProfiles: boolean;
  /** removeUserWithProfilesUnchecked */
  readonly removesProfilesWithParent: boolean;
  readonly removesLastProfileFirst: boolean;
  /** createUserInternal */
  restrictionOnAdding(type: UserType): UserRestriction | undefined;
  /** getUserRemovalRestriction */
  restrictionOnRemoving(type: UserType): UserRestriction | undefined;
  /** UserTypeDetails.getDefaultUserInfoFlags */
  flagsOf(type: UserType): number;
}

/** What Android calls the person whose device it is, in English. */
export const OWNER_NAME = 'Owner';

function restrictionOnAdding(apiLevel: number, type: UserType): UserRestriction | undefined {
  if (type === 'managed' && apiLevel >= 26) return 'no_add_managed_profile';
  if (type === 'clone' && apiLevel >= 33) return 'no_add_clone_profile';
  if (type === 'private') return 'no_add_private_profile';
  return apiLevel >= 21 ? 'no_add_user' : undefined;
}

function restrictionOnRemoving(apiLevel: number, type: UserType): UserRestriction | undefined {
  if (type === 'private' && apiLevel >= 36) return undefined;
  if (type === 'managed' && apiLevel >= 26) return 'no_remove_managed_profile';
  return apiLevel >= 21 ? 'no_remove_user' : undefined;
}

function flagsOfUserZero(apiLevel: number): number {
  let flags = UserFlags.PRIMARY | UserFlags.ADMIN | UserFlags.INITIALIZED;
  if (apiLevel >= 30) flags |= UserFlags.SYSTEM | UserFlags.FULL;
  if (apiLevel >= 34) flags |= UserFlags.MAIN;
  return flags;
}

function flagsOf(apiLevel: number, type: UserType): number {
  if (type === 'other') return 0;
  if (type === 'system') return flagsOfUserZero(apiLevel);

  const { flag, isProfile } = USER_TYPES[type];
  if (apiLevel < 30) return flag;
  return flag | (isProfile ? UserFlags.PROFILE : UserFlags.FULL);
}

/** From API 24 the ids end about where a uid would overflow a Java int. */
function lastUserId(apiLevel: number): number {
  if (apiLevel >= 35) return 21_472;
  if (apiLevel >= 24) return 21_473;
  return INT32_MAX;
}

/** A type may stand here for releases that do not have it yet, since those refuse it earlier. */
function typesCreatableAtLimit(apiLevel: number): readonly UserType[] {
  if (apiLevel >= 33) return ['guest', 'demo'];
  if (apiLevel >= 21) return ['guest', 'demo', 'clone'];
  return [];
}

function typesRefusedOnLowRam(apiLevel: number): readonly UserType[] {
  if (apiLevel >= 28) return ['managed'];
  if (apiLevel >= 23) return CREATABLE_USER_TYPES;
  return [];
}

/** A user who is half made counts up to API 20 and again from 26. One who is being removed counts only up to 20. */
function statusesInUserLimit(apiLevel: number): readonly CountedStatus[] {
  if (apiLevel >= 26) return ['active', 'partial'];
  if (apiLevel >= 21) return ['active'];
  return ['active', 'partial', 'removing'];
}

export const userRules: (apiLevel: number) => UserRules = rulesByApiLevel((apiLevel) => ({
  restrictions: USER_RESTRICTIONS.filter((key) => apiLevel >= FIRST_API_LEVELS[key]),
  canBeHeadless: apiLevel >= 30,
  notWhenHeadless: UserFlags.FULL | UserFlags.MAIN | (apiLevel >= 37 ? UserFlags.ADMIN : 0),
  headlessUserName: apiLevel >= 37 ? 'System User' : OWNER_NAME,
  maxNameLength: apiLevel >= 35 ? 100 : Infinity,
  types: CREATABLE_USER_TYPES.filter((type) => apiLevel >= USER_TYPES[type].firstApiLevel),
  lastUserId: lastUserId(apiLevel),
  reservationMs: apiLevel >= 22 ? Infinity : 60_000,
  recyclesIds: apiLevel >= 26,
  reservesIdsRemovedAtBoot: apiLevel >= 25,
  treatsGuestsApart: apiLevel >= 21,
  statusesInUserLimit: statusesInUserLimit(apiLevel),
  limitsEachType: apiLevel >= 37,
  typesCreatableAtLimit: typesCreatableAtLimit(apiLevel),
  allowsFirstWorkProfile: apiLevel >= 23,
  lowRamMeansOneUser: apiLevel >= 21 && apiLevel < 30,
  typesRefusedOnLowRam: typesRefusedOnLowRam(apiLevel),
  checksFeaturesFirst: apiLevel >= 37,
  restrictedCode: apiLevel >= 36 ? 'USER_OPERATION_ERROR_USER_RESTRICTED' : 'USER_OPERATION_ERROR_UNKNOWN',
  asksParentOfPrivateProfile: apiLevel < 37,
  hasMultiUserUiSwitch: apiLevel >= 21,
  hasMainUser: apiLevel >= 34,
  mainUserHasRestrictedProfiles: apiLevel >= 37,
  removesProfilesWithParent: apiLevel >= 34,
  removesLastProfileFirst: apiLevel >= 35,
  restrictionOnAdding: (type: UserType): UserRestriction | undefined => restrictionOnAdding(apiLevel, type),
  restrictionOnRemoving: (type: UserType): UserRestriction | undefined => restrictionOnRemoving(apiLevel, type),
  flagsOf: (type: UserType): number => flagsOf(apiLevel, type),
}));
