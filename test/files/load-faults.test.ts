import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  auditSsaids,
  deviceFromFiles,
  formatPackagesList,
  listAndroidIds,
  parsePackagesList,
  setSetting,
} from '../../src/files/index.js';
import { Device } from '../../src/index.js';
import { APP, deviceOn, names, outcome, restored, thrown } from '../support/device.js';
import { CERTIFICATE, LEGACY_ID, SSAID, packagesTree, systemFiles } from '../support/system-files.js';
import { toAbx, toText } from '../support/xml.js';

const FILES = systemFiles();
const SSAIDS = 'users/0/settings_ssaid.xml';
const [MAIL, ROTATED, KEPT] = ['org.demo.mail', 'org.demo.rotated', 'org.kept'];

const load = (changes, options) => deviceFromFiles({ ...FILES, ...changes }, options);
const appended = (path, element, file = FILES[path]) => ({
  [path]: file.toString().replace(/<\/[\w-]+>\s*$/, `${element}$&`),
});
const packagesXml = (apiLevel, element) => appended('packages.xml', element, toText(packagesTree(apiLevel)));
const restrictions = (userId, element) => appended(`users/${userId}/package-restrictions.xml`, element);
const withRow = (name, value, packageName) => ({ [SSAIDS]: setSetting(FILES[SSAIDS], { name, value, packageName }) });

describe('an app of which only data is left', () => {
  const filesWith = (apiLevel, state) => ({
    ...packagesXml(
      apiLevel,
      `<package name="${KEPT}" userId="10216"><sigs count="1"><cert index="1"/></sigs></package>`,
    ),
    ...restrictions(0, `<pkg name="${KEPT}" ${state}`),
    ...restrictions(10, `<pkg name="${KEPT}" ceDataInode="0" inst="false"/>`),
    ...withRow('10216', 'abcd', KEPT),
  });

  it.each([
    [34, 'ceDataInode="573975"/>', [KEPT]],
    [35, 'ceDataInode="573975" inst="false"/>', undefined],
    [35, 'ceDataInode="-1" deDataInode="7" inst="false"/>', undefined],
    [36, 'inst="false"><archive-state installer-title="a"/></pkg>', undefined],
  ])('on API %i with %s keeps its id and its SSAID', (apiLevel, state, packages) => {
    const { device, warnings } = load(filesWith(apiLevel, state));
    expect([warnings, names(device).includes(KEPT), device.packages.getPackagesForUid(10216)]).toEqual([
      [],
      false,
      packages,
    ]);
    device.reboot();
    expect(outcome(device, () => device.install({ packageName: KEPT }))).toBe('INSTALL_FAILED_UPDATE_INCOMPATIBLE');
    expect(device.install({ packageName: KEPT, certificates: [CERTIFICATE] }).appId).toBe(10216);
    expect(device.androidId(KEPT)).toBe('abcd');
  });

  it('is known from API 35 without packages.list', () => {
    const { device } = load({ ...filesWith(35, 'ceDataInode="5" inst="false"/>'), 'packages.list': undefined });
    expect([device.packages.get(KEPT), device.describeUid(10216).packageNames]).toEqual([undefined, [KEPT]]);
  });

  it.each([
    ['the list is cut short', 34, { 'packages.list': FILES['packages.list'].split('\n')[0] }],
    ['every user has it installed on API 35', 35, restrictions(10, '')],
  ])('is not assumed where %s', (_, apiLevel, changes) => {
    const { device, warnings } = load({ ...filesWith(apiLevel, '/>'), ...changes });
    expect(warnings).toEqual([expect.stringContaining('is in packages.xml but not in packages.list')]);
    expect(warnings[0]).toContain(KEPT);
    expect(device.uidOf(KEPT)).toBe(10216);
  });
});

it.each([
  [33, 1],
  [34, 0],
])('on API %i a name that only package-restrictions.xml has gives %i warnings', (apiLevel, count) => {
  expect(
    load({ ...packagesXml(apiLevel, ''), ...restrictions(0, '<pkg name="com.android.tzdata"/>') }).warnings,
  ).toHaveLength(count);
});

it('passes over an SDK library', () => {
  const row = 'com.sdk_1 -1 0 /data/user/0/com.sdk_1 default none 0 1 1 @null\n';
  expect(parsePackagesList(row)[0].appId).toBe(-1);
  for (const element of ['', '<package name="com.sdk_1" userId="-1" isSdkLibrary="true"/>']) {
    const { device, warnings } = load({ ...packagesXml(35, element), 'packages.list': FILES['packages.list'] + row });
    expect([warnings, names(device).length]).toEqual([[], 4]);
  }
});

