import { expect, it } from 'vitest';
import { APP, deviceOn } from '../support/device.js';

function gidsOf(apiLevel, ...permissions) {
  const device = deviceOn(apiLevel);
  device.install({ packageName: APP, permissions });
  return device.startProcess(APP).gids;
}

it.each([
  ['BLUETOOTH_STACK', { 23: [3008], 24: [3008, 3010], 25: [3008, 3010], 26: [1002, 3010], 27: [1002, 3010, 3011] }],
  ['DIAGNOSTIC', { 22: [1004, 2002], 35: [1004, 2002] }],
  ['LOOP_RADIO', { 22: [1030] }],
  ['MANAGE_VOICE_KEYPHRASES', { 19: [], 21: [1005] }],
  ['MODIFY_NETWORK_ACCOUNTING', { 26: [3007], 27: [] }],
  ['UPDATE_DEVICE_STATS', { 26: [], 27: [3007] }],
  ['ACCESS_ALL_EXTERNAL_STORAGE', { 22: [1028, 1015, 1035], 23: [] }],
  ['ACCESS_FM_RADIO', { 22: [], 23: [1013], 26: [1013], 27: [] }],
  ['ACCESS_BROADCAST_RADIO', { 26: [], 27: [1013] }],
  ['USE_RESERVED_DISK', { 27: [], 28: [1065] }],
  ['MANAGE_EXTERNAL_STORAGE', { 29: [], 30: [1077], 31: [1077] }],
  ['WRITE_SECURITY_LOG', { 32: [], 33: [1091] }],
  ['READ_LOGS', { 36: [1007], 37: [1007, 1096] }],
  ['READ_UPDATE_ENGINE_LOGS', { 36: [], 37: [1096] }],
  ['VIRTUAL_INPUT_DEVICE', { 36: [], 37: [3011] }],
  ['MANAGE_VIRTUAL_MACHINE', { 36: [], 37: [3013] }],
])('%s gives %j', (permission, byLevel) => {
  for (const [level, gids] of Object.entries(byLevel)) {
    expect([level, gidsOf(Number(level), permission).filter((gid) => gid < 9997)]).toEqual([level, gids]);
  }
});

it('puts the gid of all-files access last from API 31', () => {
  expect(gidsOf(30, 'MANAGE_EXTERNAL_STORAGE')).toEqual([1077, 50000, 20000, 9997]);
  expect(gidsOf(31, 'MANAGE_EXTERNAL_STORAGE', 'INTERNET')).toEqual([3003, 50000, 20000, 9997, 1077]);
});

it.each([
  [19, '/data/user/10/android'],
  [23, '/data/user/10/android'],
  [24, '/data/system'],
])('on API %i the package android has %s in user 10', (apiLevel, dataDir) => {
  const device = deviceOn(apiLevel);
  device.createUser();
  expect([0, 10].map((userId) => device.startProcess('android', { userId }).dataDir)).toEqual([
    '/data/system',
    dataDir,
  ]);
});
