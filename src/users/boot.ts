// What a boot does to the users: on a new device, after a restart, and in an upgrade.
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { UserFlags } from '../uid/user-flags.js';
import {
  FIRST_SERIAL_NUMBER,
  type UserConfig,
  type UserRecord,
  type UsersState,
  hasFlag,
  isHeadless,
  newUser,
} from './records.js';
import { OWNER_NAME, type UserRules, userRules } from './rules.js';

export type BootCause = 'reboot' | 'upgrade';

/** The flags that turn an ordinary secondary user into the main user of a headless device. */
export const MAIN_USER_FLAGS: number = UserFlags.MAIN | UserFlags.ADMIN | UserFlags.INITIALIZED;

/**
 * Returns the user state of a new device, which has only user 0. The main user of a headless device is added
 * afterwards, by `ensureMainUser`.
 */
export function initialUsers(apiLevel: number, userConfig: UserConfig, headless: boolean): UsersState {
  const rules = userRules(apiLevel);
  let flags = rules.flagsOf('system');
  if (headless) flags &= ~rules.flagsClearedWhenHeadless;
  const name = headless ? rules.headlessUserName : OWNER_NAME;
  const owner = newUser({ id: SYSTEM_USER_ID, serialNumber: 0, name, type: 'system', flags, parentId: null });
  return { userConfig, users: [owner], nextSerialNumber: FIRST_SERIAL_NUMBER, reservedUserIds: [] };
}

/**
 * Returns the user's record after an upgrade.
 * - The user gains any flags that the new release adds for the user's type.
 * - A restriction that the old release did not support is dropped, even if the new release supports it.
 */
export function upgraded(user: UserRecord, before: UserRules, after: UserRules): UserRecord {
  const added = after.flagsOf(user.type) & ~before.flagsOf(user.type);
  const flags = user.flags | added;
  const restrictions = user.restrictions.filter((key) => before.restrictions.includes(key));
  if (!isHeadless(user)) return { ...user, flags, restrictions };

  const name = user.name === before.headlessUserName ? after.headlessUserName : user.name;
  return { ...user, name, flags: flags & ~after.flagsClearedWhenHeadless, restrictions };
}

/** Returns the user with `QUIET_MODE` set, which is how Android locks a private profile at each boot. */
export function locked(user: UserRecord): UserRecord {
  return { ...user, flags: user.flags | UserFlags.QUIET_MODE };
}

export function isRemovedAtBoot(user: UserRecord, cause: BootCause): boolean {
  if (user.id === SYSTEM_USER_ID) return false;
  if (user.status === 'preCreated') return cause === 'upgrade';
  return user.status !== 'active' || hasFlag(user, UserFlags.EPHEMERAL);
}

/**
 * Chooses the main user when a headless device is upgraded to API 34 or later. It is the oldest secondary user who is
 * an admin.
 *
 * Without an admin, it is the oldest secondary user. This fallback is needed because `createUser` cannot create admins,
 * whereas a real car makes its first user one.
 */
export function userToBecomeMain(users: readonly UserRecord[]): UserRecord | undefined {
  const people = users
    .filter(({ type, status }) => type === 'secondary' && status === 'active')
    .sort((a, b) => a.serialNumber - b.serialNumber);
  return people.find((user) => hasFlag(user, UserFlags.ADMIN)) ?? people[0];
}
