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

/** What sets the main user of a headless device apart from other secondary users. */
export const MAIN_USER_FLAGS: number = UserFlags.MAIN | UserFlags.ADMIN | UserFlags.INITIALIZED;

/** User 0 alone. A headless device gets its main user once it runs, as any other user is made. */
export function initialUsers(apiLevel: number, userConfig: UserConfig, headless: boolean): UsersState {
  const rules = userRules(apiLevel);
  let flags = rules.flagsOf('system');
  if (headless) flags &= ~rules.notWhenHeadless;
  const name = headless ? rules.headlessUserName : OWNER_NAME;
  const owner = newUser({ id: SYSTEM_USER_ID, serialNumber: 0, name, type: 'system', flags, parentId: null });
  return { userConfig, users: [owner], nextSerialNumber: FIRST_SERIAL_NUMBER, reservedUserIds: [] };
}

/** The user with the flags of a later release, and without restrictions that the earlier one did not know. */
export function upgraded(user: UserRecord, before: UserRules, after: UserRules): UserRecord {
  const added = after.flagsOf(user.type) & ~before.flagsOf(user.type);
  const flags = user.flags | added;
  const restrictions = user.restrictions.filter((key) => before.restrictions.includes(key));
  if (!isHeadless(user)) return { ...user, flags, restrictions };

  const name = user.name === before.headlessUserName ? after.headlessUserName : user.name;
  return { ...user, name, flags: flags & ~after.notWhenHeadless, restrictions };
}

/** A private profile is locked at each boot, which Android calls quiet mode. */
export function locked(user: UserRecord): UserRecord {
  return { ...user, flags: user.flags | UserFlags.QUIET_MODE };
}

export function isRemovedAtBoot(user: UserRecord, cause: BootCause): boolean {
  if (user.id === SYSTEM_USER_ID) return false;
  if (user.status === 'preCreated') return cause === 'upgrade';
  return user.status !== 'active' || hasFlag(user, UserFlags.EPHEMERAL);
}

/**
 * Who becomes the main user when a headless device reaches API 34: its oldest admin. A car makes its first user one,
 * which `createUser` cannot, so the oldest user stands in where there is no admin.
 */
export function userToBecomeMain(users: readonly UserRecord[]): UserRecord | undefined {
  const people = users
    .filter(({ type, status }) => type === 'secondary' && status === 'active')
    .sort((a, b) => a.serialNumber - b.serialNumber);
  return people.find((user) => hasFlag(user, UserFlags.ADMIN)) ?? people[0];
}
