import type { AndroidErrorCode } from '../core/android-error.js';
import { rulesByApiLevel } from '../core/api-level.js';
import { INT32_MAX } from '../core/check.js';
import type { CreatableUserType, UserRestriction, UserType } from '../core/vocabulary.js';
import { UserFlags } from '../uid/user-flags.js';
import { CREATABLE_USER_TYPES, USER_TYPES, type CountedStatus } from './user-types.js';

/** The first API level that supports each restriction. */
const FIRST_API_LEVELS: Readonly<Record<UserRestriction, number>> = {
  no_add_user: 21,
  no_add_managed_profile: 26,
  no_add_clone_profile: 33,
  no_add_private_profile: 35,
  // API 19 stores `no_remove_user`, but it has no effect before API 21. See `restrictionOnRemoving`.
  no_remove_user: 19,
  no_remove_managed_profile: 26,
  no_install_apps: 19,
  no_uninstall_apps: 19,
};

export const USER_RESTRICTIONS = Object.keys(FIRST_API_LEVELS) as readonly UserRestriction[];

/**
 * How the user manager differs between API levels. "See" in a field's comment names the Android method that decides the
 * value. Unless the comment says otherwise, look for that method in `UserManagerService` of API 35.
 */
export interface UserRules {
  /** The user restrictions that this API level supports. See `UserRestrictionsUtils.USER_RESTRICTIONS`. */
  readonly restrictions: readonly UserRestriction[];
  /** Whether a device can be headless, so that user 0 only runs the system. See `isHeadlessSystemUserMode`. */
  readonly canBeHeadless: boolean;
  /** The flags that user 0 lacks on a headless device. See `fallbackToSingleUserLP` and `upgradeIfNecessaryLP`. */
  readonly flagsClearedWhenHeadless: number;
  /** The English name of user 0 on a headless device. See `userWithName`. */
  readonly headlessUserName: string;
  /**
   * The maximum length of a user's name, in UTF-16 code units. A longer name is truncated. See
   * `createUserInternalUncheckedNoTracing`.
   */
  readonly maxNameLength: number;
  /** The user types that can be created on this API level. See `UserTypeFactory.getDefaultBuilders`. */
  readonly types: readonly CreatableUserType[];
  /** The highest user id that Android allocates. See `getNextAvailableId`. */
  readonly lastUserId: number;
  /**
   * How long the id of a removed user stays reserved. A reboot always ends the reservation. See
   * `addRemovingUserIdLocked`.
   */
  readonly reservationMs: number;
  /** Whether the reserved ids of removed users are reused once no other id is free. See `getNextAvailableId`. */
  readonly recyclesIds: boolean;
  /**
   * Whether an id is also reserved when the boot itself removes its user, such as a half-created one. See
   * `cleanupPartialUsers`.
   */
  readonly reservesIdsRemovedAtBoot: boolean;
  /**
   * Whether guests have their own limit: a device may have one guest, who does not count toward the user limit. On
   * API 19 a guest is a user like any other. See `getGuestUsers`.
   */
  readonly treatsGuestsApart: boolean;
  /** The statuses of the users who count toward the device's user limit. See `isUserLimitReached`. */
  readonly statusesInUserLimit: readonly CountedStatus[];
  /**
   * Whether each user type has its own cap. If so, the device's user limit counts only the users that a person can
   * switch to. See `getRemainingCreatableUserCount` in API 37.
   */
  readonly limitsEachType: boolean;
  /**
   * The user types that can be created even when the device's user limit is reached. See
   * `createUserInternalUncheckedNoTracing`.
   */
  readonly typesCreatableAtLimit: readonly UserType[];
  /**
   * Whether a device with a single user may add a work profile even if that exceeds its user limit. See
   * `getRemainingCreatableProfileCount`.
   */
  readonly allowsFirstWorkProfile: boolean;
  /** Whether a low-RAM device has a user limit of 1. See `UserManager.getMaxSupportedUsers`. */
  readonly lowRamMeansOneUser: boolean;
  /**
   * The user types that a low-RAM device refuses to create. See `getRemainingCreatableProfileCount` and, up to API 27,
   * `createUserInternalUnchecked`.
   */
  readonly typesRefusedOnLowRam: readonly UserType[];
  /**
   * Whether a low-RAM device refuses a work profile early, with `USER_OPERATION_ERROR_FEATURE_UNSUPPORTED`. If false,
   * the refusal comes later, from the check of the user limits. See `doSystemFeaturesSupportUserType` in API 37.
   */
  readonly checksFeaturesFirst: boolean;
  /**
   * The error code when the calling user has a restriction, such as `no_add_user`, that forbids adding the new user.
   * See `enforceUserRestriction`.
   */
  readonly restrictedCode: AndroidErrorCode;
  /**
   * Whether `no_add_private_profile` is checked on the new profile's parent, as well as on the calling user. See
   * `canAddPrivateProfile`.
   */
  readonly asksParentOfPrivateProfile: boolean;
  /** Whether `supportsMultipleUsers` also depends on `fw.show_multiuserui`. See `UserManager.supportsMultipleUsers`. */
  readonly hasMultiUserUiSwitch: boolean;
  /**
   * Whether Android has a main user (the `MAIN` flag). If so, the parent of a profile must be the main user, rather
   * than simply user 0. See `UserInfo.canHaveProfile`.
   */
  readonly hasMainUser: boolean;
  /**
   * Whether the parent of a restricted profile must be the main user, rather than user 0. See
   * `canHaveRestrictedProfileNoChecks` in API 37.
   */
  readonly mainUserHasRestrictedProfiles: boolean;
  /** Whether removing a user also removes its profiles. See `removeUserWithProfilesUnchecked`. */
  readonly removesProfilesWithParent: boolean;
  /** Whether the profiles of a removed user are removed in descending order of id. */
  readonly removesLastProfileFirst: boolean;
  /** Returns the restriction that forbids adding a user of this type, if any. See `createUserInternal`. */
  restrictionOnAdding(type: UserType): UserRestriction | undefined;
  /** Returns the restriction that forbids removing a user of this type, if any. See `getUserRemovalRestriction`. */
  restrictionOnRemoving(type: UserType): UserRestriction | undefined;
  /** Returns the `UserFlags` that a new user of this type gets. See `UserTypeDetails.getDefaultUserInfoFlags`. */
  flagsOf(type: UserType): number;
}

