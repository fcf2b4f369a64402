// Models UserManagerService. Removal finishes at once, and user 0 is always the current user.
import { AndroidError } from '../core/android-error.js';
import { checkBoolean, checkId, checkInt32, checkOneOf, checkOptions } from '../core/check.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { checkCanAdd, maxSupportedUsers } from './limits.js';
import {
  FIRST_SERIAL_NUMBER,
  type UserConfig,
  type UserInfo,
  type UserRecord,
  type UsersState,
  systemUser,
  userInfo,
} from './records.js';
import { USER_RESTRICTIONS, type UserRestriction, type UserRules, userRules } from './rules.js';
import { UserIdAllocator } from './user-id-allocator.js';
import { callingUserIdOf, parseUserRequest } from './user-options.js';
import { UserTable } from './user-table.js';
import { FLAG } from './user-types.js';

/** Questions for a device's user manager. */
export interface UserQueries {
  /** Every user and profile, by id. */
  list(): readonly UserInfo[];
  /** The user with that id. */
  get(userId: number): UserInfo | undefined;
  /** Whether the limit is above 1 and, from API 21, the multi-user UI is on. `createUser` does not ask this. */
  supportsMultipleUsers(): boolean;
}

function isRemovedAtBoot({ id, status, flags }: UserRecord): boolean {
  return (
    id !== SYSTEM_USER_ID && (status === 'partial' || status === 'guestToRemove' || (flags & FLAG.EPHEMERAL) !== 0)
  );
}

export class UserManager {
  readonly #config: UserConfig;
  #rules: UserRules;
  #users: UserTable;
  #ids: UserIdAllocator;
  #nextSerialNumber: number;

  constructor(apiLevel: number, state: UsersState) {
    this.#config = state.userConfig;
    this.#rules = userRules(apiLevel);
    this.#users = new UserTable(state.users);
    this.#ids = new UserIdAllocator(this.#rules, this.#users, state.reservedUserIds);
    this.#nextSerialNumber = state.nextSerialNumber;
  }

  queries(): UserQueries {
    return {
      list: (): UserInfo[] => this.#users.all().map(userInfo),
      get: (userId: number): UserInfo | undefined => {
        const user = this.#users.get(checkInt32(userId, 'userId'));
        return user && userInfo(user);
      },
      supportsMultipleUsers: (): boolean =>
        maxSupportedUsers(this.#config, this.#rules) > 1 &&
        (this.#config.multiUserUi || !this.#rules.hasMultiUserUiSwitch),
    };
  }

  ids(): number[] {
    return this.#users.all().map(({ id }) => id);
  }

  existing(userId: number): UserRecord {
    const user = this.#users.get(checkId(userId, 'userId'));
    if (user === undefined) throw new AndroidError('UNKNOWN_USER', `there is no user ${userId}`);
    return user;
  }

  isRestricted(userId: number, restriction: UserRestriction): boolean {
    return this.existing(userId).restrictions.includes(restriction);
  }

  setRestriction(userId: number, restriction: UserRestriction, value: boolean): void {
    checkOneOf(restriction, 'restriction', USER_RESTRICTIONS);
    checkBoolean(value, 'value');
    const user = this.existing(userId);
    const restrictions = USER_RESTRICTIONS.filter((key) =>
      key === restriction ? value : user.restrictions.includes(key),
    );
    this.#users.put({ ...user, restrictions });
  }

  create(options: unknown): UserInfo {
    const request = parseUserRequest(options);
    checkCanAdd(request, this.existing(request.callingUserId), this.#users, this.#config, this.#rules);
    const { name, type, parentId } = request;
    const id = this.#ids.take();
    const serialNumber = this.#nextSerialNumber++;
    const flags = this.#rules.flagsOf(type);
    const user: UserRecord = { id, serialNumber, name, type, flags, parentId, status: 'active', restrictions: [] };
    this.#users.put(user);
    return userInfo(user);
  }

  /** Returns the users that went: any profiles that go with the user, then the user. */
  remove(userId: number, options: unknown): UserInfo[] {
    const callingUserId = callingUserIdOf(checkOptions(options, ['callingUserId']));
    const user = this.existing(userId);
    const caller = this.existing(callingUserId);
    const restriction = this.#rules.restrictionOnRemoving(user.type);
    if (restriction !== undefined && caller.restrictions.includes(restriction)) {
      throw new AndroidError(
        'REMOVE_RESULT_ERROR_USER_RESTRICTION',
        `user ${caller.id} has the restriction ${restriction}`,
      );
    }
    if (user.id === SYSTEM_USER_ID)
      throw new AndroidError('REMOVE_RESULT_ERROR_SYSTEM_USER', 'user 0 cannot be removed');
    return this.#delete([...this.#profilesRemovedWith(user), user], true);
  }

  advanceTime(ms: number): void {
    this.#ids.advanceTime(ms);
  }

  /** Returns the users that Android deletes as it starts. */
  boot(apiLevel: number): UserInfo[] {
    const before = this.#rules;
    this.#rules = userRules(apiLevel);
    this.#ids = new UserIdAllocator(this.#rules, this.#users);
    const users = this.#users.all();
    for (const user of users) {
      const newFlags = this.#rules.flagsOf(user.type) & ~before.flagsOf(user.type);
      if (newFlags !== 0) this.#users.put({ ...user, flags: user.flags | newFlags });
    }
    return this.#delete(users.filter(isRemovedAtBoot), this.#rules.reservesIdsRemovedAtBoot);
  }

  wipe(apiLevel: number): void {
    this.#users = new UserTable([systemUser(apiLevel)]);
    this.#ids = new UserIdAllocator(this.#rules, this.#users);
    this.#nextSerialNumber = FIRST_SERIAL_NUMBER;
  }

  save(): UsersState {
    return {
      userConfig: { ...this.#config },
      users: this.#users.all().map((user) => ({ ...user, restrictions: [...user.restrictions] })),
      nextSerialNumber: this.#nextSerialNumber,
      reservedUserIds: this.#ids.save(),
    };
  }

  /** Only the main user can have profiles, and only on a loaded device can that be a removable one. */
  #profilesRemovedWith({ id, flags }: UserRecord): UserRecord[] {
    if (!this.#rules.removesProfilesWithParent || (flags & FLAG.MAIN) === 0) return [];
    return this.#users.all().filter(({ parentId, type }) => parentId === id && type !== 'restricted');
  }

  #delete(users: readonly UserRecord[], reserveIds: boolean): UserInfo[] {
    for (const { id } of users) {
      this.#users.delete(id);
      if (reserveIds) this.#ids.reserve(id);
    }
    return users.map(userInfo);
  }
}
