// Models UserManagerService, with two simplifications: removing a user completes immediately, and there is no
// foreground user.
import { AndroidError, attempt } from '../core/android-error.js';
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
import { type UserLimitContext, checkUserLimits, checkTypeAllowed, maxSupportedUsers, whyNoRoomFor } from './limits.js';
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

  /** Returns the parent's id if the user is a profile, and otherwise `userId` itself. */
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

  /**
   * Creates a user. `isNew` is false if a pre-created user (one that Android made in advance) was activated instead.
   */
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
    checkUserLimits(type, parentId, this.#limitContext);
    const user = this.#add({ name, type, flags: this.#rules.flagsOf(type), parentId }, request.id);
    return { user, isNew: true };
  }

  /**
   * Returns the error for a request to create a profile without a parent. Android first checks that the type is
   * allowed, and then reports the missing parent as `USER_OPERATION_ERROR_MAX_USERS`.
   */
  refusalWithoutParent(type: CreatableUserType): AndroidError {
    const refusal = attempt(() => checkTypeAllowed(type, this.existing(SYSTEM_USER_ID), this.#limitContext));
    if (refusal instanceof AndroidError) return refusal;
    return new AndroidError('USER_OPERATION_ERROR_MAX_USERS', `cannot add a ${type} user: no parent was named`);
  }

  /**
   * From API 34, makes sure that a headless device has a main user. It promotes an existing user, or else creates one
   * if there is room. Returns the main user only if it was newly created.
   */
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

  /** Removes a user and, from API 34, the user's profiles. Returns the removed profiles, followed by the user. */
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

  /**
   * Applies a reboot or an upgrade. `removed` lists the users that Android deletes at boot. `added` is the main user,
   * if the boot created one.
   */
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

    // At boot, Android raises the next serial number above the highest user id. This matters only if the caller chose a
    // high id: with user 150, the next serial number becomes at least 151.
    const highestId = users.at(-1)?.id ?? SYSTEM_USER_ID;
    this.#nextSerialNumber = Math.max(this.#nextSerialNumber, highestId + 1);

    const removed = users.filter((user) => isRemovedAtBoot(user, cause));
    for (const { id } of removed) {
      this.#users.delete(id);
      if (this.#rules.reservesIdsRemovedAtBoot) this.#ids.reserve(id);
    }

    // Only the upgrade that introduces main users (to API 34 or later) can add one.
    const added = before.hasMainUser ? undefined : this.ensureMainUser();
    return { removed: removed.map(userInfo), added };
  }

  /**
   * Resets the users, as a factory reset does. A headless device normally gets a new main user. The exception is a
   * loaded device that had no main user: its build of Android is assumed not to create one.
   */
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

  /** Finds a pre-created user (one that Android made in advance) that can be activated to satisfy the request. */
  #preCreatedFor({ id, type }: UserRequest): UserRecord | undefined {
    if (id !== undefined || USER_TYPES[type].hasParent) return undefined;
    // Pre-created users are rare, so check the count first to avoid scanning all users.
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
