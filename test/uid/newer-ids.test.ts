import { expect, it } from 'vitest';
import {
  Process,
  UserFlags,
  UserHandle,
  describeGid,
  describeUid,
  getpwuid,
  nameToUid,
  uidToName,
} from '../../src/index.js';

const [V36, V37] = [{ apiLevel: 36 }, { apiLevel: 37 }];

it.each([
  [1096, 'update_engine_log', 36],
  [1097, 'ap_firmware', 37],
  [1098, 'pmgd', 37],
  [1099, 'sdv_sd_agent', 37],
  [1100, 'sdv_dt_agent', 37],
  [1101, 'sdv_rpc_agent', 37],
  [1102, 'sdv_init_open_dice', 37],
])('%i is %s from API %i', (uid, name, apiLevel) => {
  expect([uidToName(uid, { apiLevel: apiLevel - 1 }), uidToName(uid, { apiLevel }), nameToUid(name)]).toEqual([
    `${uid}`,
    name,
    uid,
  ]);
});

it('knows Private Compute Core uids from API 37', () => {
  const answers = (options) => [
    Process.isPrivateComputeCoreUid(1030106, options),
    UserHandle.formatUid(1030106, options),
    UserHandle.getCacheAppGid(1030106, options),
    UserHandle.getSharedAppGid(1030106, options),
    describeUid(1030106, options).kind,
    describeUid(1030106, options).ownerUid,
    describeGid(1060106, options).kind,
  ];
  expect(answers(V36)).toEqual([false, 'u10a20106', -1, -1, 'unassigned', undefined, 'unassigned']);
  expect(answers(V37)).toEqual([true, 'u10p106', 1060106, -1, 'pcc', 1010106, 'cache']);
  expect([29999, 30000, 39999, 40000].map((uid) => Process.isPrivateComputeCoreUid(uid, V37))).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect([getpwuid(30106, V37), nameToUid('u10p106')]).toEqual([undefined, 1030106]);
  expect([30106, 60106, 65534].map((gid) => describeGid(gid, V37))).toMatchObject([
    { name: 'u0_a106_ext', appId: 10106 },
    { name: '60106', appId: 30106 },
    { name: 'overflowuid', kind: 'system' },
  ]);
});

it('converts between an app and its Private Compute Core uid, and no other', () => {
  expect(Process.getAppUidForPrivateComputeCoreUid(1030106, V37)).toBe(1010106);
  expect(Process.getPrivateComputeCoreUidForAppUid(1010106, V37)).toBe(1030106);
  expect(() => Process.getAppUidForPrivateComputeCoreUid(10106, V37)).toThrow(RangeError);
  expect(() => Process.getPrivateComputeCoreUidForAppUid(1000, V37)).toThrow(RangeError);
});

it("gives a sandbox's app from API 33", () => {
  expect([32, 33].map((apiLevel) => describeUid(1020106, { apiLevel }).ownerUid)).toEqual([undefined, 1010106]);
  expect(describeUid(10106)).not.toHaveProperty('ownerUid');
});

it.each([-1, -5, 4294967295, 4294967291, 2 ** 31])('describes %i, from a traffic log, as invalid', (id) => {
  const invalid = { userId: -10000, appId: -1, name: `${id}`, kind: 'invalid' };
  expect([describeUid(id), describeGid(id)]).toEqual([
    { uid: id, ...invalid },
    { gid: id, ...invalid },
  ]);
});

it.each([
  ['u0a71i4', 99004],
  ['u10a71i999', 1099999],
  ['u10s1000i0', 1099000],
  ['u0a71i-9000', 90000],
  ['u0a71i1000', undefined],
  ['u0a71i-9001', undefined],
  ['u0_a71i4', undefined],
])("reads ActivityManager's %s as %s", (name, uid) => {
  expect(nameToUid(name)).toBe(uid);
});

it('names the flags as dumpsys does', () => {
  const names = Object.keys(UserFlags).filter((name) => UserFlags[name] & 19475);
  expect(names.sort().join('|')).toBe('ADMIN|FULL|INITIALIZED|MAIN|PRIMARY|SYSTEM');
});
