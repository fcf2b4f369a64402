// A number after a test's name is the first API level on which it is run.
import { describe, expect, it } from 'vitest';
import { UserFlags, UserIdAllocator } from '../../src/index.js';
import { deviceOn, names, outcome } from '../support/device.js';
import { sweptLevels } from '../support/random.js';
import { levelsFrom } from '../support/vectors.js';
import { app } from './support.js';

const { ADMIN, DEMO, FULL, GUEST, MAIN, PRIMARY, PROFILE } = UserFlags;
const adds = (device, type, more) => outcome(device, () => device.createUser({ type, ...more })) === 'ok';
const devicesFrom = (first, options) => levelsFrom(first).map((apiLevel) => deviceOn(apiLevel, options));

function fill(device, type) {
  let count = 0;
  while (count < 50 && adds(device, type)) count++;
  return count;
}

describe('base UserManagerTest, read on API 37', () => {
  it.each([
    ['testHasSystemUser', 30, (device) => device.users.get(0).id, 0],
    [
      'testAddGuest',
      30,
      (device) => [
        device.createUser({ type: 'guest', name: 'Visitor' }).name,
        device.users.get(10).flags & (GUEST | ADMIN | PRIMARY),
      ],
      ['Visitor', GUEST],
    ],
    [
      'testAdd2Users',
      30,
      (device) => [adds(device, 'guest'), adds(device), device.users.list().length],
      [true, true, 3],
    ],
    ['testAddRestrictedProfile', 30, (device) => device.createUser({ type: 'restricted' }).parentId, 0],
    [
      'testCreateUserViaTypes',
      30,
      (device) =>
        ['guest', 'demo', 'secondary'].map((type) => device.createUser({ type }).flags & (GUEST | DEMO | FULL)),
      [GUEST | FULL, DEMO | FULL, FULL],
    ],
    [
      'testRemoveUserWhenPossible_systemUserReturnsError',
      30,
      (device) => outcome(device, () => device.removeUser(0)),
      'REMOVE_RESULT_ERROR_SYSTEM_USER',
    ],
    ['testSerialNumber', 30, (device) => device.createUser().serialNumber === device.createUser().serialNumber, false],
    [
      'testAddUserAccountData_invalidStringValuesAreTruncated (the name)',
      35,
      (device) => device.createUser({ name: 'x'.repeat(60000) }).name.length,
      100,
    ],
    ['testMaxUsers', 30, (device) => fill(device), 3],
  ])('%s', (_, first, ask, answer) => {
    for (const device of devicesFrom(first)) expect(ask(device)).toEqual(answer);
  });

  it.each([
    ['testThereCanBeOnlyOneGuest_singleGuest', 30, 'guest', undefined],
    ['testAddManagedProfile', 30, 'managed', 0],
    ['testCloneUser', 31, 'clone', 0],
    ['testPrivateProfile', 35, 'private', 0],
  ])('%s', (_, first, type, parent) => {
    for (const device of devicesFrom(first)) {
      const { id, parentId } = device.createUser({ type });
      expect([parentId, adds(device, type)]).toEqual([parent, false]);
      device.removeUser(id);
      expect(device.users.get(id)).toBeUndefined();
    }
  });

  it.each([
    ['testRemoveUser', 30, 'guest', false, 'ok'],
    ['testRemoveUser_shouldRemovePrivateUser', 35, 'private', false, 'ok'],
    ['testRemoveUser_shouldRemovePrivateUser_withDisallowRemoveUserRestriction', 36, 'private', true, 'ok'],
    [
      'testRemoveUserWhenPossible_restrictedReturnsError',
      30,
      'secondary',
      true,
      'REMOVE_RESULT_ERROR_USER_RESTRICTION',
    ],
  ])('%s', (_, first, type, isRestricted, code) => {
    for (const device of devicesFrom(first)) {
      const { id } = device.createUser({ type });
      device.setUserRestriction(0, 'no_remove_user', isRestricted);
      expect([outcome(device, () => device.removeUser(id)), !device.users.get(id)]).toEqual([code, code === 'ok']);
    }
  });

  it('testRemoveUserWhenPossible_permanentAdminMainUserReturnsError', () => {
    for (const device of devicesFrom(34, { headless: true })) {
      expect(outcome(device, () => device.removeUser(device.users.mainUser().id))).toBe(
        'REMOVE_RESULT_ERROR_MAIN_USER_PERMANENT_ADMIN',
      );
    }
  });

  it.each([
    ['testCreateUser_disallowAddUser', 30, 'no_add_user', 'secondary', false],
    ['testCreateUser_disallowAddGuestFlagDisabled', 30, 'no_add_user', 'guest', false],
    ['testCreateUser_disallowAddClonedUserProfile', 33, 'no_add_clone_profile', 'clone', false],
    ['testCreateProfileForUser_disallowAddManagedProfile', 30, 'no_add_managed_profile', 'managed', false],
    ['testCreateProfileForUser_disallowAddUser', 30, 'no_add_user', 'managed', true],
    ['testCreateProfileForUser_disallowAddPrivateProfile', 35, 'no_add_private_profile', 'private', false],
  ])('%s', (_, first, restriction, type, works) => {
    for (const device of devicesFrom(first)) {
      device.setUserRestriction(0, restriction, true);
      expect(adds(device, type)).toBe(works);
    }
  });

  it('testAddManagedProfile_withDisallowedPackages (first half)', () => {
    for (const device of devicesFrom(30)) {
      device.install({ ...app('a'), system: true });
      expect(names(device, { userId: device.createUser({ type: 'managed' }).id })).toContain('org.demo.a');
    }
  });

  // With a limit of 8, one type is filled up, and then one more of each is tried.
  it.each([
    ['Secondary', 'secondary', [7, 7], ['secondary', 'restricted']],
    ['Restricted', 'restricted', [7, 7], ['secondary', 'restricted']],
    ['Guest', 'guest', [1, 49], ['guest']],
    ['Demo', 'demo', [1, 49], ['demo']],
    ['ManagedProfile', 'managed', [1, 49], ['managed']],
    ['PrivateProfile', 'private', [1, 49], ['private']],
  ])('testAddTooManyUsers_%s', (_, type, [least, most], refused) => {
    for (const device of devicesFrom(37, { maxUsers: 8 })) {
      const made = fill(device, type);
      expect(made).toBeGreaterThanOrEqual(least);
      expect(made).toBeLessThanOrEqual(most);
      const types = ['guest', 'secondary', 'restricted', 'demo', 'managed', 'private'];
      expect(types.filter((other) => !adds(device, other))).toEqual(refused);
    }
  });
});

