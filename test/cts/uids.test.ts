import { describe, expect, it } from 'vitest';
import { Process, UserHandle, getgrnam, getpwnam, selinuxLevel } from '../../src/index.js';
import { deviceOn, outcome } from '../support/device.js';
import { sweptLevels, upTo } from '../support/random.js';
import { levelsFrom } from '../support/vectors.js';
import { app } from './support.js';

describe.each(sweptLevels(levelsFrom(19), 1))('base ActivityManagerServiceTest, read on API 30, on %i', (apiLevel) => {
  it('testGlobalIsolatedUidAllocator', () => {
    const device = deviceOn(apiLevel);
    device.install(app('a'));
    const start = () => device.startProcess('org.demo.a', { isolated: true });
    const pair = [start(), start()];
    expect(pair[0].uid).not.toBe(pair[1].uid);
    for (const { pid } of pair) device.killProcess(pid);
    expect(
      upTo(1000)
        .map(() => start().uid)
        .sort(),
    ).toEqual(upTo(1000).map((index) => 99000 + index));
    expect(outcome(device, start)).toBe('NO_ISOLATED_UID_AVAILABLE');
  });
});

describe.each(levelsFrom(28))('cts SELinuxTargetSdkTest, read on API 30, on %i', (apiLevel) => {
  it.each([
    [27, 's0:c512,c768'],
    [28, 's0:c89,c256,c512,c768'],
  ])('testAppDomainContext, target %i', (targetSdk, level) => {
    const device = deviceOn(apiLevel);
    device.install({ ...app('a'), targetSdk }, { appId: 10089 });
    expect([selinuxLevel(10089, { apiLevel, targetSdk }), device.dataOwnership('org.demo.a').selinuxLevel]).toEqual([
      level,
      level,
    ]);
  });
});

describe.each(levelsFrom(35))('cts ProcessTest, read on API 35, on %i', (apiLevel) => {
  const on = { apiLevel };

  it.each([
    ['testIsSdkSandboxUid_UidNotSandboxUid', Process.isSdkSandboxUid, [10001], false],
    ['testSdkSandboxUids', Process.isSdkSandboxUid, upTo(10000).map((index) => 20000 + index), true],
    ['testGetAppUidForSdkSandboxUid', Process.getAppUidForSdkSandboxUid, [20001], 10001],
    ['testGetSdkSandboxUidForAppUid', Process.getSdkSandboxUidForAppUid, [10001], 20001],
    ['testIsolatedProccesUids', Process.isIsolated, [99037, 90123], true],
    ['testIsolatedProccesUids', Process.isIsolated, [57, 20001, 10001], false],
    ['testApplicationUids', UserHandle.isApp, [10000, 19999], true],
    ['testApplicationUids', UserHandle.isApp, [0, 1001, -1], false],
  ])('%s', (_, ask, uids, answer) => {
    expect(uids.filter((uid) => ask(uid, on) !== answer)).toEqual([]);
  });

  it.each([
    ['testGetAppUidForSdkSandboxUid_invalidInput', Process.getAppUidForSdkSandboxUid],
    ['testGetSdkSandboxUidForAppUid_invalidInput', Process.getSdkSandboxUidForAppUid],
  ])('%s', (_, convert) => {
    expect(() => convert(-1, on)).toThrow(RangeError);
  });

  it('testReservedVirtualUid', () => {
    const { packages } = deviceOn(apiLevel);
    expect([packages.getNameForUid(1090), packages.getPackagesForUid(1090)]).toEqual([undefined, undefined]);
  });

  it('testMiscMethods (names)', () => {
    expect([getpwnam('shell', on).uid > 0, getgrnam('cache', on).gid > 0, getpwnam('nosuchname', on)]).toEqual([
      true,
      true,
      undefined,
    ]);
  });
});

describe.each(levelsFrom(28))('base UserHandleTest, read on API 30, on %i', (apiLevel) => {
  const on = { apiLevel };
  const ROWS = [
    { userId: 0, appId: 0, uid: 0, cache: -1, shared: 0 },
    { userId: 0, appId: 1000, uid: 1000, cache: -1, shared: 1000 },
    { userId: 0, appId: 10000, uid: 10000, cache: 20000, shared: 50000 },
    { userId: 0, appId: 50000, uid: 50000, cache: -1, shared: -1 },
    { userId: 10, appId: 0, uid: 1000000, cache: -1, shared: 0 },
    { userId: 10, appId: 1000, uid: 1001000, cache: -1, shared: 1000 },
    { userId: 10, appId: 10000, uid: 1010000, cache: 1020000, shared: 50000 },
    { userId: 10, appId: 50000, uid: 1050000, cache: -1, shared: -1 },
  ];

  it.each([
    ['testMerge', 'uid', ({ userId, appId }) => UserHandle.getUid(userId, appId, on)],
    ['testSplitUser', 'userId', ({ uid }) => UserHandle.getUserId(uid, on)],
    ['testSplitApp', 'appId', ({ uid }) => UserHandle.getAppId(uid, on)],
    ['testCache', 'cache', ({ uid }) => UserHandle.getCacheAppGid(uid, on)],
    ['testShared', 'shared', ({ uid }) => UserHandle.getSharedAppGid(uid, on)],
  ])('%s', (_, column, ask) => {
    expect(ROWS.map(ask)).toEqual(ROWS.map((row) => row[column]));
  });
});
