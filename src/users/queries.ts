import { checkInt32 } from '../core/check.js';
import { UserFlags } from '../uid/user-flags.js';
import { type UserLimitContext, maxSupportedUsers } from './limits.js';
import { type UserInfo, type UserRecord, hasFlag, userInfo } from './records.js';

/** Questions for a device's user manager. */
export interface UserQueries {
  /** Every user and profile, by id. */
  list(): readonly UserInfo[];
  /** The user with that id. */
  get(userId: number): UserInfo | undefined;
  /** The person whose device it is: user 0, or on a headless device usually user 10. There is none before API 34. */
  mainUser(): UserInfo | undefined;
  /** Whether the limit is above 1 and, from API 21, the multi-user UI is on. `createUser` does not ask this. */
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
