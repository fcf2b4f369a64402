import { describe, expect, it } from 'vitest';
import { computeSsaid } from '../../src/index.js';
import { APP, OTHER, deviceOn, names, outcome } from '../support/device.js';

const CORE = 'org.demo.core';

describe('a core-only boot', () => {
  function stocked(apiLevel) {
    const device = deviceOn(25);
    device.install({ packageName: CORE, system: true, coreApp: true });
    device.install({ packageName: OTHER, system: true });
    device.install({ packageName: APP, coreApp: true });
    device.upgrade(apiLevel);
    return device;
  }

  it.each([
    [25, '1', 2],
    [33, 'trigger_restart_min_framework', 2],
    [33, 'trigger_restart_framework', 4],
    [34, '1', 4],
  ])('on API %i with %s loads %i packages', (apiLevel, voldDecrypt, count) => {
    const device = stocked(apiLevel);
    device.reboot({ voldDecrypt });
    expect(names(device)).toEqual(['android', CORE, OTHER, APP].slice(0, count));
  });

  it('hides the others, and gives them back with their ids and rows', () => {
    const device = stocked(27);
    device.reboot({ voldDecrypt: '1' });
    expect(device.packages.get(APP)).toBeUndefined();
    expect(() => device.startProcess(APP)).toThrow('core-only');
    expect(outcome(device, () => device.uninstall(APP))).toBe('DELETE_FAILED_INTERNAL_ERROR');
    expect(device.startProcess(CORE).uid).toBe(10000);
    expect(device.install({ packageName: 'org.demo.late' }).appId).toBe(10003);
    const { id: userId } = device.createUser();
    device.reboot();
    expect([device.uidOf(APP), device.androidId(APP)]).toEqual([10002, device.settings.legacyAndroidId(0)]);
    // A user who is made while a package is not parsed is marked as having it.
    expect(names(device, { userId })).toEqual(['android', CORE, OTHER, APP]);
  });
});

describe('an upgrade', () => {
  it('keeps ids, and the legacy ANDROID_ID of the apps that each user had', () => {
    const device = deviceOn(25);
    const { id: userId } = device.createUser();
    device.install({ packageName: APP, certificates: ['aa'] });
    const legacyId = device.androidId(APP);
    device.upgrade(26);
    device.upgrade(35);
    device.install({ packageName: OTHER, certificates: ['aa'] });
    device.installExisting(APP, { userId });
    expect([device.apiLevel, device.uidOf(APP), device.androidId(APP)]).toEqual([35, 10000, legacyId]);
    expect(device.androidId(OTHER)).toBe(computeSsaid(device.settings.userKey(0), ['aa']));
    expect(device.androidId(APP, { userId })).toBe(computeSsaid(device.settings.userKey(userId), ['aa']));
  });

  it('carries nothing over between releases that both have the SSAID', () => {
    const device = deviceOn(26);
    device.install({ packageName: APP, certificates: ['aa'] });
    device.upgrade(27);
    expect(device.androidId(APP)).toBe(computeSsaid(device.settings.userKey(0), ['aa']));
  });

  it('is a reboot under the new rules', () => {
    const device = deviceOn(29);
    device.createUser({ type: 'managed' });
    device.createUser({ type: 'guest' });
    device.install({ packageName: APP });
    device.uninstall(APP);
    device.upgrade(34);
    expect(device.users.list().map(({ flags }) => flags)).toEqual([0x4c13, 0x1020, 0x404]);
    expect(device.install({ packageName: OTHER }).appId).toBe(10000);
    expect(device.createUser({ type: 'clone' }).id).toBe(12);
  });

  it('cannot go down', () => {
    const device = deviceOn(30);
    expect(outcome(device, () => device.upgrade(29))).toBe('DOWNGRADE_NOT_ALLOWED');
  });
});

it('keeps only the system image through a factory reset, with new identifiers', () => {
  const device = deviceOn(25);
  const { packages } = device;
  device.install({ packageName: APP });
  for (const packageName of [CORE, OTHER])
    device.install({ packageName, system: true, sharedUserId: 'org.demo.shared' });
  device.install({ packageName: CORE, sharedUserId: 'org.demo.shared', permissions: ['INTERNET'] });
  device.createUser();
  device.setUserRestriction(0, 'no_add_user', true);
  device.upgrade(30);
  device.uninstall(OTHER, { userId: 0, deleteSystemApp: true });
  const legacyId = device.androidId('android');

  device.factoryReset();
  expect(packages.list({ userId: 0 })).toMatchObject([
    { appId: 1000 },
    { packageName: CORE, appId: 10000, permissions: [] },
    { packageName: OTHER, appId: 10000 },
  ]);
  expect(device.settings.userKey(0)).toBeUndefined();
  expect(new Set([legacyId, device.androidId('android'), device.androidId(CORE)]).size).toBe(3);
  expect(device.createUser()).toMatchObject({ id: 10, serialNumber: 10 });
  expect(
    outcome(device, () => device.install({ packageName: APP, sharedUserId: 'org.demo.shared', certificates: ['aa'] })),
  ).toBe('INSTALL_FAILED_SHARED_USER_INCOMPATIBLE');
  expect(device.install({ packageName: APP }).appId).toBe(10001);
});
