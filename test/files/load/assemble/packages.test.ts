import { describe, expect, it } from 'vitest';
import { deviceFromFiles, formatPackagesList, parsePackagesList, setSetting } from '../../../../src/files/index.js';
import { FILES, SSAIDS, load } from '../../../support/changed-files.js';
import { deviceOn, names, outcome } from '../../../support/device.js';
import { CERTIFICATE, packagesTree } from '../../../support/system-files.js';
import { toText } from '../../../support/xml.js';

const KEPT = 'org.kept';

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

it('warns of a row that borrows an app id', () => {
  const list = `${FILES['packages.list']}victim 10000 1 /data/user/0 default none 0 0 1 @null`;
  const forged = (text) =>
    deviceFromFiles({ 'packages.list': text }).warnings.filter((warning) => warning.includes('forged'));
  expect(forged(list)).toEqual([expect.stringContaining('victim (app id 10000) shares')]);
  expect(forged(list.replace('/data/user/0 ', '/data/user/0/victim '))).toEqual([]);
});

it("reads a target SDK from packages.xml, and lists a shared user's lowest after a boot", () => {
  expect(
    load(
      packagesXml(35, '<package name="a.b" userId="10009" publicFlags="1" targetSdkVersion="30"/>'),
    ).device.packages.get('a.b').targetSdk,
  ).toBe(30);
  const device = deviceOn(35);
  for (const targetSdk of [33, 27]) device.install({ packageName: `a.b${targetSdk}`, sharedUserId: 'a.b', targetSdk });
  device.reboot();
  expect(parsePackagesList(formatPackagesList(device))[1].seinfo).toBe('default:targetSdkVersion=27');
});

// Settings.writePackageListLPr joins the gids of all users, and a gid that is per user has that user's id in it.
it("keeps another user's gid in packages.list out of a process", () => {
  const { device } = load({ 'packages.list': FILES['packages.list'].replace('3003,3003', '3003,1003003') });
  expect(device.startProcess('org.demo.mail').gids).toEqual([3003, 50000, 20000, 9997]);
});