/** The default English name of user 0, the device's owner. */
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

/** Returns the highest user id. From API 24 it is roughly the last id whose uids still fit in a Java int. */
function lastUserId(apiLevel: number): number {
  if (apiLevel >= 35) return 21_472;
  if (apiLevel >= 24) return 21_473;
  return INT32_MAX;
}

/**
 * Returns the user types that are exempt from the device's user limit. The list may include a type that the API level
 * does not have yet. That is harmless, because `checkTypeAllowed` refuses such a type first.
 */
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

/**
 * Returns the statuses that count toward the user limit. A half-created user (`partial`) counts up to API 20 and again
 * from API 26. A user that is being removed counts only up to API 20.
 */
function statusesInUserLimit(apiLevel: number): readonly CountedStatus[] {
  if (apiLevel >= 26) return ['active', 'partial'];
  if (apiLevel >= 21) return ['active'];
  return ['active', 'partial', 'removing'];
}

export const userRules: (apiLevel: number) => UserRules = rulesByApiLevel((apiLevel) => ({
  restrictions: USER_RESTRICTIONS.filter((key) => apiLevel >= FIRST_API_LEVELS[key]),
  canBeHeadless: apiLevel >= 30,
  flagsClearedWhenHeadless: UserFlags.FULL | UserFlags.MAIN | (apiLevel >= 37 ? UserFlags.ADMIN : 0),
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
