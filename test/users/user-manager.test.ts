import { describe, expect, it } from 'vitest';
import { APP, create, creating, deviceOn, names, outcome, restored } from '../support/device.js';
import { NEWEST } from '../support/vectors.js';

const UNKNOWN = 'USER_OPERATION_ERROR_UNKNOWN';

const MAX = 'USER_OPERATION_ERROR_MAX_USERS';
const idsOf = (device) => device.users.list().map(({ id }) => id);

it('numbers users from 10, and never repeats a serial number', () => {
  const device = deviceOn(35);
  expect(device.createUser({ name: 'A' })).toStrictEqual({
    id: 10,
    serialNumber: 10,
    name: 'A',
    type: 'secondary',
    flags: 0x400,
  });
  device.removeUser(10);
  device.reboot();
  expect(device.createUser({ type: 'managed' })).toStrictEqual({
    id: 10,
    serialNumber: 11,
    name: '',
    type: 'managed',
    flags: 0x1020,
    parentId: 0,
  });
  expect(device.users.list().map(({ id }) => id)).toEqual([0, 10]);
  expect(device.users.get(11)).toBeUndefined();
});

it.each([
  [29, 0x13],
  [30, 0xc13],
  [33, 0xc13],
  [34, 0x4c13],
])('gives user 0 on API %i the flags %i', (apiLevel, flags) => {
  expect(deviceOn(apiLevel).users.get(0)).toMatchObject({ type: 'system', serialNumber: 0, flags });
});

it.each([
  ['secondary', 29, 0],
  ['guest', 29, 0x4],
  ['restricted', 29, 0x8],
  ['demo', 29, 0x200],
  ['managed', 29, 0x20],
  ['secondary', 30, 0x400],
  ['guest', 30, 0x404],
  ['restricted', 30, 0x408],
  ['demo', 30, 0x600],
  ['managed', 30, 0x1020],
  ['clone', 31, 0x1000],
  ['private', 35, 0x1000],
])('gives a %s user on API %i the flags %i', (type, apiLevel, flags) => {
  expect(deviceOn(apiLevel).createUser({ type }).flags).toBe(flags);
});

it.each([
  [35, {}, true],
  [35, { maxUsers: 1 }, false],
  [19, { multiUserUi: false }, true],
  [21, { multiUserUi: false }, false],
  [29, { lowRam: true }, false],
  [30, { lowRam: true }, true],
])('on API %i with %j, supportsMultipleUsers is %s', (apiLevel, options, supports) => {
  expect(deviceOn(apiLevel, options).users.supportsMultipleUsers()).toBe(supports);
});

it('creates users with the multi-user UI off', () => {
  expect(creating(35, { multiUserUi: false }, 'secondary')).toBe('ok');
});

describe('restrictions', () => {
  it.each([
    [19, 'no_add_user', 'secondary', 'ok'],
    [21, 'no_add_user', 'secondary', UNKNOWN],
    [25, 'no_add_user', 'managed', UNKNOWN],
    [26, 'no_add_user', 'managed', 'ok'],
    [25, 'no_add_managed_profile', 'managed', 'ok'],
    [26, 'no_add_managed_profile', 'managed', UNKNOWN],
    [32, 'no_add_user', 'clone', UNKNOWN],
    [33, 'no_add_user', 'clone', 'ok'],
    [32, 'no_add_clone_profile', 'clone', 'ok'],
    [33, 'no_add_clone_profile', 'clone', UNKNOWN],
    [35, 'no_add_user', 'private', 'ok'],
    [35, 'no_add_private_profile', 'private', UNKNOWN],
  ])('on API %i under %s, adding a %s user ends in %s', (apiLevel, restriction, type, result) => {
    const device = deviceOn(apiLevel);
    device.setUserRestriction(0, restriction, true);
    expect(outcome(device, () => device.createUser({ type }))).toBe(result);
  });

  it.each([
    [19, 'no_remove_user', 'secondary', true],
    [21, 'no_remove_user', 'secondary', false],
    [25, 'no_remove_user', 'managed', false],
    [26, 'no_remove_user', 'managed', true],
    [25, 'no_remove_managed_profile', 'managed', true],
    [26, 'no_remove_managed_profile', 'managed', false],
  ])('on API %i under %s, a %s user can be removed: %s', (apiLevel, restriction, type, works) => {
    const device = deviceOn(apiLevel);
    device.createUser({ type });
    device.setUserRestriction(0, restriction, true);
    expect(outcome(device, () => device.removeUser(10))).toBe(works ? 'ok' : 'REMOVE_RESULT_ERROR_USER_RESTRICTION');
  });

  it("are the caller's, and can be lifted", () => {
    const device = deviceOn(35);
    const callingUserId = device.createUser().id;
    device.setUserRestriction(callingUserId, 'no_add_user', true);
    device.setUserRestriction(callingUserId, 'no_remove_user', true);
    expect(outcome(device, () => device.createUser())).toBe('ok');
    expect(outcome(device, () => device.createUser({ callingUserId }))).toBe(UNKNOWN);
    device.setUserRestriction(callingUserId, 'no_add_user', false);
    expect(outcome(device, () => device.createUser({ callingUserId }))).toBe('ok');
    expect(outcome(device, () => device.removeUser(11, { callingUserId }))).toBe(
      'REMOVE_RESULT_ERROR_USER_RESTRICTION',
    );
  });
});

