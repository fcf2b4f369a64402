// The counts are those of the samples' SOURCES.md, which were taken with other tools.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as files from '../../src/files/index.js';
import { describeSelinuxLevel, selinuxLevel } from '../../src/index.js';
import { deviceOn, outcome } from '../support/device.js';
import { serviceIn } from '../support/dumps.js';
import { SAMPLES, noSamples, sample } from '../support/samples.js';

const flatten = (elements) => elements.flatMap((element) => [element, ...flatten(element.children)]);
const count = (items, test) => items.filter(test).length;
const distinct = (items) => new Set(items).size;

describe.skipIf(noSamples)('real files', () => {
  it.each([
    ['redroid-8.1/users/userlist.xml', 'users', 5, 8],
    ['redroid-8.1/users/0.xml', 'user', 2, 7],
    ['redroid-8.1/users/0/settings_secure.xml', 'settings', 46, 271],
    ['redroid-8.1/users/0/package-restrictions.xml', 'package-restrictions', 102, 284],
    ['appmanager/settings_ssaid.abx.xml', 'settings,namespaceHashes', 4, 15],
    ['appmanager/settings_ssaid.plain.xml', 'settings,namespaceHashes', 4, 15],
    ['ccl/test-basic.xml', 'e1', 10, 4],
    ['ccl/test-basic.xml.abx', 'e1', 10, 4],
    ['ccl/test-typed-attribute.xml', 'root', 13, 12],
    ['ccl/test-typed-attribute.xml.abx', 'root', 13, 12],
    ['android-abx/aosp_verify.abx', 'root', 2, 11],
    ['android-abx/special_chars.abx', 'note', 1, 1],
    ['android-abx/booleans.abx', 'settings', 1, 4],
  ])('%s has its elements and attributes', (path, ...expected) => {
    const roots = files.parseXml(sample(path));
    const all = flatten(roots);
    expect([
      roots.map(({ name }) => name).join(),
      all.length,
      all.flatMap(({ attributes }) => Object.keys(attributes)).length,
    ]).toEqual(expected);
  });

  it.each([
    ['ccl/test-basic.xml', 'ccl/test-basic.xml.abx'],
    ['ccl/test-typed-attribute.xml', 'ccl/test-typed-attribute.xml.abx'],
    ['appmanager/settings_ssaid.plain.xml', 'appmanager/settings_ssaid.abx.xml'],
  ])('%s gives the tree of its ABX twin', (text, abx) => {
    expect(files.parseXml(sample(abx))).toEqual(files.parseXml(sample(text)));
  });

  it.each([
    ['redroid-8.1', 27, 73, 23, 9, 4, 54, 73, 59],
    ['jet-2.3.3', 10, 52, 21, 8, 6, 35, 39, 34],
  ])('%s has its packages', (folder, ...expected) => {
    const { apiLevel, packages, sharedUsers } = files.parsePackagesXml(sample(`${folder}/packages.xml`));
    const rows = files.parsePackagesList(sample(`${folder}/packages.list`));
    expect([
      apiLevel,
      packages.length,
      count(packages, ({ sharedUserId }) => sharedUserId),
      sharedUsers.length,
      distinct(packages.flatMap(({ certificates }) => certificates)),
      distinct(packages.map(({ appId }) => appId).filter((appId) => appId >= 10000)),
      rows.length,
      distinct(rows.map(({ appId }) => appId)),
    ]).toEqual(expected);
  });

  it('redroid-8.1 loads as a device', async () => {
    const { device, warnings } = await files.loadDevice(join(SAMPLES, 'redroid-8.1'));
    const rows = files.parsePackagesList(sample('redroid-8.1/packages.list'));
    expect([device.apiLevel, device.packages.list().length, device.androidId('android')]).toEqual([
      27,
      73,
      '6d34c3f2ad9d7a76',
    ]);
    expect(rows.map(({ packageName }) => device.uidOf(packageName))).toEqual(rows.map(({ appId }) => appId));
    expect([
      count(rows, ({ appId }) => appId < 10000),
      count(rows, ({ gids }) => gids.length === 0),
      count(rows, ({ debuggable }) => debuggable),
    ]).toEqual([14, 31, 0]);
    const columnsOf = (list) => list.map(({ seinfo, gids }) => [seinfo, gids]);
    expect(columnsOf(files.parsePackagesList(files.formatPackagesList(device)))).toEqual(columnsOf(rows));
    // The signers and the privileges of packages.xml alone give what Android put in the list, but for the media key.
    const fromXml = files.deviceFromFiles({ 'packages.xml': sample('redroid-8.1/packages.xml') }).device;
    const marksOf = (list) => list.map(({ seinfo }) => seinfo.split(':target')[0].replace('media', 'default'));
    expect(marksOf(files.parsePackagesList(files.formatPackagesList(fromXml)))).toEqual(marksOf(rows));
    expect(warnings).toEqual([expect.stringContaining('settings_ssaid.xml is missing')]);
    expect(device.install({ packageName: 'org.demo' }).appId).toBe(10054);
  });

  it('jet-2.3.3 loads under the rules of API 19', async () => {
    const { device, warnings } = await files.loadDevice(join(SAMPLES, 'jet-2.3.3'));
    const unlisted = warnings.filter((warning) => warning.includes('but not in packages.list'));
    expect([
      device.apiLevel,
      unlisted.length,
      unlisted[0].match(/com\.android\.|^android |, android\b/g).length,
    ]).toEqual([19, 1, 13]);
    expect(device.install({ packageName: 'org.demo' }).appId).toBe(10035);
  });

  it.each(['abx', 'plain'])("AppManager's %s SSAID table verifies, and an edit can be undone", (kind) => {
    const bytes = sample(`appmanager/settings_ssaid.${kind}.xml`);
    const { name, value, packageName } = files.parseSettings(bytes).settings[1];
    const key = sample('appmanager/debug-signing-cert.der').toString('hex');
    const packages = `<packages><package name="${packageName}" userId="${name}"><sigs count="1"><cert index="0" key="${key}"/></sigs></package></packages>`;
    const audit = (ssaid) =>
      files.auditSsaids(
        files.deviceFromFiles({ 'packages.xml': packages, 'users/0/settings_ssaid.xml': ssaid }).device,
      );
    const altered = files.setSetting(bytes, { name, value: 'abc' });
    expect([...audit(bytes), ...audit(altered)]).toMatchObject([
      { stored: '55145d0ea8dfa144', status: 'derived' },
      { status: 'mismatch' },
    ]);
    expect(Buffer.from(files.setSetting(altered, { name, value }))).toEqual(bytes);
  });

  it.each([
    ['andlogview/ps-A-T-Z-android14.txt', 2979, 367, 75, 2006],
    ['andlogview/ps-P-android4.3.txt', 132, 132, 25, 21],
    ['android-docs/ps-efww-grep.txt', 135, 135, 1, 135],
  ])('%s has its rows', (path, ...expected) => {
    const rows = files.parsePs(sample(path));
    expect([
      rows.length,
      distinct(rows.map(({ pid }) => pid)),
      distinct(rows.map(({ uid }) => uid)),
      count(rows, ({ uid }) => uid >= 10000),
    ]).toEqual(expected);
    expect(rows.filter(({ uid }) => uid === undefined)).toEqual([]);
  });

  it('the names in ps are the text under their heading', () => {
    const [heading, ...lines] = sample('andlogview/ps-A-T-Z-android14.txt').toString().trimEnd().split('\n');
    expect(files.parsePs([heading, ...lines].join('\n')).map(({ name }) => name)).toEqual(
      lines.map((line) => line.split(/ \d\d:\d\d:\d\d /)[1].trim()),
    );
  });

  it('the status files and the user list read', () => {
    expect(files.parseProcStatus(sample('appmanager/proc-11-status.txt'))).toEqual({
      name: 'rcuos/0',
      pid: 11,
      uid: 0,
      gid: 0,
      gids: [],
    });
    expect(files.parseProcStatus(sample('appmanager/proc-1101-status.txt'))).toEqual({
      name: 'mediaswcodec',
      pid: 1101,
      uid: 1046,
      gid: 1006,
      gids: [1026, 1031],
    });
    expect(files.parsePmListUsers(sample('auto-mobile/pm-list-users.txt'))).toEqual([
      { id: 0, name: 'Owner', flags: 19475, running: true, type: 'system' },
    ]);
  });
});

