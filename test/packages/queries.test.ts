import { describe, expect, it } from 'vitest';
import { APP, OTHER, deviceOn, names, withTwoUsers } from '../support/device.js';

const SHARED = 'org.demo.shared';

it.each([
  [25, [APP], [OTHER]],
  [26, undefined, []],
])("looks up another user's uids on API %i", (apiLevel, plain, shared) => {
  const device = deviceOn(apiLevel);
  device.createUser();
  device.install({ packageName: APP });
  device.install({ packageName: OTHER, sharedUserId: SHARED });
  expect(device.packages.getPackagesForUid(1010000)).toEqual(plain);
  expect(device.packages.getPackagesForUid(1010001)).toEqual(shared);
  expect(device.packages.getNameForUid(1010000)).toBe(APP);
  expect(device.packages.getPackagesForUid(10002)).toBeUndefined();
});

describe('look-ups', () => {
  it('know a built-in shared user with no members, from its release', () => {
    const { packages } = deviceOn(30);
    expect([1001, 1083].map((uid) => packages.getNameForUid(uid))).toEqual(['android.uid.phone:1001', undefined]);
    expect(packages.getPackagesForUid(1001)).toEqual([]);
    expect(deviceOn(31).packages.getNameForUid(1083)).toBe('android.uid.uwb:1083');
  });

  it.each([
    [25, [APP]],
    [26, undefined],
  ])('on API %i a user who lacks the app has %j, and one who does not exist has it', (apiLevel, packages) => {
    const device = deviceOn(apiLevel);
    device.install({ packageName: APP });
    expect(device.packages.getPackagesForUid(1010000)).toEqual([APP]);
    device.createUser();
    expect(device.packages.getPackagesForUid(1010000)).toEqual(packages);
  });

  it.each([-1, -5, 4294967295, 4294901000])('find nobody for %i', (uid) => {
    const { packages } = deviceOn(35);
    expect([packages.getNameForUid(uid), packages.getPackagesForUid(uid)]).toEqual([undefined, undefined]);
  });
});

it('knows a target SDK only where one was given', () => {
  const device = deviceOn(35);
  expect(device.install({ packageName: APP })).not.toHaveProperty('targetSdk');
  expect(device.install({ packageName: APP, targetSdk: 27 }).targetSdk).toBe(27);
});

it.each([34, 35])('on API %i includeUninstalled lists kept data and a system app that was taken away', (apiLevel) => {
  const device = withTwoUsers(apiLevel, {}, [APP, OTHER]);
  device.install({ packageName: 'org.demo.system', system: true });
  device.uninstall('org.demo.system', { userId: 10, deleteSystemApp: true });
  device.uninstall(APP, { keepData: true });
  device.uninstall(OTHER, { userId: 10 });
  const listed = (userId, includeUninstalled) => names(device, { userId, includeUninstalled }).slice(1);
  expect([listed(undefined, true), listed(10, true), listed(10, false), listed(11, true)]).toEqual([
    [APP, OTHER, 'org.demo.system'],
    [APP, 'org.demo.system'],
    [],
    [],
  ]);
  expect(() => listed(0, 'yes')).toThrow(TypeError);
});
