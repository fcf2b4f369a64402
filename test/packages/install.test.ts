import { describe, expect, it } from 'vitest';
import { deviceFromAdb } from '../../src/files/index.js';
import { APP, OTHER, deviceOn, names, outcome } from '../support/device.js';

const SHARED = 'org.demo.shared';
const BAD_NAME = 'INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME';
const BAD_SHARED = 'INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID';
const UID_CHANGED = 'INSTALL_FAILED_UID_CHANGED';
const SHARED_INCOMPATIBLE = 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE';

it('starts with the package android as app id 1000', () => {
  const device = deviceOn(35);
  expect(device.packages.list()).toMatchObject([
    { packageName: 'android', appId: 1000, sharedUserId: 'android.uid.system', system: true },
  ]);
  expect(device.packages.getNameForUid(1001000)).toBe('android.uid.system:1000');
});

it('installs for one user, and gives the same app id to another', () => {
  const device = deviceOn(35);
  const { id: userId } = device.createUser();
  device.install({ packageName: APP });
  expect(outcome(device, () => device.uidOf(APP, { userId }))).toBe('PACKAGE_NOT_INSTALLED');
  expect(device.installExisting(APP, { userId }).appId).toBe(10000);
  expect(device.uidOf(APP, { userId })).toBe(1010000);
  expect(outcome(device, () => device.installExisting(OTHER, { userId }))).toBe('INSTALL_FAILED_INVALID_URI');
  expect(outcome(device, () => device.install({ packageName: OTHER }, { userId: 11 }))).toBe('UNKNOWN_USER');
});

it('gives a system package to every user, present and future', () => {
  const device = deviceOn(35);
  device.createUser();
  device.install({ packageName: APP, system: true });
  device.install({ packageName: OTHER });
  device.createUser();
  expect([10, 11].map((userId) => names(device, { userId }))).toEqual([
    ['android', APP],
    ['android', APP],
  ]);
});

it('obeys no_install_apps, except for the system image', () => {
  const device = deviceOn(19);
  device.setUserRestriction(0, 'no_install_apps', true);
  expect(outcome(device, () => device.install({ packageName: APP }))).toBe('INSTALL_FAILED_USER_RESTRICTED');
  expect(outcome(device, () => device.install({ packageName: APP, system: true }))).toBe('ok');
  expect(outcome(device, () => device.installExisting(APP))).toBe('INSTALL_FAILED_USER_RESTRICTED');
});

describe('updates', () => {
  it('keep the id, and need the same set of signers in any order', () => {
    const device = deviceOn(27);
    device.install({ packageName: APP, certificates: ['aa', 'bb'] });
    expect(device.install({ packageName: APP, certificates: ['BB', Uint8Array.of(0xaa)] }).appId).toBe(10000);
    for (const certificates of [['aa'], ['aa', 'cc'], ['aa', 'bb', 'cc']]) {
      expect(outcome(device, () => device.install({ packageName: APP, certificates }))).toBe(
        'INSTALL_FAILED_UPDATE_INCOMPATIBLE',
      );
    }
  });

  it.each([
    [23, false, UID_CHANGED],
    [24, false, SHARED_INCOMPATIBLE],
    [32, false, SHARED_INCOMPATIBLE],
    [33, false, UID_CHANGED],
    [19, true, UID_CHANGED],
    [21, true, SHARED_INCOMPATIBLE],
    [33, true, UID_CHANGED],
  ])('cannot change the shared user on API %i (system: %s)', (apiLevel, system, code) => {
    const device = deviceOn(apiLevel);
    device.install({ packageName: APP, system });
    expect(outcome(device, () => device.install({ packageName: APP, sharedUserId: SHARED }))).toBe(code);
  });

  it('report a wrong signer before a wrong shared user', () => {
    const device = deviceOn(35);
    device.install({ packageName: APP, certificates: ['aa'], sharedUserId: SHARED });
    expect(outcome(device, () => device.install({ packageName: APP, certificates: ['bb'] }))).toBe(
      'INSTALL_FAILED_UPDATE_INCOMPATIBLE',
    );
  });
});

