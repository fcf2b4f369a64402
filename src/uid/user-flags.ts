const BITS = {
  /** The first user. */
  PRIMARY: 0x1,
  /** May add and remove users. */
  ADMIN: 0x2,
  GUEST: 0x4,
  RESTRICTED: 0x8,
  /** Has been started at least once. */
  INITIALIZED: 0x10,
  /** A work profile. */
  MANAGED_PROFILE: 0x20,
  DISABLED: 0x40,
  /** A profile that is paused. */
  QUIET_MODE: 0x80,
  /** Is removed at the next boot. */
  EPHEMERAL: 0x100,
  DEMO: 0x200,
  /** From API 30: a person can switch to it. A profile and a headless user 0 lack this. */
  FULL: 0x400,
  /** From API 30: user 0. */
  SYSTEM: 0x800,
  /** From API 30: runs beside a parent user. */
  PROFILE: 0x1000,
  EPHEMERAL_ON_CREATE: 0x2000,
  /** From API 34: the person whose device it is. */
  MAIN: 0x4000,
  FOR_TESTING: 0x8000,
} as const;

/**
 * The bits of a user's `flags`, under the names of Android's `UserInfo` without `FLAG_`.
 * @example (0x1030 & UserFlags.MANAGED_PROFILE) !== 0 // true
 */
export const UserFlags: typeof BITS = Object.freeze(BITS);
