// Every field that a real sample prints and the model also gives, compared for each package and user of each sample.
// test/support/stated.js has the list of fields. ANDROID_IDENTITY_REPORTS may name a folder with more reports, as zips.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it } from 'vitest';
import { Zip } from '../../src/files/formats/zip.js';
import {
  deviceFromAdb,
  deviceFromBugreport,
  deviceFromFiles,
  formatPmListUsers,
  loadDevice,
} from '../../src/files/index.js';
import { Device } from '../../src/index.js';
import { restored } from '../support/device.js';
import { serviceIn } from '../support/dumps.js';
import { SAMPLES, noSamples, sample } from '../support/samples.js';
import * as stated from '../support/stated.js';

const differences = (rows) => rows.filter(([, says, gives]) => !isDeepStrictEqual(says, gives));
const countOf = (rows, field) => rows.filter(([what]) => what.startsWith(`${field}:`)).length;

function rowsOfReport(report) {
  const device = restored(deviceFromBugreport(report).device);
  return [
    ...stated.rowsOfPackageDump(device, serviceIn(report, 'package')),
    ...stated.rowsOfUserDump(device, serviceIn(report, 'user')),
    ...stated.rowsOfSettingsDump(device, report.toString()),
  ];
}

describe.skipIf(noSamples)('a device gives what its source states', () => {
  // The counts are packages times users, from the samples' SOURCES.md.
  it.each([
    ['sailfish-10', 134 * 2, 2],
    ['atv-14', 141, 1],
  ])('in the bug report %s', (name, pairs, users) => {
    const rows = rowsOfReport(sample(`${name}/bugreport-cut.txt`));
    expect(differences(rows)).toEqual([]);
    const counts = ['dataDir', 'gids', 'pm list users', 'legacy id'].map((field) => countOf(rows, field));
    expect(counts).toEqual([pairs, pairs, users, users]);
  });

  it.each([
    ['cockpit-ui/dumpsys-package-one.txt', 'utf16le'],
    ['auto-mobile/dumpsys-package-keepdata-excerpt.txt', 'utf8'],
  ])('in the dump %s', (path, encoding) => {
    const { device } = deviceFromAdb({ packages: sample(path) });
    const rows = stated.rowsOfPackageDump(device, sample(path).toString(encoding));
    expect([differences(rows), countOf(rows, 'dataDir')]).toEqual([[], 1]);
  });

  it('in the users of auto-mobile, whose own list is written back byte for byte', () => {
    const users = sample('auto-mobile/dumpsys-user-head.txt');
    const { device } = deviceFromAdb({ packages: 'package:android uid:1000', users });
    expect(differences(stated.rowsOfUserDump(device, users.toString()))).toEqual([]);
    expect(formatPmListUsers(device)).toBe(sample('auto-mobile/pm-list-users.txt').toString());
  });

  it.each([
    ['redroid-8.1', 73, 73],
    ['jet-2.3.3', 52, 39],
  ])('in the files of %s, and in its packages.list alone', async (name, inXml, inList) => {
    const list = sample(`${name}/packages.list`).toString();
    const { device } = await loadDevice(join(SAMPLES, name));
    const rows = [
      ...stated.rowsOfPackagesXml(device, sample(`${name}/packages.xml`).toString()),
      ...stated.rowsOfPackagesList(restored(device), list),
      ...stated.rowsOfPackagesList(deviceFromFiles({ 'packages.list': list }).device, list),
    ];
    expect(differences(rows)).toEqual([]);
    expect([countOf(rows, 'app id'), countOf(rows, 'dataDir')]).toEqual([inXml, 2 * inList]);
  });

  describe.each([
    ['sailfish-10', 29],
    ['atv-14', 34],
  ])('in a part of %s', (name, apiLevel) => {
    const dump = () => serviceIn(sample(`${name}/bugreport-cut.txt`), 'package');

    it('the list of packages alone has the release, and one warning for the lost gids', () => {
      const [packages] = /^Packages:\n[^]*?(?=^\S)/m.exec(dump());
      const users = serviceIn(sample(`${name}/bugreport-cut.txt`), 'user');
      const { device, warnings } = deviceFromAdb({ packages, users });
      expect([device.apiLevel, warnings]).toEqual([apiLevel, [expect.stringMatching(/Shared users:.*gids.*whole/)]]);
    });

    it('every package that a query gives installs on a fake device, with its folder', () => {
      const phone = deviceFromAdb({ packages: dump() }).device;
      const fake = new Device({ apiLevel });
      const apps = phone.packages.list().filter(({ packageName }) => packageName !== 'android');
      for (const app of apps) fake.install(app);
      const foldersOn = (device) => apps.map(({ packageName }) => device.dataOwnership(packageName).dataDir);
      expect(foldersOn(fake)).toEqual(foldersOn(phone));
      expect(fake.dataOwnership('com.android.providers.settings').dataDir).toContain('/data/user_de/0/');
    });
  });
});

const REPORTS = process.env.ANDROID_IDENTITY_REPORTS;
const zips = REPORTS === undefined ? [] : readdirSync(REPORTS).filter((name) => name.endsWith('.zip'));

it.each(zips)('a device gives what the report %s states', (name) => {
  const zip = new Zip(readFileSync(join(REPORTS, name)));
  const [largest] = zip.entries.toSorted((a, b) => b.size - a.size);
  expect(differences(rowsOfReport(zip.read(largest, largest.size)))).toEqual([]);
});
