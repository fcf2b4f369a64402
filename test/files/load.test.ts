import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { auditSsaids, deviceFromFiles, formatPackagesList, loadDevice, setSetting } from '../../src/files/index.js';
import { APP, deviceOn, names, outcome, restored, thrown } from '../support/device.js';
import { swept, upTo } from '../support/random.js';
import { KEY, LEGACY_ID, SSAID, packagesTree, systemFiles, writeFiles } from '../support/system-files.js';
import { element as e, toAbx, toText } from '../support/xml.js';

const FILES = systemFiles();
const SSAIDS = 'users/0/settings_ssaid.xml';
const SECURE = 'users/0/settings_secure.xml';
const MAIL = 'org.demo.mail';
const ROTATED = 'org.demo.rotated';

const load = (changes, options) => deviceFromFiles({ ...FILES, ...changes }, options);
const only = (...paths) => Object.fromEntries(paths.map((path) => [path, FILES[path]]));
const edited = (path, from, to) => ({ [path]: FILES[path].toString().replace(from, to) });
const withRows = (...rows) => ({
  [SSAIDS]: rows.reduce(
    (file, [name, value, packageName]) => setSetting(file, { name, value, packageName }),
    FILES[SSAIDS],
  ),
});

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
  ['a release that is too new', { 'packages.xml': toText(packagesTree(40)) }, 'rules of API 37'],
])('warns of %s', (_, changes, warning) => {
  const { warnings } = load(changes);
  expect(warnings.join('\n')).toContain(warning);
  // The remedy follows a semicolon.
  expect(warnings.filter((each) => !/; [a-z]/.test(each))).toEqual([]);
});

it('gives one warning for a file that every user lacks, and names each', () => {
  const absent = { 'users/0/settings_secure.xml': undefined, 'users/10/settings_secure.xml': undefined };
  expect(load(absent).warnings).toEqual([
    expect.stringMatching(
      /^users\/0\/settings_secure.xml is missing.*pull.*Also missing: users\/10\/settings_secure.xml$/,
    ),
  ]);
});

it('gives one warning for all the files that a lone packages.list lacks, and names each with what it costs', () => {
  const { warnings } = deviceFromFiles(only('packages.list'), { apiLevel: 34 });
  const lacking = Object.keys(FILES).filter((path) => path !== 'packages.list' && !path.includes('10'));
  expect(warnings).toEqual([expect.stringMatching(/^[^;]+; pull all of \/data\/system[^;]+$/)]);
  expect(lacking.filter((path) => !warnings[0].includes(`${path} is missing, so`))).toEqual([]);
});

it('counts the subjects of a warning past the first twenty-one', () => {
  const rows = Array.from({ length: 30 }, (_, index) => [String(10100 + index), 'ab', 'org.gone']);
  expect(load(withRows(...rows)).warnings).toEqual([
    expect.stringMatching(/^row 10100 .*row 10120 of \S+ and 9 more$/),
  ]);
});

it('gives one warning, with the paths to use, where nothing was read', () => {
  expect(deviceFromFiles({ 'settings_ssaid.xml': FILES[SSAIDS] }).warnings).toEqual([
    expect.stringMatching(/^nothing was read.*users\/0\/settings_ssaid.xml/),
  ]);
});

