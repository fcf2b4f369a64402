import { describe, expect, it } from 'vitest';
import { APP, OTHER, deviceOn, names, outcome, restored } from '../support/device.js';

const SHARED = 'org.demo.shared';
const SHARED_INCOMPATIBLE = 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE';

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

it.each([
  [19, ['aa', 'bb']],
  [21, ['bb', 'aa']],
])('on API %i an update that has its two signers the other way round leaves %j', (apiLevel, certificates) => {
  const device = deviceOn(apiLevel);
  device.install({ packageName: APP, certificates: ['aa', 'bb'] });
  expect(device.install({ packageName: APP, certificates: ['bb', 'aa'] }).certificates).toEqual(certificates);
});

describe('a chosen app id', () => {
  it.each([
    [32, false, 10001],
    [32, true, 10212],
    [33, true, 10001],
  ])('on API %i, after a release: %s, is followed by %i', (apiLevel, releases, next) => {
    const device = deviceOn(apiLevel);
    device.install({ packageName: 'org.demo.first' });
    if (releases) device.uninstall('org.demo.first');
    const twin = restored(device);
    expect(twin.install({ packageName: APP }, { appId: 10211 }).appId).toBe(10211);
    expect(twin.install({ packageName: OTHER }).appId).toBe(next);
  });

  it("must be free, or the package's own", () => {
    const device = deviceOn(35);
    const install = (spec, appId) => outcome(device, () => device.install(spec, { appId }));
    const [one, two] = [APP, OTHER].map((packageName) => ({ packageName, sharedUserId: 'a.b' }));
    expect([install(one, 10211), install(one, 10211), install(one, 10212)]).toEqual(['ok', 'ok', 'APP_ID_TAKEN']);
    expect([install({ packageName: OTHER }, 10211), install(two, 10212), install(two, 10211)]).toEqual([
      'APP_ID_TAKEN',
      'APP_ID_TAKEN',
      'ok',
    ]);
    for (const appId of [9999, 20000, 1010211])
      expect(() => install({ packageName: 'c.d' }, appId)).toThrow(RangeError);
    expect(device.install({ packageName: 'c.d', appId: 10300 }).appId).toBe(10000);
  });
});
