// The kinds of user and their flags (android.content.pm.UserInfo, UserTypeFactory).

/** The types that `createUser` makes. */
export type CreatableUserType = 'secondary' | 'guest' | 'restricted' | 'demo' | 'managed' | 'clone' | 'private';

/** User 0 is `'system'`. `'other'` is a type from a loaded device's files that is not modelled. */
export type UserType = CreatableUserType | 'system' | 'other';

export const FLAG = {
  PRIMARY: 0x1,
  ADMIN: 0x2,
  GUEST: 0x4,
  RESTRICTED: 0x8,
  INITIALIZED: 0x10,
  MANAGED_PROFILE: 0x20,
  EPHEMERAL: 0x100,
  DEMO: 0x200,
  FULL: 0x400,
  SYSTEM: 0x800,
  PROFILE: 0x1000,
  MAIN: 0x4000,
} as const;

export interface UserTypeDetails {
  readonly firstLevel: number;
  /** The flag that marks the type, where it has one. */
  readonly flag: number;
  /** A profile runs beside its parent. A restricted "profile" has a parent too, but is a full user. */
  readonly isProfile: boolean;
  readonly hasParent: boolean;
}

export const USER_TYPES: Readonly<Record<CreatableUserType, UserTypeDetails>> = {
  secondary: { firstLevel: 19, flag: 0, isProfile: false, hasParent: false },
  guest: { firstLevel: 19, flag: FLAG.GUEST, isProfile: false, hasParent: false },
  restricted: { firstLevel: 19, flag: FLAG.RESTRICTED, isProfile: false, hasParent: true },
  demo: { firstLevel: 25, flag: FLAG.DEMO, isProfile: false, hasParent: false },
  managed: { firstLevel: 21, flag: FLAG.MANAGED_PROFILE, isProfile: true, hasParent: true },
  clone: { firstLevel: 31, flag: 0, isProfile: true, hasParent: true },
  private: { firstLevel: 35, flag: 0, isProfile: true, hasParent: true },
};

export const CREATABLE_USER_TYPES: readonly CreatableUserType[] = Object.keys(USER_TYPES) as CreatableUserType[];
