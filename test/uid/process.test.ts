import { expect, it } from 'vitest';
import { Process, UserHandle, describeGid, describeUid, getpwuid, nameToUid } from '../../src/index.js';

const [V36, V37] = [{ apiLevel: 36 }, { apiLevel: 37 }];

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
