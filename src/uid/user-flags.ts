const BITS = {
  /** The first user. */
  PRIMARY: 0x1,
  /** The user may add and remove other users. */
  ADMIN: 0x2,
  GUEST: 0x4,
  RESTRICTED: 0x8,
  /** The user has been started at least once. */
  INITIALIZED: 0x10,
  /** A work profile. */
  MANAGED_PROFILE: 0x20,
  DISABLED: 0x40,
  /** A profile that is paused. */
  QUIET_MODE: 0x80,
  /** The user is removed at the next boot. */
  EPHEMERAL: 0x100,
  DEMO: 0x200,
  /** From API 30: a user that a person can switch to. Work, clone and private profiles lack it, as does a headless user 0. */
  FULL: 0x400,
  /** From API 30: the system user, which is user 0. */
  SYSTEM: 0x800,
  /** From API 30: a profile, which runs beside a parent user. */
  PROFILE: 0x1000,
  EPHEMERAL_ON_CREATE: 0x2000,
  /** From API 34: the main user, who is the person that the device belongs to. */
  MAIN: 0x4000,
  FOR_TESTING: 0x8000,
} as const;

/**
 * The bits of a user's `flags`. The names are those of Android's `UserInfo` constants, without the prefix `FLAG_`.
 * @example (0x1030 & UserFlags.MANAGED_PROFILE) !== 0 // true
 */
export const UserFlags: typeof BITS = Object.freeze(BITS);
