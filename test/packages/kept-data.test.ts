// Each script was run on Android's own package manager.
import { describe, expect, it } from 'vitest';
import { APP, OTHER, names, outcome, restored, uidsRemovedBy, withTwoUsers } from '../support/device.js';
import { onLevels, play, seinfoOf, usersWithApp, usersWithFolder } from '../support/script.js';
import { NEWEST } from '../support/vectors.js';

const KEPT_BY_10 = 'create; install x; existing x 10; uninstall x 10 keep';

it.each(
  onLevels([
    ['while the app stays', KEPT_BY_10, { 19: [0], 29: [0], 30: [0, 10], [NEWEST]: [0, 10] }],
    ['and a boot', `${KEPT_BY_10}; reboot`, { 30: [0], 34: [0], 35: [0, 10], [NEWEST]: [0, 10] }],
    ['and the upgrade to 35', `${KEPT_BY_10}; upgrade 35`, { 34: [0] }],
    ['when the APK goes', 'create; install x 10; uninstall x 10 keep; reboot', { 19: [10], 34: [10], 35: [10] }],
  ]),
)('on API $apiLevel, after keepData $rule, $expected have a folder', ({ apiLevel, script, expected }) => {
  expect(usersWithFolder(play(apiLevel, script).device, 'x')).toEqual(expected);
});

it.each(
  onLevels([
    [
      'a user was made after a boot',
      'install x; uninstall x keep; reboot; create; install x',
      { 19: [0], 21: [0, 10], 34: [0, 10], 35: [0] },
    ],
    ['a user was made before a boot', 'install x; uninstall x keep; create; install x', { 21: [0], 34: [0] }],
    [
      'a user was made after the last one uninstalled it',
      'install x; uninstall x 0 keep; create; install x',
      { 33: [0], 34: [0, 10] },
    ],
    ['installExisting', 'install x; create; uninstall x keep; existing x 10; install x', { 19: [0, 10], 34: [0, 10] }],
  ]),
)('on API $apiLevel, where $rule, kept data comes back for $expected', ({ apiLevel, script, expected }) => {
  expect(usersWithApp(play(apiLevel, script).device, 'x')).toEqual(expected);
});

const INVALID = 'INSTALL_FAILED_INVALID_URI';

it.each(
  onLevels([
    ['before a boot', 'install x; create; uninstall x keep; existing x 10', { 34: 'ok', 35: INVALID }],
    ['after a boot', 'install x; create; uninstall x keep; reboot; existing x 10', { 33: 'ok', 34: INVALID }],
  ]),
)('on API $apiLevel installExisting of kept data $rule is $expected', ({ apiLevel, script, expected }) => {
  const { result, device } = play(apiLevel, script);
  expect([result, usersWithApp(device, 'x')]).toEqual([expected, []]);
});

it.each(
  onLevels([
    [
      'before a boot',
      'create; install x 10; uninstall x keep; remove 10',
      { 19: true, 21: false, 34: false, 35: true },
    ],
    ['after a boot', 'create; install x 10; uninstall x keep; reboot; remove 10', { 21: true, 34: true }],
  ]),
)(
  'on API $apiLevel kept data outlasts the removal of its only user $rule: $expected',
  ({ apiLevel, script, expected }) => {
    expect(play(apiLevel, script).device.packages.getNameForUid(10000) !== undefined).toBe(expected);
  },
);

it.each(
  onLevels([
    ['for all users', 'install x; uninstall x keep', { 19: true, 34: true, 35: false }],
    ['for the last user', 'install x; uninstall x 0 keep', { 33: true, 34: false }],
    ['and a boot', 'install x; uninstall x keep; reboot', { 19: false, 34: false }],
    ['a boot and another', 'install x; uninstall x keep; reboot; uninstall x keep', { 33: false }],
  ]),
)('on API $apiLevel kept data has a row in packages.list after an uninstall $rule: $expected', (row) => {
  expect(seinfoOf(play(row.apiLevel, row.script).device, 'x') !== undefined).toBe(row.expected);
});

it.each([30, 35])('on API %i kept data goes when the update of a system app is removed', (apiLevel) => {
  const script = 'image s; create; install s; uninstall s 10 keep sys';
  expect(usersWithFolder(play(apiLevel, script).device, 's')).toEqual([0, 10]);
  expect(usersWithFolder(play(apiLevel, `${script}; uninstall s`).device, 's')).toEqual([0]);
});

it('sends no event for the installed flag alone, and one for each user when the app comes back', () => {
  const { device } = play(33, 'install x; create; uninstall x keep');
  const added = [];
  device.on('package-added', ({ userId, replacing }) => added.push([userId, replacing]));
  device.installExisting('org.demo.x', { userId: 10 });
  expect(added).toEqual([]);
  device.install({ packageName: 'org.demo.x', certificates: ['aa'] });
  expect(added).toEqual([
    [0, false],
    [10, false],
  ]);
});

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