describe.each([
  ['packages.xml', ['packages-backup.xml'], 'packages.xml.reservecopy'],
  [
    'users/0/package-restrictions.xml',
    ['users/0/package-restrictions-backup.xml'],
    'users/0/package-restrictions.xml.reservecopy',
  ],
  ['users/userlist.xml', ['users/userlist.xml.backup', 'users/userlist.xml.bak'], 'users/userlist.xml.reservecopy'],
  ['users/10.xml', ['users/10.xml.backup', 'users/10.xml.bak'], 'users/10.xml.reservecopy'],
  [SSAIDS, [`${SSAIDS}.bak`], `${SSAIDS}.fallback`],
])('the copies of %s', (path, setAside, spare) => {
  const healthy = load().device;
  const root = /<([a-z-]+)/.exec(FILES[path].toString())[1];
  const other = `<${root} id="10"/>`;

  it('prefers the one that was set aside for a write', () => {
    for (const copy of setAside) {
      const { device, warnings } = load({ [copy]: FILES[path], [path]: other });
      expect([device, warnings]).toEqual([healthy, [expect.stringContaining(copy)]]);
    }
  });

  it('turns to the spare only if the file is damaged', () => {
    expect(load({ [spare]: other })).toEqual({ device: healthy, warnings: [] });
    const { device, warnings } = load({ [path]: '', [spare]: FILES[path] });
    expect([device, warnings]).toEqual([healthy, [expect.stringContaining(`${spare} is read instead`)]]);
  });

  it('reads a spare alone only where Android would', () => {
    const { warnings } = load({ [path]: undefined, [spare]: FILES[path] });
    expect(warnings[0]).toContain(`${spare} is ${spare.endsWith('fallback') ? 'not ' : ''}read`);
  });
});

it.each([
  ['empty', Buffer.of(), /empty/],
  ['encrypted', createHash('shake256', { outputLength: 4096 }).update('').digest(), /encrypted/],
  ['zeroed', Buffer.alloc(4096), /zeros/],
  ['cut', systemFiles(toAbx)[SSAIDS].subarray(0, 60), /cut short/],
])('names the cause of a file that is %s, and can skip it', (_, bytes, cause) => {
  const error = thrown(() => load({ [SSAIDS]: bytes }));
  expect(error).toMatchObject({ name: 'FormatError', file: SSAIDS, message: expect.stringMatching(cause) });
  expect(error.message).toMatch(/^(?!.*UTF-8).*skipDamaged/);
  const { device, warnings } = load({ [SSAIDS]: bytes }, { skipDamaged: true });
  expect([warnings, device.androidId(MAIL, { userId: 10 })]).toEqual([[expect.stringMatching(cause)], SSAID]);
});

it('warns of a row that borrows an app id', () => {
  const list = `${FILES['packages.list']}victim 10000 1 /data/user/0 default none 0 0 1 @null`;
  const forged = (text) =>
    deviceFromFiles({ 'packages.list': text }).warnings.filter((warning) => warning.includes('forged'));
  expect(forged(list)).toEqual([expect.stringContaining('victim (app id 10000) shares')]);
  expect(forged(list.replace('/data/user/0 ', '/data/user/0/victim '))).toEqual([]);
});

it.each([
  ['10002', 'org.elsewhere', 1],
  ['10002', MAIL, 1],
  ['10003', MAIL, 1],
  ['10003', 'org.former.member', 0],
])('an SSAID row %s for %s gives %i warnings of a copied file', (name, packageName, count) => {
  expect(load(withRow(name, 'ab', packageName)).warnings).toEqual(Array(count).fill(expect.stringContaining('copied')));
});

it("takes a Map, with a zip's folder entries in it", () => {
  const entries = Object.entries({ '': '', 'users/': '', 'users/0/': '', 'users/10': '', ...FILES });
  const files = new Map([['data/', ''], ...entries.map(([path, bytes]) => [`data/system/${path}`, bytes])]);
  expect(deviceFromFiles(files)).toEqual(load());
});