it.each([
  [only('packages.list'), 35],
  [{ 'packages.list': 'a.b 10000 0 /data/data/a.b' }, 19],
  [{ 'packages.list': 'a.b 10000 0 /data/data/a.b default none' }, 23],
  [{ 'packages.list': 'a.b 10000 0 /data/user/0/a.b default none' }, 25],
  [{ 'packages.list': 'a.b 10000 0 /data/user/0/a.b default:targetSdkVersion=23 none' }, 28],
  [{ 'packages.list': 'android 1000 0 /data/system platform:privapp:targetSdkVersion=26 none' }, 26],
  [{ 'packages.list': 'android 1000 0 /data/system platform:privapp:targetSdkVersion=33 none 0 33 1 @system' }, 33],
  [{ 'packages.list': 'a.b 10000 0 /data/a default none 0 1' }, 30],
  [only(SECURE), 34],
  [edited(SECURE, '220', '131'), 25],
  [edited(SECURE, '220', '230'), 35],
  [{ ...edited(SECURE, '220', '131'), ...only(SSAIDS) }, 35],
])('guesses the release from other files, and says so: case %#', (files, apiLevel) => {
  const { device, warnings } = deviceFromFiles(files);
  expect([device.apiLevel, warnings[0]]).toEqual([apiLevel, expect.stringContaining('guess')]);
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

describe('auditSsaids', () => {
  it('tells the four kinds of row apart, and changes nothing', () => {
    const { device } = load(
      withRows(['10002', 'ffff', ROTATED], ['1000', LEGACY_ID, 'android'], ['10077', SSAID, 'org.gone']),
    );
    const before = device.toJSON();
    expect(auditSsaids(device)).toStrictEqual([
      { userId: 0, uid: 10000, packageName: MAIL, stored: SSAID, expected: SSAID, status: 'derived' },
      { userId: 0, uid: 10002, packageName: ROTATED, stored: 'ffff', expected: SSAID, status: 'mismatch' },
      {
        userId: 0,
        uid: 1000,
        packageName: 'android',
        stored: LEGACY_ID,
        expected: expect.any(String),
        status: 'legacy',
      },
      { userId: 0, uid: 10077, packageName: 'org.gone', stored: SSAID, status: 'unverifiable' },
    ]);
    expect(device.toJSON()).toEqual(before);
  });

  it.each([
    ['certificate', { 'packages.xml': undefined }],
    ['key', edited(SSAIDS, KEY, 'null')],
  ])('cannot verify without a %s, even with a seed', (_, changes) => {
    expect(auditSsaids(load(changes, { seed: 'a' }).device)).toMatchObject([{ status: 'unverifiable' }]);
  });

  it('explains the row of a shared user whose first caller has gone', () => {
    const device = deviceOn(35);
    for (const packageName of [APP, MAIL]) device.install({ packageName, sharedUserId: 'a.b' });
    device.androidId(APP);
    device.uninstall(APP);
    expect(auditSsaids(device)).toMatchObject([{ packageName: APP, status: 'derived' }]);
  });
});

describe('loadDevice', () => {
  function pulled(...prefixes) {
    const root = mkdtempSync(join(tmpdir(), 'android-identity-'));
    onTestFinished(() => rmSync(root, { recursive: true }));
    for (const prefix of prefixes) {
      writeFiles(join(root, prefix), { ...systemFiles(toAbx), 'users/0/wallpaper': 'x' });
    }
    return root;
  }

  it.each(['', 'system', 'data/system', 'case/phone/data/system'])(
    'finds ABX in files named .xml under %j',
    async (prefix) => {
      const { device, warnings } = await loadDevice(pulled(prefix));
      expect([device.androidId(MAIL, { userId: 10 }), warnings]).toEqual([SSAID, []]);
    },
  );

  it('takes a URL and options, and notices a write that was under way', async () => {
    const root = pulled('');
    writeFileSync(join(root, 'packages-backup.xml'), '');
    const { device, warnings } = await loadDevice(pathToFileURL(root), { apiLevel: 35 });
    expect([device.apiLevel, ...warnings]).toEqual([
      35,
      expect.stringContaining('from API 34'),
      expect.stringContaining('packages-backup.xml'),
    ]);
  });

  it('refuses no device, two devices and no folder', async () => {
    await expect(loadDevice(pulled())).rejects.toThrow('found none');
    await expect(loadDevice(pulled('a/system', 'b/system'))).rejects.toThrow('found both');
    await expect(loadDevice(join(pulled(), 'absent'))).rejects.toThrow('ENOENT');
    await expect(loadDevice(5)).rejects.toThrow(TypeError);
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
