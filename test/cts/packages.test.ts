import { describe, expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { deviceOn, names, outcome, withTwoUsers } from '../support/device.js';
import { levelsFrom } from '../support/vectors.js';
import { GROUP, app, member } from './support.js';

const [A, B] = ['org.demo.a', 'org.demo.b'];
const has = (device, userId) => names(device, { userId }).includes(A);
const inBoth = (apiLevel) => withTwoUsers(apiLevel, {}, [A]);

function eventsOfUninstall(device, options) {
  const heard = [];
  const offs = ['package-removed', 'uid-removed'].map((event) =>
    device.on(event, ({ uid }) => heard.push(`${event} ${uid}`)),
  );
  device.uninstall(A, options);
  for (const off of offs) off();
  return heard.sort().join(', ');
}

describe.each(levelsFrom(19))('cts SharedUserIdTest, read on API 34, on %i', (apiLevel) => {
  it('testSharedUidDifferentCerts', () => {
    const device = deviceOn(apiLevel);
    const { appId } = device.install(member('a', '1'));
    expect(outcome(device, () => device.install(member('b', '2')))).toBe('INSTALL_FAILED_SHARED_USER_INCOMPATIBLE');
    expect(device.packages.getPackagesForUid(appId)).toEqual([A]);
  });
});

describe.each(levelsFrom(33))('cts SharedUserMigrationTest, read on API 35, on %i', (apiLevel) => {
  it('testAppInstall (new installs only)', () => {
    const device = deviceOn(apiLevel);
    const leaving = { ...member('a'), sharedUserMaxSdkVersion: 32 };
    const members = () => device.packages.getPackagesForUid(10000).toSorted();
    for (const letter of 'ab') device.install(member(letter));
    expect(members()).toEqual([A, B]);
    expect(outcome(device, () => device.install(app('a')))).not.toBe('ok');
    expect([device.install(leaving).sharedUserId, members()]).toEqual([GROUP, [A, B]]);
    expect(outcome(device, () => device.install(member('a')))).not.toBe('ok');

    device.uninstall(A);
    const [fresh, again] = [device.install(leaving), device.install(leaving)];
    expect([members(), fresh.sharedUserId, again.sharedUserId, again.appId]).toEqual([
      [B],
      undefined,
      undefined,
      fresh.appId,
    ]);
  });
});

describe.each(levelsFrom(35))('cts PackageManagerShellCommandMultiUserTest, read on API 36, on %i', (apiLevel) => {
  it('testPackageRemovedBroadcastsMultiUser', () => {
    const device = inBoth(apiLevel);
    expect(eventsOfUninstall(device, { userId: 10 })).toBe('package-removed 1010000, uid-removed 1010000');
    device.installExisting(A, { userId: 10 });
    expect(eventsOfUninstall(device)).toBe(
      'package-removed 10000, package-removed 1010000, uid-removed 10000, uid-removed 1010000',
    );
    for (const userId of [0, 10]) device.install({ packageName: A }, { userId });
    expect([10, 0].map((userId) => eventsOfUninstall(device, { userId, keepData: true }))).toEqual([
      'package-removed 1010001',
      'package-removed 10001',
    ]);
  });

  // What users 0 and 10 are left with.
  it.each([
    ['testUninstallMultiUser', [{ userId: 0 }, { userId: 10 }], 'unknown'],
    ['testUninstallWithoutKeepDataOnOneUser', [{ userId: 10 }], 'app nothing'],
    ['testUninstallWithKeepDataOnOneUser', [{ userId: 10, keepData: true }], 'app data'],
    ['testUninstallWithKeepDataOnBothUsers', [0, 10].map((userId) => ({ userId, keepData: true })), 'data data'],
    [
      'testUninstallWithKeepDataOnOneUsersAndWithoutKeepDataOnAnotherUser',
      [{ userId: 0 }, { userId: 10, keepData: true }],
      'nothing data',
    ],
    ['testNullableDataDir', [{ userId: 0, keepData: true }, { userId: 10 }], 'data nothing'],
  ])('%s', (_, removals, left) => {
    const device = inBoth(apiLevel);
    for (const options of removals) device.uninstall(A, options);
    const isKnownTo = (userId) => names(device, { userId, includeUninstalled: true }).includes(A);
    const states = [0, 10].map((userId) => (has(device, userId) ? 'app' : isKnownTo(userId) ? 'data' : 'nothing'));
    expect(isKnownTo(undefined) ? states.join(' ') : 'unknown').toBe(left);
  });

  it('testListPackageDefaultAllUsers', () => {
    const device = withTwoUsers(apiLevel, {}, []);
    device.install(app('a'));
    expect(has(device, 10)).toBe(false);
    device.installExisting(A, { userId: 10 });
    expect([0, 10].map((userId) => device.uidOf(A, { userId }))).toEqual([10000, 1010000]);
  });

  it('testGrantPermissionToSecondaryUser (who has the app)', () => {
    const device = withTwoUsers(apiLevel, {}, []);
    device.install(app('a'), { userId: 10 });
    expect([has(device, 0), has(device, 10)]).toEqual([false, true]);
  });

  it('testDeleteSystemAppMultiuser', () => {
    const device = withTwoUsers(apiLevel, { system: true }, [A]);
    for (const userId of [0, 10]) device.uninstall(A, { userId, deleteSystemApp: true });
    expect([has(device, 0), has(device, 10), device.packages.get(A).appId]).toEqual([false, false, 10000]);
    for (const userId of [0, 10]) device.installExisting(A, { userId });
    expect([has(device, 0), has(device, 10)]).toEqual([true, true]);
  });
});

// Archiving is taken as an uninstall that keeps data.
describe.each(levelsFrom(35))('cts PackageInstallerArchiveMultiUserTest, read on API 36, on %i', (apiLevel) => {
  it('broadcasts of archiving for each user', () => {
    const device = inBoth(apiLevel);
    expect([0, 10].map((userId) => eventsOfUninstall(device, { userId, keepData: true }))).toEqual([
      'package-removed 10000',
      'package-removed 1010000',
    ]);
  });
});

describe.each(levelsFrom(33))('base AppIdSettingMapTest, read on API 37, on %i', (apiLevel) => {
  // Each install chooses an id or leaves that to Android, and gets one or is refused.
  it.each([
    ['testAcquireAndRegisterNewAppId', [undefined, undefined], [10000, 10001]],
    ['testAcquireAndRegisterNewAppId_withGaps', [10000, 10002, undefined], [10000, 10002, 10001]],
    ['testRegisterExistingAppId_nonSystem_duplicate', [10000, 10000], [10000, undefined]],
  ])('%s', (_, chosen, appIds) => {
    const device = deviceOn(apiLevel);
    const specs = chosen.map((_, index) => app('abc'[index]));
    for (const [index, appId] of chosen.entries()) outcome(device, () => device.install(specs[index], { appId }));
    expect(specs.map(({ packageName }) => device.packages.get(packageName)?.appId)).toEqual(appIds);
    expect(device.packages.getNameForUid(10000)).toBe(A);
  });

  it('testGetSetting', () => {
    const device = deviceOn(apiLevel);
    device.install(app('a'), { appId: 10000 });
    expect([10000, 10001].map((uid) => device.packages.getNameForUid(uid))).toEqual([A, undefined]);
  });

  it('testRemoveSetting', () => {
    const device = deviceOn(apiLevel);
    device.install(app('a'), { appId: 10000 });
    device.uninstall(A);
    expect(device.packages.getNameForUid(10000)).toBeUndefined();
  });
});

describe.each(levelsFrom(19))('base PackageManagerSettingsTests, read on API 30, on %i', (apiLevel) => {
  it('testCreateNewSetting03', () => {
    const device = deviceOn(apiLevel);
    device.install(member('a'), { appId: 10064 });
    expect(device.install(member('b')).appId).toBe(10064);
  });

  // In the suite's file, a member's certificate differs from its shared user's.
  it('testSettingsReadOld', () => {
    const xml = `<packages><last-platform-version internal="15" external="0"/>
      <package name="org.demo.a" flags="1" sharedUserId="11000"><sigs count="1"><cert index="0" key="c1"/></sigs></package>
      <package name="org.demo.b" flags="1" userId="11001"><sigs count="1"><cert index="0"/></sigs></package>
      <package name="org.demo.c" flags="1" userId="11030"><sigs count="1"><cert index="1" key="c2"/></sigs></package>
      <shared-user name="${GROUP}" userId="11000"><sigs count="1"><cert index="1"/></sigs></shared-user></packages>`;
    const { device } = deviceFromFiles({ 'packages.xml': xml }, { apiLevel });
    expect([...'abc'].map((letter) => device.uidOf(`org.demo.${letter}`))).toEqual([11000, 11001, 11030]);
  });
});