it.each([33, 34, 35])('on API %i refuses to remove user 0, and leaves its profiles', (apiLevel) => {
  const device = deviceOn(apiLevel);
  device.createUser({ type: 'managed' });
  expect(outcome(device, () => device.removeUser(0))).toBe('REMOVE_RESULT_ERROR_SYSTEM_USER');
  expect(outcome(device, () => device.removeUser(11))).toBe('UNKNOWN_USER');
});

it.each([
  [35, 'REMOVE_RESULT_ERROR_USER_RESTRICTION'],
  [36, 'ok'],
])('on API %i removing a private profile under no_remove_user is %s', (apiLevel, code) => {
  const device = deviceOn(apiLevel);
  const { id } = device.createUser({ type: 'private' });
  device.setUserRestriction(0, 'no_remove_user', true);
  expect(outcome(device, () => device.removeUser(id))).toBe(code);
});

it.each([
  [34, 150],
  [35, 100],
])('on API %i a name of 150 UTF-16 units keeps %i', (apiLevel, length) => {
  expect(deviceOn(apiLevel).createUser({ name: '😀'.repeat(75) }).name).toHaveLength(length);
});

it.each([
  ['no_add_user', 'secondary', 19, 21],
  ['no_add_managed_profile', 'managed', 25, 26],
  ['no_add_clone_profile', 'clone', 32, 33],
  ['no_add_private_profile', 'private', 34, 35],
])('%s (%s) is dropped when set on API %i, and holds from %i', (restriction, type, before, from) => {
  const codes = [before, from].map((apiLevel) => {
    const device = deviceOn(apiLevel);
    device.setUserRestriction(0, restriction, true);
    device.upgrade(from);
    return create(device, { type });
  });
  expect(codes).toEqual(['ok', 'USER_OPERATION_ERROR_UNKNOWN']);
});

it('has user 0 as its main user from API 34', () => {
  expect([33, 34].map((apiLevel) => deviceOn(apiLevel).users.mainUser()?.id)).toEqual([undefined, 0]);
});

describe('a headless device', () => {
  const headless = (apiLevel, options) => deviceOn(apiLevel, { headless: true, ...options });

  it('exists from API 30, and has a main user from 34', () => {
    expect(() => headless(29)).toThrow(/API 30/);
    expect(headless(30).users.list()).toMatchObject([{ id: 0, flags: 0x813 }]);
    expect(headless(33).users.list()).toMatchObject([{ id: 0, flags: 0x813 }]);
    const device = headless(34);
    expect(device.users.get(0).flags).toBe(0x813);
    expect(device.users.mainUser()).toEqual({ id: 10, serialNumber: 10, name: '', type: 'secondary', flags: 0x4412 });
    expect(outcome(device, () => device.removeUser(10))).toBe('REMOVE_RESULT_ERROR_MAIN_USER_PERMANENT_ADMIN');
  });

  it('gives profiles to any person up to API 33, and to the main user from 34', () => {
    const parents = (apiLevel) =>
      [0, 10, 11, undefined].map((parentId) => {
        const device = headless(apiLevel);
        while (device.users.get(11) === undefined) device.createUser();
        return create(device, { type: 'managed', parentId });
      });
    expect(parents(33)).toEqual([MAX, 'ok', 'ok', MAX]);
    expect(parents(34)).toEqual([MAX, 'ok', MAX, 'ok']);
    expect(['clone', 'restricted'].map((type) => headless(34).createUser({ type }).parentId)).toEqual([10, 0]);
  });

  it('counts user 0 toward its limit up to API 36', () => {
    const codes = [36, 37, NEWEST].map((apiLevel) =>
      create(headless(apiLevel, { maxUsers: 2 }), { type: 'restricted' }),
    );
    expect(codes).toEqual([MAX, 'ok', 'ok']);
    expect(create(headless(36, { maxUsers: 2 }), { type: 'managed' })).toBe(MAX);
  });

  it('makes its oldest user the main one in an upgrade, or else a new one', () => {
    const [used, bare] = [headless(33), headless(33)];
    for (const id of [20, 12]) used.createUser({ id });
    for (const device of [used, bare]) device.upgrade(34);
    expect([used, bare].map((device) => restored(device).users.mainUser().id)).toEqual([20, 10]);
    expect(used.users.get(0).flags).toBe(0x813);
  });

  it.each([
    [33, [11]],
    [34, [12, 13, 11]],
    [35, [13, 12, 11]],
  ])('on API %i the removal of a parent removes %j', (apiLevel, order) => {
    const device = headless(33, { maxUsers: 9 });
    for (const options of [{}, {}, { type: 'managed', parentId: 11 }, { type: 'clone', parentId: 11 }])
      device.createUser(options);
    device.upgrade(apiLevel);
    const removed = [];
    device.on('user-removed', ({ userId }) => removed.push(userId));
    device.removeUser(11);
    expect([removed, idsOf(restored(device)).length]).toEqual([order, 5 - order.length]);
  });

  it('comes back from a factory reset with its main user', () => {
    const device = headless(35);
    device.install({ packageName: APP, system: true });
    device.createUser();
    device.factoryReset();
    expect([idsOf(restored(device)), names(device, { userId: 10 })]).toEqual([
      [0, 10],
      ['android', APP],
    ]);
  });
});
