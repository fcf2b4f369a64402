import { expect, it } from 'vitest';
import { APP, OTHER, deviceOn, withTwoUsers } from '../support/device.js';
import { noSamples, sample } from '../support/samples.js';
import { LEVELS } from '../support/vectors.js';

function gidsOf(apiLevel, ...permissions) {
  const device = deviceOn(apiLevel);
  device.install({ packageName: APP, permissions });
  return device.startProcess(APP).gids;
}

/** Leaves out the gids that every app has. */
const ownGidsOf = (apiLevel, permission) => gidsOf(apiLevel, permission).filter((gid) => gid < 9997);

// From platform.xml. Each list holds from its level up to the next one's, and there is no gid before the first.
it.each([
  ['INTERNET', { 19: [3003] }],
  ['BLUETOOTH_ADMIN', { 19: [3001] }],
  ['BLUETOOTH', { 19: [3002] }],
  ['BLUETOOTH_STACK', { 19: [3008], 24: [3008, 3010], 26: [1002, 3010], 27: [1002, 3010, 3011] }],
  ['DIAGNOSTIC', { 19: [1004, 2002] }],
  ['LOOP_RADIO', { 19: [1030] }],
  ['NET_TUNNELING', { 19: [1016] }],
  ['NET_ADMIN', { 19: [3005] }],
  ['ACCESS_MTP', { 19: [1024] }],
  ['ACCESS_CACHE_FILESYSTEM', { 19: [2001] }],
  ['READ_NETWORK_USAGE_HISTORY', { 19: [3006] }],
  ['MANAGE_VOICE_KEYPHRASES', { 21: [1005] }],
  ['MODIFY_NETWORK_ACCOUNTING', { 19: [3007], 27: [] }],
  ['UPDATE_DEVICE_STATS', { 27: [3007] }],
  ['READ_EXTERNAL_STORAGE', { 19: [1028], 23: [] }],
  ['WRITE_EXTERNAL_STORAGE', { 19: [1028, 1015], 23: [] }],
  ['ACCESS_ALL_EXTERNAL_STORAGE', { 19: [1028, 1015, 1035], 23: [] }],
  ['WRITE_MEDIA_STORAGE', { 19: [1023], 23: [1023, 1015], 28: [1023], 30: [] }],
  ['ACCESS_FM_RADIO', { 23: [1013], 27: [] }],
  ['ACCESS_BROADCAST_RADIO', { 27: [1013] }],
  ['USE_RESERVED_DISK', { 28: [1065] }],
  ['MAINLINE_NETWORK_STACK', { 30: [3005, 3004] }],
  ['MANAGE_EXTERNAL_STORAGE', { 30: [1077] }],
  ['VIRTUAL_INPUT_DEVICE', { 31: [3011] }],
  ['WRITE_SECURITY_LOG', { 33: [1091] }],
  ['MANAGE_VIRTUAL_MACHINE', { 35: [3013] }],
  ['READ_LOGS', { 19: [1007], 36: [1007, 1096] }],
  ['READ_UPDATE_ENGINE_LOGS', { 37: [1096] }],
])('%s gives %j', (permission, byFirstLevel) => {
  const expectedOn = (level) => Object.entries(byFirstLevel).findLast(([first]) => Number(first) <= level)?.[1] ?? [];
  expect(LEVELS.map((level) => [level, ownGidsOf(level, permission)])).toEqual(
    LEVELS.map((level) => [level, expectedOn(level)]),
  );
});

/** `Permission [android.permission.INTERNET] (4575aec):`, and two lines below it `uid=1000 gids=[3003] type=0`. */
const DUMPED_PERMISSION =
  /Permission \[(android\.permission\.\w+)\].*\s+sourcePackage=.*\s+uid=\d+ gids=(null|\[.*?\])/g;

it.skipIf(noSamples).each([
  ['sailfish-10', 29],
  ['atv-14', 34],
])('gives each permission the gids that it has in the report %s', (folder, apiLevel) => {
  const report = sample(`${folder}/bugreport-cut.txt`).toString();
  const dumped = [...report.matchAll(DUMPED_PERMISSION)].map(([, name, gids]) => [name, JSON.parse(gids) ?? []]);
  // From API 31 this gid comes with the mount mode, and not with the permission.
  const rows = dumped.filter(([name]) => !name.endsWith('.MANAGE_EXTERNAL_STORAGE'));
  expect(rows.length).toBeGreaterThan(400);
  expect(rows.map(([name]) => [name, ownGidsOf(apiLevel, name)])).toEqual(rows);
});

// ActivityManagerService.startProcessLocked, and from API 30 ProcessList.computeGidsForProcess.
it.each([
  [19, [50000, 3003]],
  [21, [50000, 9997, 3003]],
  [25, [50000, 9997, 3003]],
  [26, [50000, 20000, 9997, 3003]],
  [29, [50000, 20000, 9997, 3003]],
  [30, [3003, 50000, 20000, 9997]],
])('on API %i orders the gids as %j', (apiLevel, gids) => {
  expect(gidsOf(apiLevel, 'INTERNET')).toEqual(gids);
});

it.each([
  [29, [1000, 9997, 9997]],
  [30, [1000, 9997]],
])("on API %i gives the system's uid, which has no cache gid, %j", (apiLevel, gids) => {
  expect(deviceOn(apiLevel).startProcess('android').gids).toEqual(gids);
});

it('orders permissions by their hash from API 23', () => {
  const inBothOrders = (apiLevel) =>
    [gidsOf(apiLevel, 'INTERNET', 'BLUETOOTH'), gidsOf(apiLevel, 'BLUETOOTH', 'INTERNET')].map((gids) => gids.slice(2));
  // The hashes of the whole names are -751646898 for BLUETOOTH and -625726847 for INTERNET.
  expect(inBothOrders(22)).toEqual([
    [3003, 3002],
    [3002, 3003],
  ]);
  expect(inBothOrders(23)).toEqual([
    [3002, 3003],
    [3002, 3003],
  ]);
});

it('repeats a gid that two permissions give from API 31', () => {
  const counts = [30, 31].map((apiLevel) => {
    const gids = gidsOf(apiLevel, 'NET_ADMIN', 'MAINLINE_NETWORK_STACK');
    return gids.filter((gid) => gid === 3005).length;
  });
  expect(counts).toEqual([1, 2]);
});

it('puts the gid of all-files access last from API 31', () => {
  expect(gidsOf(30, 'MANAGE_EXTERNAL_STORAGE')).toEqual([1077, 50000, 20000, 9997]);
  expect(gidsOf(31, 'MANAGE_EXTERNAL_STORAGE', 'INTERNET')).toEqual([3003, 50000, 20000, 9997, 1077]);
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

// Up to API 22 no file has the gids. grantPermissionsLPw adds them at a boot, for each package that is parsed.
it('on API 22 gives a shared user no gid of a member that a core-only boot leaves out', () => {
  const device = deviceOn(22);
  const sharedUserId = 'org.demo.shared';
  device.install({ packageName: APP, sharedUserId, system: true, coreApp: true });
  device.install({ packageName: OTHER, sharedUserId, permissions: ['INTERNET'] });
  expect(device.startProcess(APP).gids).toEqual([50000, 9997, 3003]);
  device.reboot({ voldDecrypt: '1' });
  expect(device.startProcess(APP).gids).toEqual([50000, 9997]);
});
