// The counts are those of the samples' SOURCES.md, which were taken with other tools.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as files from '../../src/files/index.js';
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
    expect(files.parsePackagesList(files.formatPackagesList(device)).map(({ gids }) => gids)).toEqual(
      rows.map(({ gids }) => gids),
    );
    expect(warnings).toEqual([expect.stringContaining('settings_ssaid.xml is missing')]);
    expect(device.install({ packageName: 'org.demo' }).appId).toBe(10054);
  });

  it('jet-2.3.3 loads under the rules of API 19', async () => {
    const { device, warnings } = await files.loadDevice(join(SAMPLES, 'jet-2.3.3'));
    expect([device.apiLevel, count(warnings, (warning) => warning.includes('but not in packages.list'))]).toEqual([
      19, 13,
    ]);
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
      { id: 0, name: 'Owner', flags: 19475, running: true },
    ]);
  });
});
