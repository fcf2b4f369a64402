import { checkInt32 } from '../core/check.js';
import { UserFlags } from '../uid/user-flags.js';
import { type UserLimitContext, maxSupportedUsers } from './limits.js';
import { type UserInfo, type UserRecord, hasFlag, userInfo } from './records.js';

/** Read-only queries of a device's users, available as `device.users`. */
export interface UserQueries {
  /** Returns every user and profile, sorted by id. */
  list(): readonly UserInfo[];
  /** The user with that id. */
  get(userId: number): UserInfo | undefined;
  /**
   * Returns the main user, who owns the device. That is user 0, or usually user 10 on a headless device. Before API 34
   * there is no main user.
   */
  mainUser(): UserInfo | undefined;
  /**
   * Whether the device allows more than one user and, from API 21, has `multiUserUi` enabled. `createUser` does not
   * check this.
   */
  supportsMultipleUsers(): boolean;
}

export function mainUserOf({ users, rules }: UserLimitContext): UserRecord | undefined {
  return rules.hasMainUser ? users.all().find((user) => hasFlag(user, UserFlags.MAIN)) : undefined;
}

function infoOf(user: UserRecord | undefined): UserInfo | undefined {
  return user === undefined ? undefined : userInfo(user);
}

export function userQueries(context: () => UserLimitContext): UserQueries {
  return {
    list: (): UserInfo[] => context().users.all().map(userInfo),
    get: (userId: number): UserInfo | undefined => infoOf(context().users.get(checkInt32(userId, 'userId'))),
    mainUser: (): UserInfo | undefined => infoOf(mainUserOf(context())),
    supportsMultipleUsers(): boolean {
      const { config, rules } = context();
      const isSwitchedOff = rules.hasMultiUserUiSwitch && !config.multiUserUi;
      return maxSupportedUsers(context()) > 1 && !isSwitchedOff;
    },
  };
}
