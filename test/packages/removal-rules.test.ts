import { describe, expect, it } from 'vitest';
import { APP, OTHER, deviceOn, names, outcome, restored, withTwoUsers } from '../support/device.js';

function uidsRemovedBy(device, call) {
  const uids = [];
  const off = device.on('uid-removed', ({ uid }) => uids.push(uid));
  call();
  off();
  return uids;
}

describe("another user's kept data", () => {
  it.each([
    [34, [10000], 'ok', 10001],
    [35, [], 'INSTALL_FAILED_UPDATE_INCOMPATIBLE', 10000],
  ])('on API %i: the last uninstall removes %j, and a new signer is %s', (apiLevel, uids, code, appId) => {
    const device = withTwoUsers(apiLevel);
    device.uninstall(APP, { userId: 10, keepData: true });
    expect(uidsRemovedBy(device, () => device.uninstall(APP, { userId: 0 }))).toEqual(uids);
    const twin = restored(device);
    expect(outcome(twin, () => twin.install({ packageName: APP, certificates: ['aa'] }))).toBe(code);
    expect(device.install({ packageName: APP }).appId).toBe(appId);
  });

  it.each([
    [34, [1010000]],
    [35, []],
  ])('on API %i a package that is only data loses one of two users, and %j is removed', (apiLevel, uids) => {
    const device = withTwoUsers(apiLevel);
    device.uninstall(APP, { keepData: true });
    expect(uidsRemovedBy(device, () => device.uninstall(APP, { userId: 10 }))).toEqual(uids);
    expect(uidsRemovedBy(device, () => device.uninstall(APP, { userId: 0 }))).toEqual([10000]);
  });

  it.each([
    [34, ['android', APP]],
    [35, ['android']],
  ])("on API %i, after user 0's reinstall, the other user has %j", (apiLevel, packages) => {
    const device = withTwoUsers(apiLevel);
    device.uninstall(APP, { keepData: true });
    device.install({ packageName: APP });
    expect(names(device, { userId: 10 })).toEqual(packages);
  });

  it.each([
    [34, undefined],
    [35, APP],
  ])("on API %i the owner of the id after its last user's removal is %s", (apiLevel, owner) => {
    const device = withTwoUsers(apiLevel);
    device.uninstall(APP, { userId: 0, keepData: true });
    device.removeUser(10);
    expect(device.packages.getNameForUid(10000)).toBe(owner);
  });
});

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

describe('data that one user keeps', () => {
  const HIDE = { userId: 0, keepData: true, deleteSystemApp: true };

  it.each([29, 30, 34, 35])('on API %i is named by describeUid from 30, and outlives a reboot from 35', (apiLevel) => {
    for (const system of [true, false]) {
      const device = withTwoUsers(apiLevel, { system });
      device.uninstall(APP, HIDE);
      expect(restored(device).describeUid(10000).packageNames).toEqual(apiLevel >= 30 ? [APP] : []);
      device.reboot();
      expect(device.describeUid(10000).packageNames).toEqual(apiLevel >= 35 ? [APP] : []);
    }
  });

  it('goes with its user, and gives way to the app', () => {
    const device = withTwoUsers(34);
    device.uninstall(APP, { userId: 10, keepData: true });
    const twin = restored(device);
    device.removeUser(10);
    twin.installExisting(APP, { userId: 10 });
    twin.uninstall(APP, { userId: 10 });
    expect([restored(device).users.list().length, restored(twin).describeUid(1010000).packageNames]).toEqual([1, []]);
  });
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
