import { describe, expect, it } from 'vitest';
import { describeSelinuxLevel, selinuxLevel } from '../../src/index.js';

const ALL = 's0:c106,c256,c522,c768';
const USER = 's0:c522,c768';

describe('describeSelinuxLevel', () => {
  it('inverts selinuxLevel over all app ids', () => {
    const wrong = [];
    for (const userId of [0, 10, 255, 256, 999, 21472]) {
      for (let appId = 10000; appId <= 19999; appId++) {
        const uid = userId * 100000 + appId;
        const found = describeSelinuxLevel(selinuxLevel(uid));
        if (found.uid !== uid || found.appId !== appId || found.userId !== userId) wrong.push(uid);
      }
    }
    expect(wrong).toEqual([]);
  });

  it.each([
    ['s0', {}],
    ['u:r:init:s0', {}],
    [`u:r:priv_app:${USER}\0`, { userId: 10 }],
    ['s0:c106,c256', { appId: 10106 }],
    [` u:r:untrusted_app_32:${ALL}\n`, { userId: 10, appId: 10106, uid: 1010106 }],
    [`u:r:sdk_sandbox_34:${ALL}`, { userId: 10, appId: 20106, uid: 1020106 }],
    [`u:r:pcc_component:${ALL}`, { userId: 10, appId: 30106, uid: 1030106 }],
    ['u:r:secure_element:s0:c44,c260,c512,c768', { userId: 0, appId: 1068, uid: 1068 }],
    [`u:r:isolated_app:${ALL}`, { userId: 10 }],
    [`u:r:vendor_app:${ALL}`, { userId: 10 }],
    ['s0:c0,c300,c512,c768', { userId: 0 }],
  ])('reads %j as %j', (level, description) => {
    expect(describeSelinuxLevel(level)).toStrictEqual(description);
  });

  it('places an isolated process by its release', () => {
    const uids = [28, 29].map((apiLevel) => describeSelinuxLevel(`u:r:isolated_app:${ALL}`, { apiLevel }).uid);
    expect(uids).toEqual([1099106, 1090106]);
  });

  it.each([
    '',
    'u0_a106',
    's1',
    's0:',
    's0:c1',
    's0:c1,c2',
    's0:c512,c768,c1,c256',
    's0:c1,c256,c512',
    's0-s0:c0.c1023',
    's0:c4294967297,c256',
  ])('takes %j for junk', (level) => expect(describeSelinuxLevel(level)).toBeUndefined());
});

it("takes an app zygote's level for its app's, and an isolated process's for its own", () => {
  const uids = ['app_zygote', 'isolated_app'].map(
    (domain) => describeSelinuxLevel(`u:r:${domain}:s0:c123,c256,c512,c768`, { apiLevel: 29 }).uid,
  );
  expect(uids).toEqual([10123, 90123]);
});