describe.skipIf(noSamples)('real dumps', () => {
  const REPORT = 'sailfish-10/bugreport-cut.txt';
  const between = (start, end) => {
    const text = sample(REPORT).toString();
    return text.slice(text.indexOf(start), text.indexOf(end, text.indexOf(start)));
  };
  const psSection = () => between('------ PROCESSES', '------ DUMPSYS');
  const gidsOf = (permissions) => {
    const device = deviceOn(29);
    device.install({ packageName: 'a.b', permissions });
    return device.startProcess('a.b').gids.slice(3);
  };

  it('sailfish-10 has its packages', () => {
    const { apiLevel, packages, sharedUsers } = files.parseDumpsysPackage(
      between('DUMP OF SERVICE package', 'DUMP OF SERVICE settings'),
    );
    const appIds = packages.map(({ appId }) => appId).filter((appId) => appId >= 10000);
    expect([
      apiLevel,
      packages.length,
      count(packages, ({ sharedUserId }) => sharedUserId),
      sharedUsers.length,
    ]).toEqual([29, 134, 32, 12]);
    expect([distinct(appIds), Math.max(...appIds)]).toEqual([107, 10106]);
    expect(new Set(packages.map(({ users }) => JSON.stringify(users)))).toEqual(
      new Set(['[{"userId":0,"installed":true},{"userId":11,"installed":true}]']),
    );
  });

  it('sailfish-10 loads as a device that knows each app in its ps', async () => {
    const { device, warnings } = await files.loadDevice(join(SAMPLES, REPORT));
    expect([warnings, device.apiLevel, device.packages.list({ userId: 11 }).length]).toEqual([[], 29, 134]);
    expect(device.users.list()).toMatchObject([
      { id: 0, name: '' },
      { id: 11, name: 'User2', serialNumber: 11, flags: 0x10 },
    ]);
    expect([0, 11].map((userId) => device.settings.legacyAndroidId(userId))).toEqual([
      'd002c014494ff8de',
      '6a629db570534fa2',
    ]);
    const rows = files.parsePs(psSection(), device);
    expect([rows.length, distinct(rows.map(({ pid }) => pid)), distinct(rows.map(({ user }) => user))]).toEqual([
      1618, 544, 44,
    ]);
    const apps = rows.filter(({ user }) => /^u\d+_a/.test(user));
    expect(apps.length).toBeGreaterThan(100);
    expect(apps.filter(({ uid }) => device.describeUid(uid).packageNames.length === 0)).toEqual([]);
    expect(device.install({ packageName: 'org.demo' }).appId).toBe(10107);
  });

  it("every one of Android's permissions has the gids that sailfish-10 lists", () => {
    const pattern = /Permission \[(android\.permission\.\w+)\].*\n.*\n.* gids=(null|\[.*\])/g;
    const listed = [...between('\nPermissions:', '\nAppOp').matchAll(pattern)].map(([, name, gids]) => [
      name,
      JSON.parse(gids) ?? [],
    ]);
    expect(count(listed, ([, gids]) => gids.length > 0)).toBe(17);
    expect(listed.map(([name]) => [name, gidsOf([name])])).toEqual(listed);
  });

  it('every uid of sailfish-10 with no vendor permission has its gids, in order', () => {
    const records = between('\nPackages:', '\nPackage Changes:')
      .split(/\n  (?=Package \[|SharedUser \[)/)
      .slice(1);
    const owners = records
      .filter((record) => !record.includes(' sharedUser='))
      .map((record) => record.split('\n    User 11:')[0])
      .map((record) => ({
        granted: [...record.matchAll(/(\S+): granted=true/g)].map(([, name]) => name),
        gids: JSON.parse(/gids=(\[.*\])/.exec(record)?.[1] ?? '[]'),
      }));
    expect(count(owners, ({ gids }) => gids.length > 0)).toBe(41);
    const plain = owners.filter(({ granted }) => !granted.some((name) => name.startsWith('com.qti.permission.')));
    expect(plain.length).toBeGreaterThan(100);
    expect(plain.map(({ granted }) => gidsOf(granted))).toEqual(plain.map(({ gids }) => gids));
  });

  it('selinuxLevel gives every label with categories in the two ps -Z', () => {
    // The domain tells what the policy knew of the app. On API 29, untrusted_app_27 is for the targets 26 to 28.
    const optionsOf = (domain) =>
      /^(platform_app|priv_app|gmscore_app|mediaprovider|rkpdapp)$/.test(domain)
        ? [{ privileged: true }]
        : ({ untrusted_app_25: [25], untrusted_app_27: [27, 28] }[domain] ?? [undefined]).map((targetSdk) => ({
            targetSdk,
          }));
    const seen = [
      [29, psSection()],
      [34, sample('andlogview/ps-A-T-Z-android14.txt')],
    ].map(([apiLevel, text]) => {
      const rows = files.parsePs(text, { apiLevel }).filter(({ context }) => context.includes(':s0:c'));
      for (const { uid, context } of rows) {
        const [, , domain, ...level] = context.split(':');
        expect(optionsOf(domain).map((options) => selinuxLevel(uid, { apiLevel, ...options }))).toContain(
          level.join(':'),
        );
        expect(describeSelinuxLevel(context)).toMatchObject(level[1].split(',').length === 4 ? { uid } : { userId: 0 });
      }
      return distinct(rows.map(({ uid, context }) => uid + context));
    });
    expect([seen[0], seen[0] + seen[1]]).toEqual([21, 69]);
  });

  it('atv-14 loads with no warning, whole and as sections', () => {
    const report = sample('atv-14/bugreport-cut.txt');
    const [packages, users] = ['package', 'user'].map((name) => serviceIn(report, name));
    const { packages: dumped, sharedUsers } = files.parseDumpsysPackage(packages);
    expect([dumped.length, sharedUsers.length]).toEqual([141, 12]);
    for (const { device, warnings } of [files.deviceFromBugreport(report), files.deviceFromAdb({ packages, users })]) {
      const appIds = device.packages.list().map(({ appId }) => appId);
      expect([warnings, device.apiLevel, appIds.length, appIds.reduce((a, b) => a + b)]).toEqual([
        [],
        34,
        141,
        1283842,
      ]);
      expect([device.users.list().length, device.describeUid(10085).packageNames.length]).toEqual([1, 1]);
      expect([1, 2].map(() => outcome(device, () => device.createUser()))).toEqual([
        'ok',
        'USER_OPERATION_ERROR_MAX_USERS',
      ]);
    }
    expect(files.deviceFromBugreport(report).device.settings.legacyAndroidId(0)).toBe('56fb99915b7973e1');
  });

  it.each([
    ['sailfish-10', 19],
    ['atv-14', 17],
  ])('dataOwnership gives the level of every app in the ps -Z of %s', (name, uidCount) => {
    const report = sample(`${name}/bugreport-cut.txt`).toString();
    const { device } = files.deviceFromBugreport(report);
    const ps = files.parsePs(/^------ PROCESSES.*\n([^]*?)^------ /m.exec(report)[1], device);
    const levels = new Set(
      ps
        .filter(({ user }) => /^u\d+_a/.test(user))
        .map(({ uid, context }) => `${uid} ${context.split(':').slice(3).join(':')}`),
    );
    expect(levels.size).toBe(uidCount);
    for (const row of levels) {
      const { uid, userId, packageNames } = device.describeUid(Number.parseInt(row));
      const owned = packageNames.map((packageName) => device.dataOwnership(packageName, { userId }));
      expect(new Set(owned.map(({ selinuxLevel: level }) => `${uid} ${level}`))).toEqual(new Set([row]));
    }
  });

  it('the dumps of single packages and of one user read', () => {
    expect(files.parseDumpsysPackage(sample('cockpit-ui/dumpsys-package-one.txt')).packages).toMatchObject([
      {
        appId: 10248,
        targetSdk: 35,
        gids: [3003],
        users: [
          { userId: 0, installed: false },
          { userId: 10, installed: true },
        ],
      },
    ]);
    const [packages, users] = ['package-keepdata-excerpt', 'user-head'].map((name) =>
      sample(`auto-mobile/dumpsys-${name}.txt`),
    );
    expect(files.parsePmListUsers(users)).toMatchObject([{ id: 0, name: '', serialNumber: 0, flags: 19475 }]);
    const { device } = files.deviceFromAdb({ packages, users });
    expect([device.packages.list(), device.describeUid(10216).packageNames.length]).toEqual([[], 1]);
  });
});

it.skipIf(noSamples)('reads the binary packages.xml of Android 16', () => {
  const bytes = sample('emulator-16/packages.xml');
  const { apiLevel, packages, sharedUsers } = files.parsePackagesXml(bytes);
  expect([apiLevel, packages.length, sharedUsers.length]).toEqual([36, 258, 18]);

  const { device, warnings } = files.deviceFromFiles({ 'packages.xml': bytes });
  expect(warnings).toEqual([expect.stringContaining('is missing')]);
  const appIdsOf = (list) =>
    list.filter(({ appId }) => appId >= 0).map(({ packageName, appId }) => [packageName, appId]);
  expect(appIdsOf(device.packages.list())).toEqual(appIdsOf(packages));
  expect(device.install({ packageName: 'org.demo.next' }).appId).toBe(10218);
});
