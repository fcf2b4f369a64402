import { expect, it } from 'vitest';
import { Process, UserHandle, describeGid, describeUid, getpwuid, nameToUid } from '../../src/index.js';
import { levelsFrom } from '../support/vectors.js';

const V36 = { apiLevel: 36 };

it.each(levelsFrom(37))('knows Private Compute Core uids on API %i, and not on 36', (apiLevel) => {
  const on = { apiLevel };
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
  expect(answers(on)).toEqual([true, 'u10p106', 1060106, -1, 'pcc', 1010106, 'cache']);
  expect([29999, 30000, 39999, 40000].map((uid) => Process.isPrivateComputeCoreUid(uid, on))).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect([getpwuid(30106, on), nameToUid('u10p106')]).toEqual([undefined, 1030106]);
  expect([30106, 60106, 65534].map((gid) => describeGid(gid, on))).toMatchObject([
    { name: 'u0_a106_ext', appId: 10106 },
    { name: '60106', appId: 30106 },
    { name: 'overflowuid', kind: 'system' },
  ]);
});

it.each(levelsFrom(37))(
  'on API %i converts between an app and its Private Compute Core uid, and no other',
  (apiLevel) => {
    const on = { apiLevel };
    expect(Process.getAppUidForPrivateComputeCoreUid(1030106, on)).toBe(1010106);
    expect(Process.getPrivateComputeCoreUidForAppUid(1010106, on)).toBe(1030106);
    expect(() => Process.getAppUidForPrivateComputeCoreUid(10106, on)).toThrow(RangeError);
    expect(() => Process.getPrivateComputeCoreUidForAppUid(1000, on)).toThrow(RangeError);
  },
);
