// The kinds of user and their flags (android.content.pm.UserInfo, UserTypeFactory).
import type { CreatableUserType, UserType } from '../core/vocabulary.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { UserFlags } from '../uid/user-flags.js';

/**
 * The states that a user can be in. On a fake device every user is `active`. A loaded device can also have:
 * - `partial`: half created or half removed.
 * - `guestToRemove`: a guest that the next boot removes.
 * - `preCreated`: created by Android in advance, for a later request.
 */
export const USER_STATUSES = ['active', 'partial', 'guestToRemove', 'preCreated'] as const;
export type UserStatus = (typeof USER_STATUSES)[number];

/**
 * A user's status for the purpose of the user limits. It splits the `UserStatus` `partial` in two: `partial` for a
 * half-created user, and `removing` for a half-removed one.
 */
export type CountedStatus = UserStatus | 'removing';

export interface UserTypeDetails {
  readonly firstApiLevel: number;
  /** The bit of `UserFlags` that identifies the type, or 0 if the type has none. */
  readonly flag: number;
  /** Whether users of this type run alongside their parent. A restricted "profile" has a parent, but is a full user. */
  readonly isProfile: boolean;
  readonly hasParent: boolean;
  /** From API 37, the maximum number of users of this type on a device. If absent, the maximum is `maxUsers - 1`. */
  readonly cap?: number;
}

export const USER_TYPES: Readonly<Record<CreatableUserType, UserTypeDetails>> = {
  secondary: { firstApiLevel: 19, flag: 0, isProfile: false, hasParent: false },
  guest: { firstApiLevel: 19, flag: UserFlags.GUEST, isProfile: false, hasParent: false, cap: 1 },
  restricted: { firstApiLevel: 19, flag: UserFlags.RESTRICTED, isProfile: false, hasParent: true },
  demo: { firstApiLevel: 25, flag: UserFlags.DEMO, isProfile: false, hasParent: false, cap: 3 },
  managed: { firstApiLevel: 21, flag: UserFlags.MANAGED_PROFILE, isProfile: true, hasParent: true, cap: 1 },
  clone: { firstApiLevel: 31, flag: 0, isProfile: true, hasParent: true },
  private: { firstApiLevel: 35, flag: 0, isProfile: true, hasParent: true, cap: 1 },
};

export const CREATABLE_USER_TYPES: readonly CreatableUserType[] = Object.keys(USER_TYPES) as CreatableUserType[];

/** The prefix of every user type's name in Android, as in `android.os.usertype.profile.MANAGED`. */
export const TYPE_NAME_PREFIX = 'android.os.usertype.';

/** Returns Android's name for a user type without `TYPE_NAME_PREFIX`, such as `profile.MANAGED`. */
export function shortNameOfType(type: CreatableUserType): string {
  return `${USER_TYPES[type].isProfile ? 'profile' : 'full'}.${type.toUpperCase()}`;
}

/**
 * Returns a user's type from Android's name for it, such as `android.os.usertype.profile.MANAGED`. Android has these
 * names from API 30.
 */
export function typeByName(id: number, name: string): UserType {
  if (id === SYSTEM_USER_ID) return 'system';
  return CREATABLE_USER_TYPES.find((type) => name.endsWith(`.${type.toUpperCase()}`)) ?? 'other';
}

/** The flag bits above those in `UserFlags`. Vendors use them to identify their own kinds of user. */
const VENDOR_FLAGS = 0xffff_0000;

/**
 * Returns a user's type from its flags. Returns `undefined` if the flags do not determine the type, as for a clone
 * profile, a private profile or a vendor's own kind of user.
 */
export function typeByFlags(id: number, flags: number): UserType | undefined {
  if (id === SYSTEM_USER_ID) return 'system';
  const marked = CREATABLE_USER_TYPES.find((type) => (flags & USER_TYPES[type].flag) !== 0);
  if (marked !== undefined) return marked;
  if ((flags & UserFlags.FULL) !== 0) return 'secondary';

  // Before API 30 there is no `FULL` flag, so assume a secondary user unless `PROFILE` or a vendor's flag is set.
  const isOtherKind = (flags & (UserFlags.PROFILE | VENDOR_FLAGS)) !== 0;
  return isOtherKind ? undefined : 'secondary';
}
