import { describe, expect, it } from 'vitest';
import { APP, deviceOn, names, outcome, restored } from '../support/device.js';

const FULL = 'USER_OPERATION_ERROR_MAX_USERS';
const create = (device, options) => outcome(device, () => device.createUser(options));
const idsOf = (device) => device.users.list().map(({ id }) => id);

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
