import { describe, expect, it } from 'vitest';
import {
  deviceFromAdb,
  deviceFromBugreport,
  parsePmListPackages,
  deviceFromFiles,
  formatPmListPackages,
  formatPmListUsers,
  parsePmListUsers,
} from '../../../src/files/index.js';
import { APP, deviceOn, names, restored } from '../../support/device.js';
import { LEVELS, NEWEST } from '../../support/vectors.js';
import { packageRecord } from '../../support/dumps.js';
import { noSamples, sample } from '../../support/samples.js';

function listWith(name) {
  const device = deviceOn(35);
  device.createUser({ name });
  return formatPmListUsers(device);
}

it.each([
  [32, false, ['Owner', '']],
  [33, false, ['Owner', 'Guest']],
  [33, true, ['Owner', 'Guest']],
  [34, true, ['Owner', 'Owner', 'Guest']],
])('on API %i, headless %s, lists users that have no name as %j', (apiLevel, headless, shown) => {
  const device = deviceOn(apiLevel, { headless });
  device.createUser({ type: 'guest' });
  expect(parsePmListUsers(formatPmListUsers(device)).map(({ name }) => name)).toEqual(shown);
});

describe('the output of pm for a fake device', () => {
  it('has the layout of Android', () => {
    const device = deviceOn(35);
    const { id: userId } = device.createUser({ type: 'managed', name: 'Work' });
    device.createUser();
    device.install({ packageName: APP }, { userId });
    expect([formatPmListPackages(device), formatPmListPackages(device, { userId }), formatPmListUsers(device)]).toEqual(
      [
        'package:android uid:1000\n',
        `package:android uid:1001000\npackage:${APP} uid:1010000\n`,
        'Users:\n\tUserInfo{0:Owner:4c13} running\n\tUserInfo{10:Work:1020}\n\tUserInfo{11:null:400}\n',
      ],
    );
    expect(formatPmListUsers(deviceOn(19))).toBe('Users:\n\tUserInfo{0:Owner:13}\n');
  });

  it.each(LEVELS)('reads back on API %i', (apiLevel) => {
    const device = deviceOn(apiLevel);
    const { id: userId } = device.createUser({ name: 'Two:\nlines}' });
    for (const packageName of [APP, 'org.kept']) device.install({ packageName }, { userId });
    device.uninstall('org.kept', { keepData: true });
    const packages = [0, userId].map((id) => formatPmListPackages(device, { userId: id }));
    const copy = deviceFromAdb({ packages, users: formatPmListUsers(device) }, { apiLevel }).device;
    expect([copy.users.list(), names(copy), names(copy, { userId })]).toEqual([
      device.users.list(),
      ['android', APP],
      ['android', APP],
    ]);
    expect([names(copy, { userId: 0 }), copy.uidOf(APP, { userId })]).toEqual([['android'], 1010000]);
  });

  it('leaves out a user that is half made, and refuses what it cannot write', () => {
    const { device } = deviceFromFiles({
      'packages.xml': '<packages><package name="a&#10;b" userId="10000"/></packages>',
      'users/10.xml': '<user id="10" partial="true"/>',
    });
    expect(parsePmListUsers(formatPmListUsers(device))).toMatchObject([{ id: 0 }]);
    expect(() => formatPmListPackages(device)).toThrow(RangeError);
    expect(() => formatPmListPackages(device, { userId: 11 })).toThrow('UNKNOWN_USER');
    expect(() => formatPmListUsers({})).toThrow(TypeError);
  });
});

it.each(['x:0}\n\tUserInfo{11:Fake', 'x:400} running\nmore', 'x:0}\r\nUserInfo{12:'])(
  'refuses the name %j, which would not read back',
  (name) => {
    expect(() => listWith(name)).toThrow(RangeError);
  },
);

it.each(['A:b} running', 'two\nlines', `${'long '.repeat(10)}\nname`, ' <&"\'> é😀'])(
  'writes the name %j as Android does',
  (name) => {
    expect(parsePmListUsers(listWith(name))).toMatchObject([{ id: 0 }, { id: 10, name }]);
  },
);

it.each([
  [36, 'null'],
  [37, 'User'],
  [NEWEST, 'User'],
])('on API %i pm list users calls a user with no name %s', (apiLevel, name) => {
  const device = deviceOn(apiLevel);
  device.createUser();
  expect(formatPmListUsers(device)).toContain(`{10:${name}:400}`);
});

describe('a package that pm does not list', () => {
  const listedFor = (device, userId) =>
    parsePmListPackages(formatPmListPackages(restored(device), { userId })).map(({ packageName }) => packageName);
  const record = packageRecord(34, { name: APP, appId: 10007 }, true);
  const fromDump = (text) => deviceFromAdb({ packages: `Packages:\n${text}` }).device;
  const fromFiles = (privateFlags, attributes) =>
    deviceFromFiles({
      'packages.xml': `<packages><package name="${APP}" userId="10007" publicFlags="0" privateFlags="${privateFlags}"/></packages>`,
      'users/0/package-restrictions.xml': `<package-restrictions><pkg name="${APP}" ${attributes}/></package-restrictions>`,
      'users/150.xml': '<user id="150"/>',
    }).device;

  it.each([
    ['hidden in a dump', () => fromDump(record.replace('hidden=false', 'hidden=true')), [APP]],
    ['hidden in the files', () => fromFiles(0, 'hidden="true"'), [APP]],
    ['a static library in a dump', () => fromDump(record.replace('privateFlags=[', '$& STATIC_SHARED_LIBRARY')), []],
    ['a static library in the files', () => fromFiles(1 << 14, ''), []],
  ])('is %s, and keeps its uid and folder', (_, load, ofOtherUser) => {
    const device = load();
    expect([listedFor(device, 0), listedFor(device, 150)]).toEqual([[], ofOtherUser]);
    expect(names(device, { userId: 0 })).toEqual([APP]);
    expect(device.dataOwnership(APP)).toMatchObject({ uid: 10007, dataDir: `/data/user/0/${APP}` });
  });

  it('stays hidden through an update and a boot, and is no longer hidden after an uninstall', () => {
    const device = fromFiles(0, 'hidden="true"');
    device.install({ packageName: APP });
    device.reboot();
    expect(listedFor(device, 0)).toEqual([]);
    device.uninstall(APP, { userId: 0 });
    device.installExisting(APP);
    expect(listedFor(device, 0)).toEqual([APP]);
  });

  it.skipIf(noSamples).each([
    ['atv-14', () => deviceFromBugreport(sample('atv-14/bugreport-cut.txt')), 1],
    ['emulator-16', () => deviceFromFiles({ 'packages.xml': sample('emulator-16/packages.xml') }), 3],
  ])("is Chrome's static library in %s", (_, load, count) => {
    const { device } = load();
    const listed = listedFor(device, 0);
    const unlisted = names(device, { userId: 0 }).filter((name) => !listed.includes(name));
    expect(unlisted).toEqual(Array(count).fill(expect.stringMatching(/^com\.google\.android\.trichromelibrary_\d+$/)));
  });
});
