import { deepStrictEqual, notDeepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { nameToUid } from '../../src/index.js';
import { APP, OTHER, deviceOn, restored, withTwoUsers } from '../support/device.js';

it.each([
  [37, 10000, 'app', [APP, OTHER]],
  [37, 1010000, 'app', [APP]],
  [37, 1110000, 'app', [APP, OTHER]],
  [37, 10001, 'app', ['org.demo.kept']],
  [37, 10002, 'app', []],
  [32, 1020000, 'unassigned', []],
  [33, 1020000, 'sdk-sandbox', [APP]],
  [36, 1030000, 'unassigned', []],
  [37, 1030000, 'pcc', [APP]],
  [37, 1099000, 'isolated', [APP]],
  [37, 99000, 'isolated', []],
  [37, 1001000, 'system', ['android']],
  [37, 0, 'system', []],
  [37, -1, 'invalid', []],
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

it('is equal in a test to its restored snapshot, and to no unlike device', () => {
  const device = withTwoUsers(35);
  const twin = restored(device);
  expect(device).toStrictEqual(twin);
  deepStrictEqual(device, twin);
  twin.androidId(APP);
  expect(device).not.toEqual(twin);
  notDeepStrictEqual(device, twin);
});

it('prints its release, users and number of packages, and no secret', () => {
  expect(inspect(withTwoUsers(35))).toBe('Device { apiLevel: 35, users: [ 0 (system), 10 (secondary) ], packages: 2 }');
});

it.each([
  [27, 'managed', false],
  [28, 'managed', true],
  [28, 'secondary', false],
])(
  "an upgrade from 25 to %i with a %s user carries a legacy id over for another user's app: %s",
  (apiLevel, type, carries) => {
    const device = deviceOn(25);
    const { id: userId } = device.createUser({ type });
    device.install({ packageName: APP });
    device.upgrade(apiLevel);
    device.reboot();
    device.installExisting(APP, { userId });
    expect(device.androidId(APP, { userId }) === device.settings.legacyAndroidId(userId)).toBe(carries);
  },
);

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
