// Models UserManagerService. Removal finishes at once, and no user is in the foreground.
import { AndroidError } from '../core/android-error.js';
import { checkBoolean, checkId, checkOneOf, checkOptions } from '../core/check.js';
import type { CreatableUserType, UserRestriction } from '../core/vocabulary.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { UserFlags } from '../uid/user-flags.js';
import {
  type BootCause,
  MAIN_USER_FLAGS,
  userToBecomeMain,
  initialUsers,
  isRemovedAtBoot,
  locked,
  upgraded,
} from './boot.js';
import { type UserLimitContext, checkRoom, checkTypeAllowed, maxSupportedUsers, whyNoRoomFor } from './limits.js';
import { type UserQueries, mainUserOf, userQueries } from './queries.js';
import {
  type UserConfig,
  type UserInfo,
  type UserRecord,
  type UsersState,
  hasFlag,
  isHeadless,
  newUser,
  profileParentOf,
  userInfo,
} from './records.js';
import { USER_RESTRICTIONS, type UserRules, userRules } from './rules.js';
import { UserIdPool } from './user-id-pool.js';
import { type UserRequest, callingUserIdOf, parseUserRequest } from './user-options.js';
import { UserTable } from './user-table.js';
import { USER_TYPES } from './user-types.js';

export class UserManager {
  readonly #config: UserConfig;
  #rules: UserRules;
  #users: UserTable;
  #ids: UserIdPool;
  #nextSerialNumber: number;

  constructor(apiLevel: number, state: UsersState) {
    this.#config = state.userConfig;
    this.#rules = userRules(apiLevel);
    this.#users = new UserTable(state.users);
    this.#ids = new UserIdPool(this.#rules, this.#users, state.reservedUserIds);
    this.#nextSerialNumber = state.nextSerialNumber;
  }

  get #limitContext(): UserLimitContext {
    return { users: this.#users, config: this.#config, rules: this.#rules };
  }

  get #isHeadless(): boolean {
    return isHeadless(this.#users.get(SYSTEM_USER_ID));
  }

