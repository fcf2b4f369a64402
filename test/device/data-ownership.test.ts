// The levels are those of seapp_contexts of each release.
import { describe, expect, it } from 'vitest';
import { deviceFromAdb, deviceFromFiles, formatPackagesList, parseDumpsysPackage } from '../../src/files/index.js';
import { APP, OTHER, deviceOn, levelOf, outcome, withTwoUsers } from '../support/device.js';
import { packageDump, packageRecord } from '../support/dumps.js';

const [ALL, USER] = ['s0:c0,c256,c512,c768', 's0:c512,c768'];
const PRIVILEGED = { system: true, privileged: true };

const foldersIn = (userId) => ({
  dataDir: `/data/user/${userId}/${APP}`,
  credentialProtectedDataDir: `/data/user/${userId}/${APP}`,
  deviceProtectedDataDir: `/data/user_de/${userId}/${APP}`,
});

it.each([
  [22, APP, 0, { dataDir: `/data/data/${APP}`, uid: 10000, gid: 10000, selinuxLevel: 's0' }],
  [23, APP, 0, { dataDir: `/data/user/0/${APP}`, uid: 10000, gid: 10000, selinuxLevel: USER }],
  [24, APP, 10, { ...foldersIn(10), uid: 1010000, gid: 1010000, selinuxLevel: 's0:c522,c768' }],
  [25, APP, 10, { ...foldersIn(10), uid: 1010000, gid: 1010000, selinuxLevel: 's0:c522,c768' }],
  [26, APP, 10, { ...foldersIn(10), uid: 1010000, gid: 1010000, cacheGid: 1020000, selinuxLevel: 's0:c522,c768' }],
  [35, APP, 0, { ...foldersIn(0), uid: 10000, gid: 10000, cacheGid: 20000, selinuxLevel: ALL }],
  [23, 'android', 10, { dataDir: '/data/user/10/android', uid: 1001000, gid: 1001000, selinuxLevel: 's0' }],
  [35, 'android', 10, { dataDir: '/data/system', uid: 1000, gid: 1000, cacheGid: 1000, selinuxLevel: 's0' }],
])('on API %i the files of %s in user %i have their owners', (apiLevel, packageName, userId, ownership) => {
  expect(withTwoUsers(apiLevel).dataOwnership(packageName, { userId })).toStrictEqual(ownership);
});

it('keeps an app privileged through an update and a factory reset, and refuses that for an ordinary app', () => {
  const device = deviceOn(35);
  expect(() => device.install({ packageName: APP, privileged: true })).toThrow(/system: expected true/);
  const info = device.install({ packageName: APP, ...PRIVILEGED });
  expect([device.install({ packageName: APP }), device.install({ ...info, system: false })]).toEqual([info, info]);
  device.factoryReset();
  expect([info.privileged, levelOf(device), device.install({ packageName: OTHER }).privileged]).toEqual([
    true,
    USER,
    false,
  ]);
  expect(formatPackagesList(device)).toContain(`${APP} default:privapp:targetSdkVersion=35:partition=system `);
});

it.each([34, 35])('on API %i answers for kept data, and refuses what the user lacks as uidOf does', (apiLevel) => {
  const device = withTwoUsers(apiLevel, {}, [APP, OTHER]);
  const before = [0, 10].map((userId) => device.dataOwnership(APP, { userId }));
  for (const userId of [10, 0]) device.uninstall(APP, { userId, keepData: true });
  expect([0, 10].map((userId) => device.dataOwnership(APP, { userId }))).toEqual(before);
  device.uninstall(OTHER, { userId: 10 });
  const codes = [
    [OTHER, 10],
    ['org.none', 0],
    [OTHER, 11],
  ].map(([name, userId]) => outcome(device, () => device.dataOwnership(name, { userId })));
  expect(codes).toEqual(['PACKAGE_NOT_INSTALLED', 'PACKAGE_NOT_INSTALLED', 'UNKNOWN_USER']);
  expect(() => device.dataOwnership(7)).toThrow(TypeError);
});