describe('users that only files bring', () => {
  const withUser = (attributes, options) =>
    load({ 'users/10.xml': `<user id="10" serialNumber="12" ${attributes}/>` }, options).device;

  it.each([
    [19, 'USER_OPERATION_ERROR_MAX_USERS'],
    [21, 'ok'],
    [25, 'ok'],
    [26, 'USER_OPERATION_ERROR_MAX_USERS'],
  ])('on API %i, with a partial user and a limit of 2, another is %s', (apiLevel, code) => {
    const device = withUser('partial="true"', { apiLevel, maxUsers: 2 });
    expect(outcome(device, () => device.createUser())).toBe(code);
  });

  it('keeps a pre-created user through a reboot, until it is taken into use or an upgrade deletes it', () => {
    const device = withUser(`flags="${0x514}" preCreated="true"`);
    device.reboot();
    const upgraded = restored(device);
    upgraded.upgrade(35);
    expect(upgraded.users.get(10)).toBeUndefined();
    expect(device.createUser().id).toBe(11);
    expect(device.createUser({ type: 'guest', name: 'G' })).toMatchObject({ id: 10, serialNumber: 12, name: 'G' });
    expect(device.androidId(MAIL, { userId: 10 })).toBe(SSAID);
  });

  it('sees a headless device in the flags of user 0, and makes no main user that the build did not', () => {
    const files = {
      'users/0.xml': `<user id="0" flags="${0x813}"/>`,
      'users/10.xml': `<user id="10" flags="${0x4412}"/>`,
    };
    const { device } = load(files);
    expect(device.createUser({ type: 'managed' }).parentId).toBe(10);
    expect(outcome(device, () => device.removeUser(10))).toBe('REMOVE_RESULT_ERROR_MAIN_USER_PERMANENT_ADMIN');
    const car = load({ ...files, 'users/10.xml': `<user id="10" flags="${0x412}"/>` }).device;
    car.upgrade(35);
    expect(car.users.mainUser()).toBeUndefined();
  });
});

it("reads a target SDK from packages.xml, and lists a shared user's lowest", () => {
  expect(
    load(
      packagesXml(35, '<package name="a.b" userId="10009" publicFlags="1" targetSdkVersion="30"/>'),
    ).device.packages.get('a.b').targetSdk,
  ).toBe(30);
  const device = deviceOn(35);
  for (const targetSdk of [33, 27]) device.install({ packageName: `a.b${targetSdk}`, sharedUserId: 'a.b', targetSdk });
  expect(parsePackagesList(formatPackagesList(device))[1].seinfo).toBe('default:targetSdkVersion=27');
});

describe('where each ANDROID_ID comes from', () => {
  const table = (device) => listAndroidIds(device).map(({ uid, source, value }) => [uid, source, value]);
  const readAll = (device) =>
    listAndroidIds(device).map(({ packageName, userId }) => device.androidId(packageName, { userId }));

  it('is told for every installed app, with no change to the device', () => {
    const { device } = load({ 'users/10/settings_ssaid.xml': undefined });
    const before = restored(device);
    expect(table(device)).toEqual([
      [1000, 'legacy', LEGACY_ID],
      [10000, 'stored', SSAID],
      [10002, 'computed', SSAID],
      [10003, 'computed', before.androidId('org.demo.updated')],
      [1001000, 'legacy', 'a'],
      [1010000, 'unknown', undefined],
      [1010003, 'unknown', undefined],
    ]);
    expect(device).toEqual(load({ 'users/10/settings_ssaid.xml': undefined }).device);
  });

  it.each([[], [SSAIDS], ['packages.xml'], ['users/0/settings_secure.xml']].map((paths) => [paths]))(
    'without %j is the same after a seed has filled the gaps and every app has read',
    (paths) => {
      const changes = Object.fromEntries(paths.map((path) => [path, undefined]));
      const plain = load(changes).device;
      const seeded = load(changes, { seed: 'a' }).device;
      readAll(seeded);
      expect([table(restored(seeded)), auditSsaids(restored(seeded))]).toEqual([table(plain), auditSsaids(plain)]);
    },
  );

  it('is unknown for a placeholder on a loaded device, and legacy where an upgrade carried it over', () => {
    const { device } = load({ [SSAIDS]: undefined, 'users/10/settings_ssaid.xml': undefined }, { apiLevel: 25 });
    device.upgrade(26);
    expect(table(device)[1]).toEqual([10000, 'legacy', LEGACY_ID]);
    const real = load().device;
    real.install({ packageName: APP });
    real.androidId(APP);
    expect(table(real)[4]).toEqual([10001, 'unknown', undefined]);
  });

  it("follows a model's rows and key", () => {
    const device = deviceOn(35);
    for (const packageName of [APP, MAIL]) device.install({ packageName });
    const sources = () => listAndroidIds(device).map(({ source }) => source);
    expect(sources()).toEqual(['legacy', 'unknown', 'unknown']);
    device.androidId(APP);
    expect(sources()).toEqual(['legacy', 'stored', 'computed']);
    expect(listAndroidIds(device).map(({ value }) => value)).toEqual(readAll(device));
  });

  it('is found again in a format 1 snapshot of a seeded load', () => {
    // User 0 had its files, but ROTATED no certificate. User 10 had no settings. Every app then read its id.
    const device = Device.fromJSON(
      readFileSync(new URL('../fixtures/snapshot-v1-loaded.json', import.meta.url), 'utf8'),
    );
    expect(table(device).map(([, source]) => source)).toEqual([
      'legacy',
      'stored',
      'unknown',
      'stored',
      'unknown',
      'unknown',
      'unknown',
    ]);
    expect(device.androidId(ROTATED)).toMatch(/^[\da-f]{16}$/);
  });
});
