import { describe, expect, it } from 'vitest';
import { deviceFromFiles, formatPackagesList } from '../../../src/files/index.js';
import { FILES, SECURE, SSAIDS, edited, load, only, withRows } from '../../support/changed-files.js';
import { APP, names, outcome, restored, thrown } from '../../support/device.js';
import { swept, upTo } from '../../support/random.js';
import { KEY, LEGACY_ID, SSAID, packagesTree, systemFiles } from '../../support/system-files.js';
import { NEWEST } from '../../support/vectors.js';
import { element as e, toAbx, toText } from '../../support/xml.js';

const MAIL = 'org.demo.mail';
const ROTATED = 'org.demo.rotated';

it.each([
  ['text', toText],
  ['ABX', toAbx],
])('builds a working device from a whole set in %s', (_, encode) => {
  const { device, warnings } = deviceFromFiles(systemFiles(encode));
  expect([device.apiLevel, warnings]).toEqual([34, []]);
  expect(device.users.list()).toEqual([
    { id: 0, serialNumber: 0, name: '', type: 'system', flags: 0x4c13 },
    { id: 10, serialNumber: 12, name: 'Büro 😀', type: 'managed', flags: 0x1030, parentId: 0 },
  ]);
  expect(names(device, { userId: 10 })).toEqual(['android', MAIL, 'org.demo.updated']);
  expect(device.packages.getNameForUid(1010003)).toBe('org.demo.shared:10003');
  expect([MAIL, ROTATED, 'android'].map((name) => device.androidId(name))).toEqual([SSAID, SSAID, LEGACY_ID]);
  expect(device.settings.getString('secure', 'sleep_timeout', { packageName: MAIL })).toBe('-1');
  expect(device.startProcess(MAIL).gids).toEqual([3003, 50000, 20000, 9997]);
  expect([APP, 'org.demo.next'].map((packageName) => device.install({ packageName }).appId)).toEqual([10001, 10004]);
  expect(device.createUser()).toMatchObject({ id: 11, serialNumber: 14 });
  expect(outcome(device, () => device.createUser({ type: 'clone' }))).toBe('USER_OPERATION_ERROR_UNKNOWN');
  expect([1, 2].map(() => outcome(device, () => device.uninstall('org.demo.updated')))).toEqual([
    'ok',
    'DELETE_FAILED_INTERNAL_ERROR',
  ]);
});

it('loads every subset, names each missing file, and survives a snapshot, a reboot and a reset', () => {
  const paths = Object.keys(FILES);
  for (const mask of swept(upTo(2 ** paths.length), 100)) {
    const present = paths.filter((_, bit) => mask & (1 << bit));
    const { device, warnings } = deviceFromFiles(only(...present));
    const unreported = paths.filter(
      (path) => !present.includes(path) && !path.includes('10') && !warnings.join().includes(path),
    );
    expect(unreported).toEqual([]);
    for (const step of ['reboot', 'factoryReset']) {
      device[step]();
      expect(JSON.stringify(restored(device))).toBe(JSON.stringify(device));
    }
  }
});

describe('an identifier that the files do not give', () => {
  it.each([
    [SSAIDS, ROTATED],
    [SECURE, 'android'],
    ['packages.xml', ROTATED],
  ])('names %s, unless there is a seed', (path, packageName) => {
    for (const device of [load({ [path]: undefined }).device].flatMap((each) => [each, restored(each)])) {
      expect(outcome(device, () => device.androidId(packageName))).toBe('MISSING_DATA');
      expect(() => device.androidId(packageName)).toThrow(path);
    }
    const madeUp = () => load({ [path]: undefined }, { seed: 'a' }).device.androidId(packageName);
    expect(madeUp()).toMatch(/^[0-9a-f]{12,16}$/);
    expect(madeUp()).toBe(madeUp());
  });

  it('is not made up for a new user, after a reset or in an upgrade', () => {
    const { device } = load();
    const { id: userId } = device.createUser();
    expect(outcome(device, () => device.androidId('android', { userId }))).toBe('MISSING_DATA');
    device.factoryReset();
    expect(outcome(device, () => device.androidId('android'))).toBe('MISSING_DATA');
    const old = deviceFromFiles(only('packages.xml'), { apiLevel: 25 }).device;
    expect(outcome(old, () => old.upgrade(26))).toBe('MISSING_DATA');
  });

  it('is not needed where a row is stored', () => {
    expect(deviceFromFiles(only(SSAIDS)).device.androidId(MAIL)).toBe(SSAID);
  });

  it('is not derived from a broken key', () => {
    const { device } = load(edited(SSAIDS, KEY, 'abcd'), { seed: 'a' });
    expect(outcome(device, () => device.androidId(ROTATED))).toBe('INVALID_USER_KEY');
  });
});

