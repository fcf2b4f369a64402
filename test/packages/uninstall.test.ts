import { describe, expect, it } from 'vitest';
import { APP, OTHER, deviceOn, names, outcome, restored, uidsRemovedBy, withTwoUsers } from '../support/device.js';
import { nameOf, play } from '../support/script.js';
import { NEWEST } from '../support/vectors.js';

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

it.each([
  [33, 0, [10, 11]],
  [34, 0, [10]],
  [35, 0, [10]],
  [34, 10, [0]],
  [35, 10, [0, 11]],
  [35, 11, [0, 10]],
])(
  'on API %i, with work profile 10 and clone 11, an uninstall for %i leaves the app to %j',
  (apiLevel, userId, left) => {
    const device = deviceOn(apiLevel);
    for (const type of ['managed', 'clone']) device.createUser({ type });
    for (const id of [0, 10, 11]) device.install({ packageName: APP }, { userId: id });
    device.uninstall(APP, { userId });
    expect([0, 10, 11].filter((id) => names(device, { userId: id }).includes(APP))).toEqual(left);
  },
);

describe("removing a system app's update", () => {
  function updated(apiLevel, spec = {}) {
    const device = deviceOn(apiLevel);
    for (const system of [true, false]) device.install({ packageName: APP, system, ...spec });
    return device;
  }

  it.each([
    [30, 10003],
    [33, 10001],
  ])('releases its id and takes it again: on API %i the next app gets %i', (apiLevel, next) => {
    const device = updated(apiLevel);
    device.install({ packageName: OTHER }, { appId: 10002 });
    expect(uidsRemovedBy(device, () => device.uninstall(APP))).toEqual([10000]);
    expect([device.uidOf(APP), device.install({ packageName: 'org.demo.next' }).appId]).toEqual([10000, next]);
  });

  it('deletes an SSAID that was carried over', () => {
    const device = updated(25);
    device.upgrade(26);
    const legacyId = device.androidId(APP);
    device.uninstall(APP);
    expect(device.androidId(APP)).not.toBe(legacyId);
  });

  it.each([
    [32, 'org.demo.shared', [], [10000], 10001],
    [33, 'org.demo.shared', [], [], 10000],
    [32, 'org.demo.shared', [OTHER], [], 10000],
    [32, 'android.uid.nfc', [], [], 1027],
  ])('on API %i in %s beside %j removes %j, and leaves it at %i', (apiLevel, sharedUserId, others, uids, appId) => {
    const device = updated(apiLevel, { sharedUserId });
    for (const packageName of others) device.install({ packageName, sharedUserId });
    expect(uidsRemovedBy(device, () => device.uninstall(APP))).toEqual(uids);
    expect(restored(device).packages.getNameForUid(device.uidOf(APP))).toBe(`${sharedUserId}:${appId}`);
  });

  it('is refused where the new id cannot be had', () => {
    const device = updated(32, { sharedUserId: 'org.demo.shared' });
    device.install({ packageName: OTHER }, { appId: 19999 });
    expect(outcome(device, () => device.uninstall(APP))).toBe('DELETE_FAILED_INTERNAL_ERROR');
  });

  it.each([
    [32, 'secondary', false, 'ok'],
    [33, 'secondary', false, 'DELETE_FAILED_USER_RESTRICTED'],
    [34, 'restricted', false, 'DELETE_FAILED_USER_RESTRICTED'],
    [34, 'managed', false, 'ok'],
    [33, 'secondary', true, 'ok'],
    [34, 'secondary', true, 'ok'],
  ])('on API %i by a %s user, with deleteSystemApp %s, is %s', (apiLevel, type, deleteSystemApp, code) => {
    const device = updated(apiLevel);
    const { id: userId } = device.createUser({ type });
    expect(outcome(device, () => device.uninstall(APP, { userId, deleteSystemApp }))).toBe(code);
  });
});

it("goes back to the image's version, and not to the first of two updates", () => {
  const { device } = play(35, 'image s t26; install s t27; install s t28; uninstall s');
  expect(device.packages.get(nameOf('s')).targetSdk).toBe(26);
});

it.each([
  [32, 'DELETE_FAILED_INTERNAL_ERROR'],
  [33, 'DELETE_FAILED_USER_RESTRICTED'],
  [34, 'DELETE_FAILED_INTERNAL_ERROR'],
])('on API %i a user who is no admin gets %s for a system app with no update', (apiLevel, code) => {
  expect(play(apiLevel, 'image s; create; uninstall s 10').result).toBe(code);
});

it.each([
  [36, 'ok'],
  [37, 'DELETE_FAILED_USER_RESTRICTED'],
  [NEWEST, 'DELETE_FAILED_USER_RESTRICTED'],
])('on a headless API %i the removal of an update for all users is %s', (apiLevel, code) => {
  expect(play(apiLevel, 'image s; install s; uninstall s', { headless: true }).result).toBe(code);
});
