import { describe, expect, it } from 'vitest';
import { computeSsaid, nameToUid } from '../../src/index.js';
import { APP, OTHER, deviceOn, outcome, withTwoUsers } from '../support/device.js';
import { NEWEST } from '../support/vectors.js';

const CORE = 'org.demo.core';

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

it.each([
  [NEWEST, 10000, 'app', [APP, OTHER]],
  [NEWEST, 1010000, 'app', [APP]],
  [NEWEST, 1110000, 'app', [APP, OTHER]],
  [NEWEST, 10001, 'app', ['org.demo.kept']],
  [NEWEST, 10002, 'app', []],
  [32, 1020000, 'unassigned', []],
  [33, 1020000, 'sdk-sandbox', [APP]],
  [36, 1030000, 'unassigned', []],
  [37, 1030000, 'pcc', [APP]],
  [NEWEST, 1030000, 'pcc', [APP]],
  [NEWEST, 1099000, 'isolated', [APP]],
  [NEWEST, 99000, 'isolated', []],
  [NEWEST, 1001000, 'system', ['android']],
  [NEWEST, 0, 'system', []],
  [NEWEST, -1, 'invalid', []],
])('on API %i uid %i is of the kind %s, with %j behind it', (apiLevel, uid, kind, packageNames) => {
  const device = deviceOn(apiLevel);
  device.createUser({ type: 'managed' });
  for (const packageName of [OTHER, APP]) device.install({ packageName, sharedUserId: 'a.b' });
  device.installExisting(APP, { userId: 10 });
  device.startProcess(APP, { userId: 10, isolated: true });
  device.install({ packageName: 'org.demo.kept' });
  device.uninstall('org.demo.kept', { keepData: true });
  expect(device.describeUid(uid)).toMatchObject({ uid, kind, packageNames });
});

it('forgets an isolated process that has ended', () => {
  const device = withTwoUsers(35);
  const { pid, uid } = device.startProcess(APP, { isolated: true });
  device.killProcess(pid);
  expect(device.describeUid(uid).packageNames).toEqual([]);
});

it("names the app behind a shared gid, whichever user has it, and up to API 27 the system's too", () => {
  const device = deviceOn(27);
  const { id: userId } = device.createUser();
  device.install({ packageName: APP }, { userId, appId: 10022 });
  expect(device.describeUid(50022)).toMatchObject({ kind: 'shared', ownerUid: 10022, packageNames: [APP] });
  expect(device.describeUid(nameToUid('u0a40022')).packageNames).toEqual([APP]);
  expect(device.describeUid(41000)).toMatchObject({ kind: 'shared', ownerUid: 1000, packageNames: ['android'] });
  expect(device.describeUid(50023)).toMatchObject({ kind: 'shared', ownerUid: 10023, packageNames: [] });
});

it.each([
  ['u0a0i7', 99007, [APP]],
  ['u10a1i0', 1099000, [OTHER]],
  ['u0a0i0', 99000, [APP]],
  ['u0i0', 99000, [OTHER]],
  ['u10_a1', 1010001, [OTHER]],
  ['10000', 10000, [APP]],
  ['-1', -1, []],
])('takes the name %s for uid %i, of %j', (name, uid, packageNames) => {
  const device = withTwoUsers(35, {}, [APP, OTHER]);
  device.startProcess(OTHER, { isolated: true });
  expect(device.describeUid(name)).toMatchObject({ uid, packageNames });
});

it('finds nothing for a text that is no name', () => {
  expect(withTwoUsers(35).describeUid('no such name')).toBeUndefined();
});