it.each([
  ['an app id that differs', edited('packages.list', '10000', '10009'), 'app id 10009'],
  ['a package in the list alone', edited('packages.list', MAIL, 'org.demo.x'), 'org.demo.x is in packages.list'],
  ['two owners of an id', edited('packages.xml', '10002', '10000'), 'another owner'],
  ['a package twice', edited('packages.xml', ROTATED, MAIL), 'twice'],
  ['an id out of range', edited('packages.xml', '10002', '20000'), 'app id 20000 of org.demo.rotated is out of range'],
  [
    'a lost shared user',
    edited('packages.xml', 'shared" userId="10003', 'shared" userId="10004'),
    'lacks the shared user',
  ],
  ['an unlisted user', edited('users/userlist.xml', '<user id="10" />', ''), 'user 10 is not in users/userlist.xml'],
  ['a low serial counter', edited('users/userlist.xml', '"14"', '"11"'), 'lifted to 13'],
  ["another user's file", edited('users/10.xml', 'id="10"', 'id="11"'), 'file of user 11'],
  ['an orphan row', withRows(['10077', 'ab', 'org.gone']), `row 10077 of ${SSAIDS} is an orphan`],
  ['a broken key', edited(SSAIDS, KEY, 'abcd'), 'not 16 or 32 bytes'],
  ['an unknown path', { 'settings_ssaid.xml': '' }, 'settings_ssaid.xml is not read'],
  ['a release that is too old', { 'packages.xml': toText(packagesTree(10)) }, 'rules of API 19'],
  ['a release that is too new', { 'packages.xml': toText(packagesTree(NEWEST + 1)) }, `rules of API ${NEWEST}`],
])('warns of %s', (_, changes, warning) => {
  const { warnings } = load(changes);
  expect(warnings.join('\n')).toContain(warning);
  // The remedy follows a semicolon.
  expect(warnings.filter((each) => !/; [a-z]/.test(each))).toEqual([]);
});

it('names the file that is damaged', () => {
  expect(thrown(() => load({ [SECURE]: '<settings>\n<setting' }))).toMatchObject({
    name: 'FormatError',
    file: SECURE,
    line: 2,
    message: expect.stringContaining(SECURE),
  });
  expect(() => load({ [SECURE]: 5 })).toThrow(TypeError);
  expect(() => deviceFromFiles(new Set())).toThrow(TypeError);
});

it('invents no name for an id that packages.list shows as shared', () => {
  const { device } = deviceFromFiles({
    'data\\system\\packages.list': '__proto__ 10000 0 /a\nconstructor 10000 0 /b\nandroid 1000 0 /c',
  });
  expect(device.packages.getPackagesForUid(10000)).toEqual(['__proto__', 'constructor']);
  expect([10000, 1000].map((uid) => device.packages.getNameForUid(uid))).toEqual([
    undefined,
    'android.uid.system:1000',
  ]);
});

it('refuses to write a loaded name that would make a second row', () => {
  expect(() => formatPackagesList(load(edited('packages.xml', MAIL, 'a&#10;b')).device)).toThrow(RangeError);
});

describe('what only files can hold', () => {
  it('keeps an orphan row until a reboot', () => {
    const { device } = load(withRows(['10001', 'ab', 'org.gone']));
    const twin = restored(device);
    twin.reboot();
    for (const each of [device, twin]) each.install({ packageName: APP });
    expect([device.androidId(APP), twin.androidId(APP).length]).toEqual(['ab', 16]);
  });

  it.each([
    [24, 10],
    [25, 11],
  ])('on API %i deletes a partial user at boot, and the next id is %i', (apiLevel, id) => {
    const { device } = load(edited('users/10.xml', 'id="10"', 'id="10" partial="true"'), { apiLevel });
    device.reboot();
    expect([device.users.get(10), device.createUser().id]).toEqual([undefined, id]);
  });

  it.each([
    [33, [0, 10]],
    [34, [0]],
  ])('on API %i the removal of a parent leaves the users %j', (apiLevel, left) => {
    const { device } = load(
      {
        ...edited('users/userlist.xml', '<user id="10" />', '$&<user id="11" />'),
        ...edited('users/10.xml', 'profileGroupId="0"', 'profileGroupId="11"'),
        'users/11.xml': toText(e('user', { id: 11, flags: 0x4412, profileGroupId: 11 })),
      },
      { apiLevel },
    );
    device.removeUser(11);
    expect(
      restored(device)
        .users.list()
        .map(({ id }) => id),
    ).toEqual(left);
  });

  it.each([
    [32, [10001, 10005]],
    [33, [10005, 10006]],
  ])('on API %i holds back the id of an empty shared user for one boot', (apiLevel, ids) => {
    const { device } = load(edited('packages.xml', '</packages>', '<shared-user name="a.b" userId="10004" />$&'), {
      apiLevel,
    });
    device.reboot();
    expect([APP, 'org.demo.next'].map((packageName) => device.install({ packageName }).appId)).toEqual(ids);
    device.reboot();
    expect(device.install({ packageName: 'org.demo.last' }).appId).toBe(apiLevel === 32 ? 10004 : 10001);
  });
});

it('sends the caller to the phone for a legacy id before API 23, and takes it in a file of one row', () => {
  const files = { 'packages.list': 'a.b 10000 0 /data/data/a.b default none' };
  const idFrom = (more) => deviceFromFiles({ ...files, ...more }, { apiLevel: 22 }).device.androidId('a.b');
  expect(() => idFrom({})).toThrow(/settings\.db.*settings get secure android_id/);
  expect(idFrom({ [SECURE]: '<settings><setting name="android_id" value="abc1" package="android"/></settings>' })).toBe(
    'abc1',
  );
});