describe('shared users', () => {
  it('give one id to packages with one signer', () => {
    const device = deviceOn(35);
    for (const packageName of [APP, OTHER]) device.install({ packageName, sharedUserId: SHARED });
    expect(device.packages.getNameForUid(10000)).toBe('org.demo.shared:10000');
    expect(device.packages.getPackagesForUid(10000)).toEqual([APP, OTHER]);
  });

  it('name platformCertificates where a real app is refused by android.uid.system', () => {
    const spec = { packageName: APP, sharedUserId: 'android.uid.system', certificates: ['aa'] };
    expect(() => deviceOn(35).install(spec)).toThrow(/SHARED_USER_INCOMPATIBLE.*platformCertificates/);
  });

  it.each([
    ['system', 19, 1000],
    ['phone', 19, 1001],
    ['bluetooth', 19, 1002],
    ['log', 19, 1007],
    ['nfc', 19, 1027],
    ['shell', 19, 2000],
    ['se', 27, 10000],
    ['se', 28, 1068],
    ['networkstack', 28, 10000],
    ['networkstack', 29, 1073],
    ['uwb', 30, 10000],
    ['uwb', 31, 1083],
  ])('android.uid.%s on API %i is %i', (name, apiLevel, appId) => {
    expect(deviceOn(apiLevel).install({ packageName: APP, sharedUserId: `android.uid.${name}` }).appId).toBe(appId);
  });

  it('guard android.uid.system with the platform certificates', () => {
    const device = deviceOn(35, { platformCertificates: ['aa'] });
    const join = (certificates) =>
      outcome(device, () => device.install({ packageName: APP, sharedUserId: 'android.uid.system', certificates }));
    expect([join(['bb']), join(undefined), join(['aa'])]).toEqual([SHARED_INCOMPATIBLE, SHARED_INCOMPATIBLE, 'ok']);
  });
});

describe('names', () => {
  const long = (length) => 'a.'.padEnd(length, 'b');
  it.each([
    [35, 'a.b_1', 'ok'],
    [35, 'a..b', 'ok'],
    [35, '.a', 'ok'],
    [35, 'a.', 'ok'],
    [35, '', BAD_NAME],
    [35, 'nodot', BAD_NAME],
    [35, 'a.1b', BAD_NAME],
    [35, '_a.b', BAD_NAME],
    [35, 'a.b-c', BAD_NAME],
    [35, 'a.é', BAD_NAME],
    [35, 'a.b\n', BAD_NAME],
    [22, '..', 'ok'],
    [23, '..', BAD_NAME],
    [22, long(256), 'ok'],
    [23, long(256), BAD_NAME],
    [30, long(255), 'ok'],
    [31, long(223), 'ok'],
    [31, long(224), BAD_NAME],
  ])('package name %# on API %i', (apiLevel, packageName, result) => {
    const device = deviceOn(apiLevel);
    expect(outcome(device, () => device.install({ packageName }))).toBe(result);
  });

  it.each([
    [35, 'nodot', BAD_SHARED],
    [35, '', 'ok'],
    [28, '..', 'ok'],
    [29, '..', BAD_SHARED],
    [31, long(224), BAD_SHARED],
  ])('shared user name %# on API %i', (apiLevel, sharedUserId, result) => {
    const device = deviceOn(apiLevel);
    expect(outcome(device, () => device.install({ packageName: APP, sharedUserId }))).toBe(result);
  });
});

it.each([
  [25, [APP], [OTHER]],
  [26, undefined, []],
])("looks up another user's uids on API %i", (apiLevel, plain, shared) => {
  const device = deviceOn(apiLevel);
  device.createUser();
  device.install({ packageName: APP });
  device.install({ packageName: OTHER, sharedUserId: SHARED });
  expect(device.packages.getPackagesForUid(1010000)).toEqual(plain);
  expect(device.packages.getPackagesForUid(1010001)).toEqual(shared);
  expect(device.packages.getNameForUid(1010000)).toBe(APP);
  expect(device.packages.getPackagesForUid(10002)).toBeUndefined();
});

it('installs what a query gives of a device that knows no certificates, as an app without any', () => {
  const info = deviceFromAdb({ packages: `package:${APP} uid:10211` }).device.packages.get(APP);
  const [copied, plain] = [deviceOn(35), deviceOn(35)];
  expect(copied.install(info)).toEqual(plain.install({ packageName: APP }));
  expect(copied.androidId(APP)).toBe(plain.androidId(APP));
});