describe('base UserManagerService tests, read on API 30 and 37', () => {
  it('testCreatePrivateProfileOnHeadlessSystemUser_shouldAllowCreation', () => {
    for (const device of devicesFrom(35, { headless: true })) expect(adds(device, 'private')).toBe(true);
  });

  it('testCreatePrivateProfileOnSecondaryUser_shouldNotAllowCreation', () => {
    for (const device of devicesFrom(35))
      expect(adds(device, 'private', { parentId: device.createUser().id })).toBe(false);
  });

  it.each([
    ['testCreateProfileForUser_unknownParentUser', [], 1234, 'USER_OPERATION_ERROR_UNKNOWN'],
    ['testCreateManagedProfileForUser_maxManagedUsersException', ['managed'], 0, 'USER_OPERATION_ERROR_MAX_USERS'],
  ])('%s', (_, before, parentId, code) => {
    for (const device of devicesFrom(30)) {
      for (const type of before) device.createUser({ type });
      expect(outcome(device, () => device.createUser({ type: 'managed', parentId }))).toBe(code);
    }
  });
});

describe.each(levelsFrom(35))('cts multiuser UserManagerTest, read on API 36, on %i', (apiLevel) => {
  it.each([
    [
      'testIsAdminUser (first user, then another)',
      (device) => [device.users.get(0), device.createUser()].map(({ flags }) => flags & ADMIN),
      [ADMIN, 0],
    ],
    ['testSystemUser', ({ users }) => [users.get(0).flags & (PROFILE | GUEST), users.get(0).parentId], [0, undefined]],
    [
      'testRestrictedUser',
      (device) => [device.createUser({ type: 'restricted' }).type, device.users.get(10).parentId],
      ['restricted', 0],
    ],
  ])('%s', (_, ask, answer) => {
    expect(ask(deviceOn(apiLevel))).toEqual(answer);
  });

  it.each(['Clone', 'Managed', 'Private'])('test%sProfile', (label) => {
    const [device, type, heard] = [deviceOn(apiLevel), label.toLowerCase(), []];
    for (const event of ['user-added', 'user-removed'])
      device.on(event, ({ userId }) => heard.push(`${event} ${userId}`));
    const user = device.createUser({ type });
    device.removeUser(user.id);
    expect([user.type, user.flags & PROFILE, user.parentId, heard]).toEqual([
      type,
      PROFILE,
      0,
      ['user-added 10', 'user-removed 10'],
    ]);
  });

  it('testRemoveMainUser_shouldNotRemoveMainUser', () => {
    const device = deviceOn(apiLevel, { headless: true });
    const { id: callingUserId } = device.createUser();
    expect(outcome(device, () => device.removeUser(10, { callingUserId }))).toBe(
      'REMOVE_RESULT_ERROR_MAIN_USER_PERMANENT_ADMIN',
    );
  });

  it('testIsMainUser_trueForAtMostOneUser', () => {
    const device = deviceOn(apiLevel);
    for (const type of ['managed', 'secondary']) device.createUser({ type });
    expect(device.users.list().filter(({ flags }) => flags & MAIN)).toHaveLength(1);
  });

  it('testGetRemainingCreatableUserCount', () => {
    const device = deviceOn(apiLevel);
    const count = fill(device);
    for (const { id } of device.users.list().slice(1)) device.removeUser(id);
    expect(fill(device)).toBe(count);
  });
});

describe.each(sweptLevels(levelsFrom(26), 1))(
  'base UserManagerServiceIdRecyclingTest, read on API 30, on %i',
  (apiLevel) => {
    it('testUserCreateRecycleIdsAddAllThenRemove', () => {
      const ids = new UserIdAllocator({ apiLevel });
      const given = [];
      expect(() => {
        for (;;) given.push(ids.allocate());
      }).toThrow('NO_USER_ID_AVAILABLE');
      expect(given.filter((id, index) => id !== 10 + index)).toEqual([]);
      for (let id = 10010; id < 10110; id++) {
        ids.release(id);
        expect(() => ids.allocate()).toThrow('NO_USER_ID_AVAILABLE');
      }
      ids.release(10);
      expect(ids.allocate()).toBe(10010);
    });

    it('testUserCreateRecycleIdsOverflow', () => {
      const ids = new UserIdAllocator({ apiLevel });
      const lastTurns = new Map();
      let shortestGap = Infinity;
      for (let turn = 0; turn < 43000; turn++) {
        const id = ids.allocate();
        shortestGap = Math.min(shortestGap, turn - (lastTurns.get(id) ?? -Infinity));
        lastTurns.set(id, turn);
        ids.release(id);
      }
      expect([shortestGap > 100, shortestGap < 43000]).toEqual([true, true]);
    });
  },
);
