/** The names of the bits in a user's `flags`. */
export interface UserFlagBits {
  /** The first user. */
  readonly PRIMARY: 0x1;
  /** May add and remove users. */
  readonly ADMIN: 0x2;
  readonly GUEST: 0x4;
  readonly RESTRICTED: 0x8;
  /** Has been started at least once. */
  readonly INITIALIZED: 0x10;
  /** A work profile. */
  readonly MANAGED_PROFILE: 0x20;
  readonly DISABLED: 0x40;
  /** A profile that is paused. */
  readonly QUIET_MODE: 0x80;
  /** Is removed at the next boot. */
  readonly EPHEMERAL: 0x100;
  readonly DEMO: 0x200;
  /** From API 30: a person can switch to it. A profile and a headless user 0 lack this. */
  readonly FULL: 0x400;
  /** From API 30: user 0. */
  readonly SYSTEM: 0x800;
  /** From API 30: runs beside a parent user. */
  readonly PROFILE: 0x1000;
  readonly EPHEMERAL_ON_CREATE: 0x2000;
  /** From API 34: the person whose device it is. */
  readonly MAIN: 0x4000;
  readonly FOR_TESTING: 0x8000;
}

/**
 * The bits of a user's `flags`, under the names of Android's `UserInfo` without `FLAG_`.
 * @example (0x1030 & UserFlags.MANAGED_PROFILE) !== 0 // true
 */
export const UserFlags: UserFlagBits = Object.freeze({
  PRIMARY: 0x1,
  ADMIN: 0x2,
  GUEST: 0x4,
  RESTRICTED: 0x8,
  INITIALIZED: 0x10,
  MANAGED_PROFILE: 0x20,
  DISABLED: 0x40,
  QUIET_MODE: 0x80,
  EPHEMERAL: 0x100,
  DEMO: 0x200,
  FULL: 0x400,
  SYSTEM: 0x800,
  PROFILE: 0x1000,
  EPHEMERAL_ON_CREATE: 0x2000,
  MAIN: 0x4000,
  FOR_TESTING: 0x8000,
});
