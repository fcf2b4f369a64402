// The kinds of user and their flags (android.content.pm.UserInfo, UserTypeFactory).
import type { CreatableUserType, UserType } from '../core/vocabulary.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { UserFlags } from '../uid/user-flags.js';

/** Only a loaded device has users that are not `active`: half made or removed, or made ahead of time. */
export const USER_STATUSES = ['active', 'partial', 'guestToRemove', 'preCreated'] as const;
export type UserStatus = (typeof USER_STATUSES)[number];

/** How a user counts toward the limits. It is its status, but tells a `partial` user who is being removed from one half made. */
export type CountedStatus = UserStatus | 'removing';

export interface UserTypeDetails {
  readonly firstApiLevel: number;
  /** The flag that marks the type, where it has one. */
  readonly flag: number;
  /** A profile runs beside its parent. A restricted "profile" has a parent too, but is a full user. */
  readonly isProfile: boolean;
  readonly hasParent: boolean;
  /** From API 37, how many a device can have. If this is absent, it is one less than the device's limit. */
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

/** What the name of every type starts with. */
export const TYPE_NAME_PREFIX = 'android.os.usertype.';

/** The rest of a type's name, such as `profile.MANAGED`. */
export function shortNameOfType(type: CreatableUserType): string {
  return `${USER_TYPES[type].isProfile ? 'profile' : 'full'}.${type.toUpperCase()}`;
}

/** The type with a name such as `android.os.usertype.profile.MANAGED`, which users have from API 30. */
export function typeByName(id: number, name: string): UserType {
  if (id === SYSTEM_USER_ID) return 'system';
  return CREATABLE_USER_TYPES.find((type) => name.endsWith(`.${type.toUpperCase()}`)) ?? 'other';
}

/** The bits above those of `UserFlags`, with which vendors mark their own kinds of user. */
const VENDOR_FLAGS = 0xffff_0000;

/** `undefined` where the flags do not settle it: for a clone or private profile, and for a vendor's own kind of user. */
export function typeByFlags(id: number, flags: number): UserType | undefined {
  if (id === SYSTEM_USER_ID) return 'system';
  const marked = CREATABLE_USER_TYPES.find((type) => (flags & USER_TYPES[type].flag) !== 0);
  if (marked !== undefined) return marked;
  if ((flags & UserFlags.FULL) !== 0) return 'secondary';

  // Before API 30 no user has `FULL`, so a secondary user is one that is not marked as anything else.
  const isOtherKind = (flags & (UserFlags.PROFILE | VENDOR_FLAGS)) !== 0;
  return isOtherKind ? undefined : 'secondary';
}
