import { expect, it } from 'vitest';
import { APP, OTHER, deviceOn, names, outcome, withTwoUsers, restored } from '../support/device.js';

const FAILED = 'DELETE_FAILED_INTERNAL_ERROR';

it('keeps the id until the last user lets go', () => {
  const device = withTwoUsers(35);
  device.uninstall(APP, { userId: 0 });
  expect(device.uidOf(APP, { userId: 10 })).toBe(1010000);
  expect(outcome(device, () => device.uninstall(APP, { userId: 0 }))).toBe(FAILED);
  device.uninstall(APP, { userId: 10 });
  expect(device.packages.getNameForUid(10000)).toBeUndefined();
  expect(outcome(device, () => device.uninstall(APP))).toBe(FAILED);
  expect(device.install({ packageName: APP }).appId).toBe(10001);
});

it('holds the id and the signer of kept data across a reboot', () => {
  const device = withTwoUsers(35);
  device.uninstall(APP, { keepData: true });
  device.reboot();
  expect(names(device)).toEqual(['android']);
  expect(device.packages.getNameForUid(10000)).toBe(APP);
  expect(device.install({ packageName: OTHER }).appId).toBe(10001);
  expect(outcome(device, () => device.installExisting(APP))).toBe('INSTALL_FAILED_INVALID_URI');
  expect(outcome(device, () => device.install({ packageName: APP, certificates: ['aa'] }))).toBe(
    'INSTALL_FAILED_UPDATE_INCOMPATIBLE',
  );
  expect(device.install({ packageName: APP }).appId).toBe(10000);
});

it('frees the id of kept data at a second uninstall', () => {
  const device = withTwoUsers(35);
  device.uninstall(APP, { keepData: true });
  device.uninstall(APP);
  expect(device.packages.getNameForUid(10000)).toBeUndefined();
});

it.each([
  [34, [APP]],
  [35, undefined],
])('on API %i the packages for the uid of kept data are %j', (apiLevel, packages) => {
  const device = withTwoUsers(apiLevel);
  device.uninstall(APP, { keepData: true });
  expect(device.packages.getPackagesForUid(10000)).toEqual(packages);
});

it('only takes the update off a system app', () => {
  const device = withTwoUsers(35, { system: true });
  expect(outcome(device, () => device.uninstall(APP))).toBe(FAILED);
  expect(outcome(device, () => device.uninstall(APP, { userId: 10 }))).toBe(FAILED);
  expect(device.install({ packageName: APP, permissions: ['INTERNET'] })).toMatchObject({
    system: true,
    permissions: ['android.permission.INTERNET'],
  });
  device.uninstall(APP);
  expect(device.packages.get(APP)).toMatchObject({ appId: 10000, system: true, permissions: [] });
  expect(outcome(device, () => device.uninstall(APP))).toBe(FAILED);
});

it('hides a system app from one user with deleteSystemApp, and keeps its id', () => {
  const device = withTwoUsers(35, { system: true });
  for (const userId of [0, 10]) device.uninstall(APP, { userId, deleteSystemApp: true });
  expect(names(device, { userId: 0 })).toEqual(['android']);
  expect(device.installExisting(APP).appId).toBe(10000);
});

it('obeys no_uninstall_apps', () => {
  const device = withTwoUsers(19);
  device.setUserRestriction(10, 'no_uninstall_apps', true);
  expect(outcome(device, () => device.uninstall(APP, { userId: 10 }))).toBe('DELETE_FAILED_USER_RESTRICTED');
});

it.each([
  [19, ['android', APP, OTHER]],
  [21, ['android', APP]],
])("on API %i a user's removal leaves %j", (apiLevel, left) => {
  const device = withTwoUsers(apiLevel);
  device.install({ packageName: OTHER }, { userId: 10 });
  device.removeUser(10);
  expect(names(device)).toEqual(left);
  device.reboot();
  expect(names(device, { userId: device.createUser().id })).toEqual(['android']);
});

it.each([22, 35])(
  'on API %i a member keeps its place when its update is removed, as it does in a snapshot',
  (apiLevel) => {
    const device = deviceOn(apiLevel);
    const member = { packageName: 'a.one', sharedUserId: 'a.shared' };
    device.install({ ...member, system: true });
    device.install({ ...member, packageName: 'a.two' });
    device.install(member);
    device.uninstall('a.one');
    for (const each of [device, restored(device)]) {
      expect(each.packages.getPackagesForUid(10000)).toEqual(['a.one', 'a.two']);
    }
  },
);
