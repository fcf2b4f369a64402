import { describe, expect, it } from 'vitest';
import { APP, OTHER, deviceOn, outcome, restored } from '../support/device.js';
import { NEWEST } from '../support/vectors.js';

const SHARED = 'org.demo.shared';
const UID_CHANGED = 'INSTALL_FAILED_UID_CHANGED';
const SHARED_INCOMPATIBLE = 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE';
const CHANGED = 'INSTALL_FAILED_UID_CHANGED';

it.each([
  [23, false, UID_CHANGED],
  [24, false, SHARED_INCOMPATIBLE],
  [32, false, SHARED_INCOMPATIBLE],
  [33, false, UID_CHANGED],
  [19, true, UID_CHANGED],
  [21, true, SHARED_INCOMPATIBLE],
  [33, true, UID_CHANGED],
])('an update cannot change the shared user on API %i (system: %s)', (apiLevel, system, code) => {
  const device = deviceOn(apiLevel);
  device.install({ packageName: APP, system });
  expect(outcome(device, () => device.install({ packageName: APP, sharedUserId: SHARED }))).toBe(code);
});

describe('sharedUserMaxSdkVersion', () => {
  const plain = { packageName: APP, certificates: ['aa'] };
  const member = { ...plain, sharedUserId: 'a.b' };
  const leaving = { ...member, sharedUserMaxSdkVersion: 30 };

  it.each([
    [32, 30, 'a.b'],
    [33, 32, undefined],
    [33, 33, 'a.b'],
    [33, 0, 'a.b'],
    [NEWEST + 3, NEWEST + 1, undefined],
  ])('on API %i with %i a fresh install is in %s', (apiLevel, sharedUserMaxSdkVersion, name) => {
    expect(deviceOn(apiLevel).install({ ...member, sharedUserMaxSdkVersion }).sharedUserId).toBe(name);
  });

  it('lets a member stay until a factory reset', () => {
    const device = deviceOn(32);
    for (const packageName of [APP, OTHER]) device.install({ ...leaving, packageName, system: true });
    device.upgrade(33);
    expect(device.install(device.install(leaving))).toMatchObject({ sharedUserId: 'a.b', appId: 10000 });
    expect(outcome(device, () => device.install(member))).toBe(CHANGED);
    device.factoryReset();
    expect([APP, OTHER].map((name) => restored(device).uidOf(name))).toEqual([10000, 10001]);
  });

  it.each([
    ['stays away', leaving, leaving, { 33: 'ok', 36: 'ok' }],
    ['rejoins', leaving, member, { 33: CHANGED, 36: CHANGED }],
    ['drops both attributes', leaving, plain, { 35: CHANGED, 36: CHANGED }],
    ['names one that it leaves at once', plain, leaving, { 35: CHANGED, 36: 'ok' }],
    ['names another', leaving, { ...leaving, sharedUserId: 'c.d' }, { 35: CHANGED, 36: 'ok' }],
  ])('an update that %s', (_, first, update, codes) => {
    for (const [level, code] of Object.entries(codes)) {
      const device = deviceOn(Number(level));
      device.install(first);
      expect([level, outcome(device, () => device.install(update))]).toEqual([level, code]);
      expect(device.packages.getNameForUid(10000)).toBe(APP);
    }
  });
});
