import { describe, expect, it } from 'vitest';
import { zygoteArgs } from '../../src/index.js';
import { APP, OTHER, deviceOn, outcome, withTwoUsers } from '../support/device.js';

it('describes a process', () => {
  expect(withTwoUsers(35).startProcess(APP, { userId: 10 })).toStrictEqual({
    pid: 1000,
    uid: 1010000,
    gid: 1010000,
    gids: [50000, 20000, 1009997],
    userName: 'u10_a0',
    processName: APP,
    dataDir: '/data/user/10/org.demo.app',
  });
});

it.each([
  [19, [50000, 3003]],
  [21, [50000, 1009997, 3003]],
  [25, [50000, 1009997, 3003]],
  [26, [50000, 20000, 1009997, 3003]],
  [29, [50000, 20000, 1009997, 3003]],
  [30, [3003, 50000, 20000, 1009997]],
])('orders the gids on API %i', (apiLevel, gids) => {
  expect(
    withTwoUsers(apiLevel, { permissions: ['android.permission.INTERNET'] }).startProcess(APP, { userId: 10 }).gids,
  ).toEqual(gids);
});

it.each([
  [27, [41000, 11000, 9997]],
  [28, [1000, 9997, 9997]],
  [29, [1000, 9997, 9997]],
  [30, [1000, 9997]],
])('gives app id 1000 its gids on API %i', (apiLevel, gids) => {
  expect(deviceOn(apiLevel).startProcess('android')).toMatchObject({
    gids,
    userName: 'system',
    dataDir: '/data/system',
  });
});

it.each([
  [22, ['READ_EXTERNAL_STORAGE', 'WRITE_EXTERNAL_STORAGE'], [1028, 1015]],
  [23, ['WRITE_EXTERNAL_STORAGE', 'CAMERA'], []],
  [27, ['WRITE_MEDIA_STORAGE'], [1023, 1015]],
  [29, ['WRITE_MEDIA_STORAGE'], [1023]],
  [30, ['WRITE_MEDIA_STORAGE'], []],
  [22, ['INTERNET', 'BLUETOOTH_ADMIN', 'BLUETOOTH'], [3003, 3001, 3002]],
  // The order of the next two is that of packages.list on an Android 8.1 system.
  [23, ['INTERNET', 'BLUETOOTH_ADMIN', 'BLUETOOTH'], [3002, 3003, 3001]],
  [
    27,
    ['ACCESS_MTP', 'UPDATE_DEVICE_STATS', 'INTERNET', 'WRITE_MEDIA_STORAGE', 'ACCESS_CACHE_FILESYSTEM'],
    [2001, 1023, 1015, 3003, 3007, 1024],
  ],
])('on API %i turns %j into %j', (apiLevel, permissions, gids) => {
  expect(
    withTwoUsers(apiLevel, { permissions })
      .startProcess(APP)
      .gids.filter((gid) => gid < 9997),
  ).toEqual(gids);
});

it.each([
  [30, 1],
  [31, 2],
])('on API %i has a gid of two permissions %i times', (apiLevel, count) => {
  const { gids } = withTwoUsers(apiLevel, {
    permissions: ['NET_ADMIN', 'MAINLINE_NETWORK_STACK', 'NET_ADMIN'],
  }).startProcess(APP);
  expect(gids.filter((gid) => gid === 3005)).toHaveLength(count);
});

it('pools the permissions of a shared user', () => {
  const device = withTwoUsers(35, { sharedUserId: 'org.demo.shared' });
  device.install({ packageName: OTHER, sharedUserId: 'org.demo.shared', permissions: ['INTERNET'] });
  expect(device.startProcess(APP).gids).toContain(3003);
});

it.each([
  [22, '/data/data/org.demo.app'],
  [23, '/data/user/0/org.demo.app'],
])("on API %i keeps user 0's data in %s", (apiLevel, dataDir) => {
  const device = withTwoUsers(apiLevel);
  expect([0, 10].map((userId) => device.startProcess(APP, { userId }).dataDir)).toEqual([
    dataDir,
    '/data/user/10/org.demo.app',
  ]);
});

describe('isolated uids', () => {
  const isolate = (device, userId = 0) => device.startProcess(APP, { userId, isolated: true });

  it.each([
    [28, 'u0_i0'],
    [29, 'u0_i9000'],
  ])('start at 99000 with no gids on API %i', (apiLevel, userName) => {
    expect(isolate(withTwoUsers(apiLevel, { permissions: ['INTERNET'] }))).toMatchObject({
      uid: 99000,
      gid: 99000,
      gids: [],
      userName,
    });
  });

  it('come from one cursor for all users, which only a reboot resets', () => {
    const device = withTwoUsers(35);
    device.killProcess(isolate(device).pid);
    expect([isolate(device, 10).uid, isolate(device).uid]).toEqual([1099001, 99002]);
    device.reboot();
    expect(isolate(device).uid).toBe(99000);
  });

  it('wrap around, skip those in use, and run out for one user at a time', () => {
    const device = withTwoUsers(35);
    const processes = Array.from({ length: 1000 }, () => isolate(device));
    expect(processes.at(-1).uid).toBe(99999);
    expect(outcome(device, () => isolate(device))).toBe('NO_ISOLATED_UID_AVAILABLE');
    expect(isolate(device, 10).uid).toBe(1099000);
    for (const index of [0, 500]) device.killProcess(processes[index].pid);
    expect([isolate(device).uid, isolate(device).uid]).toEqual([99500, 99000]);
  });
});

it.each([
  ['a kill', (device) => device.killProcess(1000), [1010000, 1099000, 1000]],
  ['an uninstall for one user', (device) => device.uninstall(APP, { userId: 10 }), [10000, 1000]],
  ['an uninstall', (device) => device.uninstall(APP, { keepData: true }), [1000]],
  ['an update', (device) => device.install({ packageName: APP }), [1000]],
  ["a user's removal", (device) => device.removeUser(10), [10000, 1000]],
  ['a reboot', (device) => device.reboot(), []],
  ['a factory reset', (device) => device.factoryReset(), []],
])('%s ends the processes concerned', (_, act, uids) => {
  const device = withTwoUsers(35);
  for (const options of [{}, { userId: 10 }, { userId: 10, isolated: true }]) device.startProcess(APP, options);
  device.startProcess('android');
  act(device);
  expect(device.processes.list().map(({ uid }) => uid)).toEqual(uids);
});

it('refuses what does not exist', () => {
  const device = withTwoUsers(35);
  expect(outcome(device, () => device.killProcess(1000))).toBe('UNKNOWN_PROCESS');
  expect(outcome(device, () => device.startProcess(OTHER, { isolated: true }))).toBe('PACKAGE_NOT_INSTALLED');
});

it("spells the zygote's arguments, with no empty group list", () => {
  const device = withTwoUsers(35);
  expect(zygoteArgs(device.startProcess(APP))).toEqual([
    '--setuid=10000',
    '--setgid=10000',
    '--setgroups=50000,20000,9997',
  ]);
  expect(zygoteArgs(device.startProcess(APP, { isolated: true }), device)).toEqual([
    '--setuid=99000',
    '--setgid=99000',
  ]);
});
