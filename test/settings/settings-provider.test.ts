import { describe, expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { Device, computeSsaid } from '../../src/index.js';
import { APP, OTHER, deviceOn, outcome, withTwoUsers } from '../support/device.js';
import { LEGACY_ID, SSAID, systemFiles } from '../support/system-files.js';

const withApps = (apiLevel, spec = { certificates: ['aa'] }) => withTwoUsers(apiLevel, spec, [APP, OTHER]);

it("gives every app its user's legacy id on API 25", () => {
  const device = withApps(25);
  const { settings } = device;
  expect([device.androidId(APP), device.androidId(APP, { userId: 10 })]).toEqual([
    settings.legacyAndroidId(0),
    settings.legacyAndroidId(10),
  ]);
  expect(settings.legacyAndroidId(0)).not.toBe(settings.legacyAndroidId(10));
  expect(settings.userKey(0)).toBeUndefined();
});

it('gives one signer one SSAID in a user, and another in the next, from API 26', () => {
  const device = withApps(26);
  expect(device.androidId(APP)).toBe(device.androidId(OTHER));
  expect(device.androidId(APP)).not.toBe(device.androidId(APP, { userId: 10 }));
  expect(device.androidId(APP)).toBe(computeSsaid(device.settings.userKey(0), ['aa']));
});

it("makes a user's key at the first SSAID, and none for callers below 10000", () => {
  const device = withApps(35);
  expect(device.androidId('android')).toBe(device.settings.legacyAndroidId(0));
  expect(device.settings.userKey(0)).toBeUndefined();
  device.androidId(APP);
  expect(device.settings.userKey(0)).toMatch(/^[0-9A-F]{64}$/);
  expect(device.settings.userKey(10)).toBeUndefined();
});

it('gives a reinstalled app its SSAID back, and not to the next owner of its uid', () => {
  const device = withApps(35);
  const ssaid = device.androidId(APP);
  device.uninstall(APP);
  device.reboot();
  expect(device.install({ packageName: 'org.demo.next' }).appId).toBe(10000);
  expect(device.androidId('org.demo.next')).not.toBe(ssaid);
  device.install({ packageName: APP, certificates: ['aa'] });
  expect(device.androidId(APP)).toBe(ssaid);
});

it('forwards a read of the system table', () => {
  const device = withApps(35);
  const read = (table, name) => device.settings.getString(table, name, { packageName: APP, userId: 10 });
  const ssaid = device.androidId(APP, { userId: 10 });
  expect([read('system', 'android_id'), read('secure', 'android_id'), read('secure', 'other')]).toEqual([
    ssaid,
    ssaid,
    undefined,
  ]);
});

it("drops a removed user's values", () => {
  const device = withApps(35);
  device.androidId(APP, { userId: 10 });
  const legacyId = device.settings.legacyAndroidId(10);
  device.removeUser(10);
  expect(device.settings.legacyAndroidId(10)).toBeUndefined();
  expect(outcome(device, () => device.androidId(APP, { userId: 10 }))).toBe('UNKNOWN_USER');
  device.reboot();
  device.createUser();
  expect(device.settings.userKey(10)).toBeUndefined();
  expect(device.settings.legacyAndroidId(10)).not.toBe(legacyId);
});

describe('a row that holds the legacy id from an upgrade', () => {
  const reinstall = (device) => device.install({ ...device.packages.get(OTHER), packageName: APP });
  const shared = { sharedUserId: 'org.demo.shared' };

  it.each([
    ['an update', 26, undefined, reinstall, true],
    ['a reboot', 26, undefined, (device) => device.reboot(), true],
    ['an uninstall', 26, undefined, (device) => device.uninstall(APP), false],
    ['an uninstall for another user', 26, undefined, (device) => device.uninstall(APP, { userId: 10 }), true],
    ['an uninstall that keeps data', 26, undefined, (device) => device.uninstall(APP, { keepData: true }), true],
    [
      'kept data and a reboot',
      27,
      undefined,
      (device) => [device.uninstall(APP, { keepData: true }), device.reboot()],
      false,
    ],
    [
      'kept data and a reboot',
      28,
      undefined,
      (device) => [device.uninstall(APP, { keepData: true }), device.reboot()],
      true,
    ],
    [
      "one user's uninstall that keeps data",
      34,
      undefined,
      (device) => device.uninstall(APP, { userId: 0, keepData: true }),
      false,
    ],
    [
      "one user's uninstall that keeps data",
      35,
      undefined,
      (device) => [device.uninstall(APP, { userId: 0, keepData: true }), device.reboot()],
      true,
    ],
    ['a member leaving the device', 35, shared, (device) => device.uninstall(APP), true],
    ['a member leaving one user', 35, shared, (device) => device.uninstall(APP, { userId: 0 }), false],
  ])('after %s on API %i', (_, apiLevel, spec, act, survives) => {
    const device = withApps(25, spec);
    device.upgrade(apiLevel);
    act(device);
    reinstall(device);
    expect(device.androidId(APP) === device.settings.legacyAndroidId(0)).toBe(survives);
  });
});

it.each([
  [27, false],
  [28, true],
  [35, true],
])(
  'at an upgrade from API 25 to %i, a system app that is hidden from its user keeps the legacy id: %s',
  (apiLevel, keeps) => {
    const device = deviceOn(25);
    device.install({ packageName: APP, system: true });
    device.uninstall(APP, { userId: 0, deleteSystemApp: true });
    device.upgrade(apiLevel);
    device.reboot();
    device.installExisting(APP);
    expect(device.androidId(APP) === device.settings.legacyAndroidId(0)).toBe(keeps);
  },
);

it.each([
  [31, 'managed', true],
  [27, 'managed', false],
  [28, 'managed', true],
  [31, 'clone', true],
  [35, 'private', true],
  [36, 'managed', false],
])("on API %i, with a %s profile, a boot keeps the row of another user's app: %s", (apiLevel, type, keeps) => {
  const device = deviceOn(apiLevel);
  const { id: userId } = device.createUser({ type });
  device.install({ packageName: APP }, { userId });
  const snapshot = device.toJSON();
  const value = device.settings.legacyAndroidId(0);
  snapshot.settings[0].ssaid.push({ name: '10000', value, packageName: APP, loaded: false });
  const booted = Device.fromJSON(snapshot);
  booted.reboot();
  booted.installExisting(APP);
  expect(booted.androidId(APP) === value).toBe(keeps);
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

// The provider's upgrade step inserts the legacy id only for a uid that has no row.
it('keeps a row that is there already at the upgrade to API 26', () => {
  const { device } = deviceFromFiles(systemFiles(), { apiLevel: 25 });
  device.upgrade(26);
  expect(['org.demo.mail', 'org.demo.rotated'].map((name) => device.androidId(name))).toEqual([SSAID, LEGACY_ID]);
});