describe('a loaded device', () => {
  const dumpOf = (level, spec) => `Packages:\n${packageRecord(level, { name: APP, appId: 10000, ...spec })}`;
  const ANDROID = dumpOf(34, { name: 'android', appId: 1000, system: true });

  it.each([
    [{}, ALL],
    [{ targetSdk: 27 }, USER],
    [PRIVILEGED, USER],
    [{ signer: 'b4addb29' }, USER],
    [{ pastSigner: 'b4addb29' }, USER],
  ])('takes %j from dumpsys package', (spec, level) => {
    for (const apiLevel of [29, 34]) {
      const packages = packageDump(
        apiLevel,
        packageRecord(apiLevel, { name: APP, appId: 10256, targetSdk: 28, ...spec }),
      );
      expect(levelOf(deviceFromAdb({ packages }).device)).toBe(level.replace('c0,c256', 'c0,c257'));
      expect(parseDumpsysPackage(packages).packages.at(-1).privileged).toBe(spec.privileged ?? false);
    }
  });

  it.each([
    ['pm list on API 27', `package:${APP} uid:10000`, 27, USER],
    ['pm list on API 28', `package:${APP} uid:10000`, 28, undefined],
    ["a dump that lacks the platform's signer", dumpOf(34), 34, undefined],
    ['such a dump of a privileged app', dumpOf(34, PRIVILEGED), 34, USER],
    ['a dump of the app and one of the platform', [dumpOf(34), ANDROID], 34, ALL],
    ['the same for a member of a shared user', [dumpOf(34, { shared: 'a.b' }), ANDROID], 34, undefined],
  ])('from %s gives a level only if that is settled', (_, packages, apiLevel, level) => {
    const ownership = deviceFromAdb({ packages }, { apiLevel }).device.dataOwnership(APP);
    expect([ownership.selinuxLevel, 'selinuxLevel' in ownership]).toEqual([level, level !== undefined]);
  });

  it.each([
    ['default:targetSdkVersion=34', ALL, { privileged: false, targetSdk: 34 }],
    ['default:targetSdkVersion=27', USER, { privileged: false, targetSdk: 27 }],
    ['default:privapp:targetSdkVersion=34:partition=product', USER, { privileged: true, system: true }],
    ['platform:targetSdkVersion=34', USER, { privileged: false }],
    ['media:targetSdkVersion=34', USER, { privileged: false }],
    ['default', undefined, {}],
  ])('takes the seinfo %s from packages.list', (seinfo, level, facts) => {
    const { device } = deviceFromFiles(
      { 'packages.list': `${APP} 10000 0 /data/user/0/${APP} ${seinfo} none` },
      { apiLevel: 34 },
    );
    expect([levelOf(device), device.packages.get(APP)]).toMatchObject([level, facts]);
  });

  it("does not take a shared user's seinfo for what each member is", () => {
    const list = [APP, OTHER].map(
      (name) => `${name} 10000 0 /data/user/0/${name} default:privapp:targetSdkVersion=30 none\n`,
    );
    const { device } = deviceFromFiles({ 'packages.list': list.join('') }, { apiLevel: 34 });
    const { privileged, targetSdk } = device.packages.get(APP);
    expect([levelOf(device), privileged, targetSdk]).toEqual([USER, undefined, undefined]);
  });

  it.each([
    ['publicFlags="1" privateFlags="8"', 'aa', true, USER],
    ['flags="1073741825"', 'aa', true, USER],
    ['publicFlags="1" privateFlags="4096" targetSdkVersion="35"', 'aa', false, ALL],
    ['publicFlags="1" privateFlags="0"', 'aa', false, undefined],
    ['publicFlags="1" targetSdkVersion="35"', 'aa', undefined, undefined],
    ['publicFlags="0"', 'f0', false, USER],
  ])('takes %s with the signer %s from packages.xml', (attributes, key, privileged, level) => {
    const sigs = (index, hex) => `<sigs count="1"><cert index="${index}" key="${hex}"/></sigs></package>`;
    const xml = `<packages><package name="android" userId="1000">${sigs(0, 'f0')}<package name="${APP}" userId="10000" ${attributes}>${sigs(1, key)}</packages>`;
    const { device } = deviceFromFiles({ 'packages.xml': xml });
    expect([device.packages.get(APP).privileged, levelOf(device)]).toEqual([privileged, level]);
  });
});
