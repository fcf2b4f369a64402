import { describe, expect, it } from 'vitest';
import { AppIdAllocator, UserIdAllocator } from '../../src/index.js';
import { APP, OTHER, deviceOn, outcome, restored, thrown } from '../support/device.js';

describe('a chosen app id', () => {
  it.each([
    [32, false, 10001],
    [32, true, 10212],
    [33, true, 10001],
  ])('on API %i, after a release: %s, is followed by %i', (apiLevel, releases, next) => {
    const device = deviceOn(apiLevel);
    device.install({ packageName: 'org.demo.first' });
    if (releases) device.uninstall('org.demo.first');
    const twin = restored(device);
    expect(twin.install({ packageName: APP }, { appId: 10211 }).appId).toBe(10211);
    expect(twin.install({ packageName: OTHER }).appId).toBe(next);
  });

  it("must be free, or the package's own", () => {
    const device = deviceOn(35);
    const install = (spec, appId) => outcome(device, () => device.install(spec, { appId }));
    const [one, two] = [APP, OTHER].map((packageName) => ({ packageName, sharedUserId: 'a.b' }));
    expect([install(one, 10211), install(one, 10211), install(one, 10212)]).toEqual(['ok', 'ok', 'APP_ID_TAKEN']);
    expect([install({ packageName: OTHER }, 10211), install(two, 10212), install(two, 10211)]).toEqual([
      'APP_ID_TAKEN',
      'APP_ID_TAKEN',
      'ok',
    ]);
    for (const appId of [9999, 20000, 1010211])
      expect(() => install({ packageName: 'c.d' }, appId)).toThrow(RangeError);
    expect(device.install({ packageName: 'c.d', appId: 10300 }).appId).toBe(10000);
  });
});

describe('a chosen user id', () => {
  it('is passed over later, and lifts the serial numbers at the next boot', () => {
    const device = deviceOn(35, { maxUsers: 9 });
    const made = [{ id: 150 }, { id: 11 }, {}, {}].map((options) => device.createUser(options));
    device.reboot();
    expect([...made, device.createUser()].map(({ id, serialNumber }) => [id, serialNumber])).toEqual([
      [150, 10],
      [11, 11],
      [10, 12],
      [12, 13],
      [13, 151],
    ]);
  });

  it('is refused while it is in use or held back', () => {
    const device = deviceOn(21);
    const create = () => outcome(device, () => device.createUser({ id: 10 }));
    device.createUser();
    expect(create()).toBe('USER_ID_TAKEN');
    device.removeUser(10);
    expect(create()).toBe('USER_ID_TAKEN');
    device.advanceTime(60_000);
    expect([create(), device.createUser().id]).toEqual(['ok', 11]);
  });

  it("is within the release's range", () => {
    expect(deviceOn(34).createUser({ id: 21473 }).id).toBe(21473);
    for (const id of [0, 9, 21473]) expect(() => deviceOn(35).createUser({ id })).toThrow(RangeError);
  });
});

it('the allocators check what they are given', () => {
  const appIds = new AppIdAllocator({ used: [1000, 10000, 10000] });
  const userIds = new UserIdAllocator({ used: new Set([10]) });
  expect([appIds.has(10000), appIds.has(10001), userIds.has(0), userIds.has(11)]).toEqual([true, false, true, false]);
  for (const call of [
    () => appIds.release(10001),
    () => appIds.release(1000),
    () => new AppIdAllocator({ used: [1010000] }),
    () => userIds.advanceTime(-1),
  ])
    expect(call).toThrow(RangeError);
  for (const call of [
    () => new AppIdAllocator({ used: '1' }),
    () => new UserIdAllocator({ use: [] }),
    () => userIds.has('10'),
  ])
    expect(call).toThrow(TypeError);
  expect([0, 11].map((id) => thrown(() => userIds.release(id)).code)).toEqual([
    'REMOVE_RESULT_ERROR_SYSTEM_USER',
    'UNKNOWN_USER',
  ]);
  expect([appIds.allocate(), userIds.allocate()]).toEqual([10001, 11]);
});
