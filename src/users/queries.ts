import { checkInt32 } from '../core/check.js';
import { UserFlags } from '../uid/user-flags.js';
import { type Population, maxSupportedUsers } from './limits.js';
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

export function mainUserOf({ users, rules }: Population): UserRecord | undefined {
  return rules.hasMainUser ? users.all().find((user) => hasFlag(user, UserFlags.MAIN)) : undefined;
}

function infoOf(user: UserRecord | undefined): UserInfo | undefined {
  return user === undefined ? undefined : userInfo(user);
}

export function userQueries(population: () => Population): UserQueries {
  return {
    list: (): UserInfo[] => population().users.all().map(userInfo),
    get: (userId: number): UserInfo | undefined => infoOf(population().users.get(checkInt32(userId, 'userId'))),
    mainUser: (): UserInfo | undefined => infoOf(mainUserOf(population())),
    supportsMultipleUsers(): boolean {
      const { config, rules } = population();
      const isSwitchedOff = rules.hasMultiUserUiSwitch && !config.multiUserUi;
      return maxSupportedUsers(population()) > 1 && !isSwitchedOff;
    },
  };
}
