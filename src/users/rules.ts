import { rulesByLevel } from '../core/api-level.js';
import { INT32_MAX } from '../core/check.js';
import { UserFlags } from '../uid/user-flags.js';
import {
  CREATABLE_USER_TYPES,
  type CreatableUserType,
  USER_TYPES,
  type UserStatus,
  type UserType,
} from './user-types.js';

/** Each restriction, with the level that brought it. */
const FIRST_LEVELS = {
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

/** The user restrictions that bear on identity. One that the release lacks is dropped when it is set. */
export type UserRestriction = keyof typeof FIRST_LEVELS;
export const USER_RESTRICTIONS = Object.keys(FIRST_LEVELS) as readonly UserRestriction[];

export interface UserRules {
  readonly restrictions: readonly UserRestriction[];
  readonly canBeHeadless: boolean;
  /** In UTF-16 units. A longer name is cut. */
  readonly maxNameLength: number;
  readonly types: readonly CreatableUserType[];
  readonly lastUserId: number;
  /** How long a removed id stays reserved. A reboot always ends that. */
  readonly reservationMs: number;
  readonly recyclesIds: boolean;
  readonly reservesIdsRemovedAtBoot: boolean;
  /** On API 19 a guest is a user like any other. */
  readonly treatsGuestsApart: boolean;
  readonly statusesInLimit: readonly UserStatus[];
  /** Whether each type has a cap, and the device's limit is only on users that one can switch to. */
  readonly limitsEachType: boolean;
  readonly typesCreatableAtLimit: readonly UserType[];
  /** Whether a device with a single user may have a work profile, whatever its limit. */
  readonly allowsFirstWorkProfile: boolean;
  readonly lowRamMeansOneUser: boolean;
  readonly typesRefusedOnLowRam: readonly UserType[];
  readonly hasMultiUserUiSwitch: boolean;
  /** Whether the parent of a profile is the user flagged as main, and not simply user 0. */
  readonly hasMainUser: boolean;
  readonly removesProfilesWithParent: boolean;
  readonly removesLastProfileFirst: boolean;
  restrictionOnAdding(type: UserType): UserRestriction | undefined;
  restrictionOnRemoving(type: UserType): UserRestriction | undefined;
  flagsOf(type: UserType): number;
}

function restrictionOnAdding(level: number, type: UserType): UserRestriction | undefined {
  if (type === 'managed' && level >= 26) return 'no_add_managed_profile';
  if (type === 'clone' && level >= 33) return 'no_add_clone_profile';
  if (type === 'private') return 'no_add_private_profile';
  return level >= 21 ? 'no_add_user' : undefined;
}

function restrictionOnRemoving(level: number, type: UserType): UserRestriction | undefined {
  if (type === 'private' && level >= 36) return undefined;
  if (type === 'managed' && level >= 26) return 'no_remove_managed_profile';
  return level >= 21 ? 'no_remove_user' : undefined;
}

function flagsOfUserZero(level: number): number {
  let flags = UserFlags.PRIMARY | UserFlags.ADMIN | UserFlags.INITIALIZED;
  if (level >= 30) flags |= UserFlags.SYSTEM | UserFlags.FULL;
  if (level >= 34) flags |= UserFlags.MAIN;
  return flags;
}

function flagsOf(level: number, type: UserType): number {
  if (type === 'other') return 0;
  if (type === 'system') return flagsOfUserZero(level);

  const { flag, isProfile } = USER_TYPES[type];
  if (level < 30) return flag;
  return flag | (isProfile ? UserFlags.PROFILE : UserFlags.FULL);
}

/** From API 24 the ids end about where a uid would overflow a Java int. */
function lastUserId(level: number): number {
  if (level >= 35) return 21_472;
  if (level >= 24) return 21_473;
  return INT32_MAX;
}

/** A type may stand here for releases that do not have it yet, since those refuse it earlier. */
function typesCreatableAtLimit(level: number): readonly UserType[] {
  if (level >= 33) return ['guest', 'demo'];
  if (level >= 21) return ['guest', 'demo', 'clone'];
  return [];
}

function typesRefusedOnLowRam(level: number): readonly UserType[] {
  if (level >= 28) return ['managed'];
  if (level >= 23) return CREATABLE_USER_TYPES;
  return [];
}

export const userRules: (apiLevel: number) => UserRules = rulesByLevel((level) => ({
  restrictions: USER_RESTRICTIONS.filter((key) => level >= FIRST_LEVELS[key]),
  canBeHeadless: level >= 30,
  maxNameLength: level >= 35 ? 100 : Infinity,
  types: CREATABLE_USER_TYPES.filter((type) => level >= USER_TYPES[type].firstLevel),
  lastUserId: lastUserId(level),
  reservationMs: level >= 22 ? Infinity : 60_000,
  recyclesIds: level >= 26,
  reservesIdsRemovedAtBoot: level >= 25,
  treatsGuestsApart: level >= 21,
  statusesInLimit: level < 21 || level >= 26 ? ['active', 'partial'] : ['active'],
  limitsEachType: level >= 37,
  typesCreatableAtLimit: typesCreatableAtLimit(level),
  allowsFirstWorkProfile: level >= 23,
  lowRamMeansOneUser: level >= 21 && level < 30,
  typesRefusedOnLowRam: typesRefusedOnLowRam(level),
  hasMultiUserUiSwitch: level >= 21,
  hasMainUser: level >= 34,
  removesProfilesWithParent: level >= 34,
  removesLastProfileFirst: level >= 35,
  restrictionOnAdding: (type: UserType): UserRestriction | undefined => restrictionOnAdding(level, type),
  restrictionOnRemoving: (type: UserType): UserRestriction | undefined => restrictionOnRemoving(level, type),
  flagsOf: (type: UserType): number => flagsOf(level, type),
}));
