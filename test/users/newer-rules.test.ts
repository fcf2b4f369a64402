import { describe, expect, it } from 'vitest';
import { APP, deviceOn, names, outcome, restored } from '../support/device.js';

const FULL = 'USER_OPERATION_ERROR_MAX_USERS';
const DISABLED = 'USER_OPERATION_ERROR_DISABLED_USER';
const create = (device, options) => outcome(device, () => device.createUser(options));
const idsOf = (device) => device.users.list().map(({ id }) => id);

it('has no private profile on low RAM', () => {
  expect([false, true].map((lowRam) => create(deviceOn(35, { lowRam }), { type: 'private' }))).toEqual([
    'ok',
    DISABLED,
  ]);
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

it.each([
  [2, 'managed private clone secondary', { 36: FULL, 37: 'ok' }],
  [2, 'secondary managed', { 36: FULL, 37: 'ok' }],
  [2, 'demo restricted', { 36: FULL, 37: 'ok' }],
  [2, 'secondary restricted', { 36: FULL, 37: FULL }],
  [9, 'demo demo demo demo', { 36: 'ok', 37: FULL }],
  [1, 'private', { 36: FULL, 37: 'ok' }],
  [1, 'clone', { 36: FULL, 37: FULL }],
  [1, 'guest', { 36: 'ok', 37: DISABLED }],
  [9, 'clone clone', { 36: FULL, 37: FULL }],
])('with a limit of %i, the last of "%s" ends in %j', (maxUsers, types, codes) => {
  for (const [level, code] of Object.entries(codes)) {
    const device = deviceOn(36, { maxUsers });
    device.upgrade(Number(level));
    expect([
      level,
      types
        .split(' ')
        .map((type) => create(device, { type }))
        .at(-1),
    ]).toEqual([level, code]);
  }
});

it('has user 0 as its main user from API 34', () => {
  expect([33, 34].map((apiLevel) => deviceOn(apiLevel).users.mainUser()?.id)).toEqual([undefined, 0]);
});

describe('a headless device', () => {
  const headless = (apiLevel, options) => deviceOn(apiLevel, { headless: true, ...options });

  it('exists from API 30, and has a main user from 34', () => {
    expect(() => headless(29)).toThrow(/API 30/);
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
    expect(parents(33)).toEqual([FULL, 'ok', 'ok', FULL]);
    expect(parents(34)).toEqual([FULL, 'ok', FULL, 'ok']);
    expect(['clone', 'restricted'].map((type) => headless(34).createUser({ type }).parentId)).toEqual([10, 0]);
  });

  it('counts user 0 toward its limit up to API 36', () => {
    expect([36, 37].map((apiLevel) => create(headless(apiLevel, { maxUsers: 2 }), { type: 'restricted' }))).toEqual([
      FULL,
      'ok',
    ]);
    expect(create(headless(36, { maxUsers: 2 }), { type: 'managed' })).toBe(FULL);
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
