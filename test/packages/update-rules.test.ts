import { describe, expect, it } from 'vitest';
import { computeSsaid } from '../../src/index.js';
import { APP, OTHER, deviceOn, outcome, restored } from '../support/device.js';
import { NEWEST } from '../support/vectors.js';

const ROTATED = { packageName: APP, certificates: ['bb'], pastCertificates: [{ certificate: 'aa' }] };
const CHANGED = 'INSTALL_FAILED_UID_CHANGED';

it.each([
  [27, ['aa']],
  [28, ['bb']],
])('API %i sees a rotated app as signed by %j, and hashes the oldest', (apiLevel, certificates) => {
  const device = deviceOn(apiLevel);
  expect(device.install(ROTATED).certificates).toEqual(certificates);
  expect(device.androidId(APP)).toBe(computeSsaid(device.settings.userKey(0), ['aa']));
});

it.each([34, 35, NEWEST])("on API %i a second update need not match the system image's signer", (apiLevel) => {
  const device = deviceOn(apiLevel);
  device.install({ packageName: APP, certificates: ['aa'], system: true });
  device.install(ROTATED);
  expect(device.install({ packageName: APP, certificates: ['bb'] }).certificates).toEqual(['bb']);
});

it.each([
  [19, ['aa', 'bb']],
  [21, ['bb', 'aa']],
])('on API %i an update that has its two signers the other way round leaves %j', (apiLevel, certificates) => {
  const device = deviceOn(apiLevel);
  device.install({ packageName: APP, certificates: ['aa', 'bb'] });
  expect(device.install({ packageName: APP, certificates: ['bb', 'aa'] }).certificates).toEqual(certificates);
});

it('says when a placeholder is the other signer', () => {
  const device = deviceOn(35);
  device.install({ packageName: APP, certificates: ['aa'], sharedUserId: 'a.b' });
  expect(() => device.install({ packageName: APP, sharedUserId: 'a.b' })).toThrow(
    /UPDATE_INCOMPATIBLE.*placeholder.*installExisting/,
  );
  expect(() => device.install({ packageName: OTHER, sharedUserId: 'a.b' })).toThrow(
    /SHARED_USER_INCOMPATIBLE.*placeholder/,
  );
});

it.each([{}, { system: true }, { sharedUserId: 'android.uid.system' }])(
  'refuses a package named android with %j',
  (spec) => {
    const device = deviceOn(35);
    expect(outcome(device, () => device.install({ packageName: 'android', ...spec }))).toBe(
      'INSTALL_FAILED_DUPLICATE_PACKAGE',
    );
  },
);

describe('look-ups', () => {
  it('know a built-in shared user with no members, from its release', () => {
    const { packages } = deviceOn(30);
    expect([1001, 1083].map((uid) => packages.getNameForUid(uid))).toEqual(['android.uid.phone:1001', undefined]);
    expect(packages.getPackagesForUid(1001)).toEqual([]);
    expect(deviceOn(31).packages.getNameForUid(1083)).toBe('android.uid.uwb:1083');
  });

  it.each([
    [25, [APP]],
    [26, undefined],
  ])('on API %i a user who lacks the app has %j, and one who does not exist has it', (apiLevel, packages) => {
    const device = deviceOn(apiLevel);
    device.install({ packageName: APP });
    expect(device.packages.getPackagesForUid(1010000)).toEqual([APP]);
    device.createUser();
    expect(device.packages.getPackagesForUid(1010000)).toEqual(packages);
  });

  it.each([-1, -5, 4294967295, 4294901000])('find nobody for %i', (uid) => {
    const { packages } = deviceOn(35);
    expect([packages.getNameForUid(uid), packages.getPackagesForUid(uid)]).toEqual([undefined, undefined]);
  });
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
    [40, 38, undefined],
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

it('knows a target SDK only where one was given', () => {
  const device = deviceOn(35);
  expect(device.install({ packageName: APP })).not.toHaveProperty('targetSdk');
  expect(device.install({ packageName: APP, targetSdk: 27 }).targetSdk).toBe(27);
});

it.each([32, 33, 34, 35, 36])(
  'on API %i installs what a query gives for an app that leaves its shared user',
  (apiLevel) => {
    for (const signing of [{}, { certificates: ['aa'] }]) {
      const device = deviceOn(apiLevel);
      const info = device.install({
        packageName: APP,
        sharedUserId: 'org.demo.shared',
        sharedUserMaxSdkVersion: 32,
        ...signing,
      });
      const before = device.packages.list();
      expect([device.install(device.packages.get(APP)), device.packages.list()]).toEqual([info, before]);
    }
  },
);