  queries(): UserQueries {
    return userQueries(() => this.#limitContext);
  }

  records(): UserRecord[] {
    return this.#users.all();
  }

  maxUsers(): number {
    return maxSupportedUsers(this.#limitContext);
  }

  ids(): number[] {
    return this.#users.all().map(({ id }) => id);
  }

  has(userId: number): boolean {
    return this.#users.has(userId);
  }

  existing(userId: number): UserRecord {
    const user = this.#users.get(checkId(userId, 'userId'));
    if (user === undefined) throw new AndroidError('UNKNOWN_USER', `there is no user ${userId}`);
    return user;
  }

  /** The parent of a profile, and any other user itself. */
  profileParentOf(userId: number): number {
    return profileParentOf(this.existing(userId)) ?? userId;
  }

  profilesOf(userId: number): UserRecord[] {
    return this.#users.profilesOf(userId);
  }

  isAdmin(userId: number): boolean {
    return hasFlag(this.#users.get(userId), UserFlags.ADMIN);
  }

  setRestriction(userId: number, restriction: UserRestriction, value: boolean): void {
    checkOneOf(restriction, 'restriction', USER_RESTRICTIONS);
    checkBoolean(value, 'value');
    const user = this.existing(userId);

    const wanted = new Set(user.restrictions);
    if (value) wanted.add(restriction);
    else wanted.delete(restriction);
    const restrictions = this.#rules.restrictions.filter((key) => wanted.has(key));
    this.#users.put({ ...user, restrictions });
  }

  /** `isNew` is false where a user that was made ahead of time is taken into use. */
  create(options: unknown): { readonly user: UserInfo; readonly isNew: boolean } {
    const request = parseUserRequest(options, this.#rules);
    const { name, type } = request;
    checkTypeAllowed(type, this.existing(request.callingUserId), this.#limitContext);

    const spare = this.#preCreatedFor(request);
    if (spare !== undefined) {
      const user: UserRecord = { ...spare, name, status: 'active' };
      this.#users.put(user);
      return { user: userInfo(user), isNew: false };
    }

    const parentId = this.#parentIdFor(request);
    checkRoom(type, parentId, this.#limitContext);
    const user = this.#add({ name, type, flags: this.#rules.flagsOf(type), parentId }, request.id);
    return { user, isNew: true };
  }

  /** Android makes its usual checks first, and then finds no room under a parent that is not there. */
  refusalWithoutParent(type: CreatableUserType): AndroidError {
    try {
      checkTypeAllowed(type, this.existing(SYSTEM_USER_ID), this.#limitContext);
    } catch (error) {
      if (error instanceof AndroidError) return error;
      throw error;
    }
    return new AndroidError('USER_OPERATION_ERROR_MAX_USERS', `cannot add a ${type} user: no parent was named`);
  }

  /** Gives a headless device its main user, from API 34. Returns the user, if one had to be made. */
  ensureMainUser(): UserInfo | undefined {
    if (!this.#isHeadless || !this.#rules.hasMainUser) return undefined;
    if (mainUserOf(this.#limitContext) !== undefined) return undefined;

    const mainUser = userToBecomeMain(this.#users.all());
    if (mainUser !== undefined) {
      this.#users.put({ ...mainUser, flags: mainUser.flags | UserFlags.MAIN | UserFlags.ADMIN });
      return undefined;
    }

    const hasRoom = whyNoRoomFor('secondary', undefined, this.#limitContext) === undefined;
    if (!hasRoom) return undefined;
    const flags = this.#rules.flagsOf('secondary') | MAIN_USER_FLAGS;
    return this.#add({ name: '', type: 'secondary', flags, parentId: null });
  }

  /** Returns the users that went: any profiles that go with the user, then the user. */
  remove(userId: number, options: unknown): UserInfo[] {
    const callingUserId = callingUserIdOf(checkOptions(options, ['callingUserId']));
    const user = this.existing(userId);
    const caller = this.existing(callingUserId);
    this.#checkRemoval(user, caller);

    const profiles = this.#rules.removesProfilesWithParent ? this.profilesOf(user.id) : [];
    if (this.#rules.removesLastProfileFirst) profiles.reverse();

    const removed = [...profiles, user];
    for (const { id } of removed) {
      this.#users.delete(id);
      this.#ids.reserve(id);
    }
    return removed.map(userInfo);
  }

  advanceTime(ms: number): void {
    this.#ids.advanceTime(ms);
  }

  /** Returns the users that Android deletes as it starts, and the one that it makes. */
  boot(apiLevel: number, cause: BootCause): { readonly removed: UserInfo[]; readonly added: UserInfo | undefined } {
    const before = this.#rules;
    this.#rules = userRules(apiLevel);
    this.#ids = new UserIdPool(this.#rules, this.#users);

    const users = this.#users.all();
    for (const user of users) {
      let started = this.#rules === before ? user : upgraded(user, before, this.#rules);
      if (user.type === 'private') started = locked(started);
      if (started !== user) this.#users.put(started);
    }

    // Android lifts the next serial number above every user id. Only a chosen id can be ahead of it.
    const highestId = users.at(-1)?.id ?? SYSTEM_USER_ID;
    this.#nextSerialNumber = Math.max(this.#nextSerialNumber, highestId + 1);

    const removed = users.filter((user) => isRemovedAtBoot(user, cause));
    for (const { id } of removed) {
      this.#users.delete(id);
      if (this.#rules.reservesIdsRemovedAtBoot) this.#ids.reserve(id);
    }

    // Only the upgrade to the first release that has a main user makes one.
    const added = before.hasMainUser ? undefined : this.ensureMainUser();
    return { removed: removed.map(userInfo), added };
  }

  /** A loaded device that had no main user is of a build that makes none. */
  wipe(apiLevel: number, { isLoaded }: { isLoaded: boolean }): void {
    const makesMainUser = !isLoaded || mainUserOf(this.#limitContext) !== undefined;
    const { users, nextSerialNumber } = initialUsers(apiLevel, this.#config, this.#isHeadless);
    this.#users = new UserTable(users);
    this.#ids = new UserIdPool(this.#rules, this.#users);
    this.#nextSerialNumber = nextSerialNumber;
    if (makesMainUser) this.ensureMainUser();
  }

  save(): UsersState {
    return {
      userConfig: { ...this.#config },
      users: this.#users.all().map((user) => ({ ...user, restrictions: [...user.restrictions] })),
      nextSerialNumber: this.#nextSerialNumber,
      reservedUserIds: this.#ids.save(),
    };
  }

  #checkRemoval(user: UserRecord, caller: UserRecord): void {
    const restriction = this.#rules.restrictionOnRemoving(user.type);
    if (restriction !== undefined && caller.restrictions.includes(restriction)) {
      throw new AndroidError(
        'REMOVE_RESULT_ERROR_USER_RESTRICTION',
        `user ${caller.id} has the restriction ${restriction}`,
      );
    }
    if (user.id === SYSTEM_USER_ID) {
      throw new AndroidError('REMOVE_RESULT_ERROR_SYSTEM_USER', 'user 0 cannot be removed');
    }
    if (this.#isHeadless && this.#rules.hasMainUser && hasFlag(user, UserFlags.MAIN)) {
      throw new AndroidError('REMOVE_RESULT_ERROR_MAIN_USER_PERMANENT_ADMIN', `user ${user.id} is the main user`);
    }
  }

  #parentIdFor({ type, parentId }: UserRequest): number | null {
    const { hasParent, isProfile } = USER_TYPES[type];
    if (!hasParent) return null;
    if (parentId !== undefined) return parentId;
    if (!isProfile && !this.#rules.mainUserHasRestrictedProfiles) return SYSTEM_USER_ID;
    return mainUserOf(this.#limitContext)?.id ?? SYSTEM_USER_ID;
  }

  /** A user that was made ahead of time, and can stand for the one that is asked for. */
  #preCreatedFor({ id, type }: UserRequest): UserRecord | undefined {
    if (id !== undefined || USER_TYPES[type].hasParent) return undefined;
    // There is seldom one, and the count tells so without a scan of all users.
    if (this.#users.count(['preCreated'], type) === 0) return undefined;
    return this.#users
      .all()
      .find((user) => user.status === 'preCreated' && user.type === type && hasFlag(user, UserFlags.INITIALIZED));
  }

  #add(details: Pick<UserRecord, 'name' | 'type' | 'flags' | 'parentId'>, chosenId?: number): UserInfo {
    const id = chosenId === undefined ? this.#ids.take() : this.#ids.takeChosen(chosenId);
    const user = newUser({ id, serialNumber: this.#nextSerialNumber, ...details });
    this.#nextSerialNumber++;
    this.#users.put(user);
    return userInfo(user);
  }
}
