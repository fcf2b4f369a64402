// The order of the search, for a folder and for a zip of it.
import { symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findDevice } from '../../../../src/files/load/search/find-device.js';
import { ZipCollection } from '../../../../src/files/load/search/zip-collection.js';
import { deviceFromBugreport, deviceFromFiles, loadDevice } from '../../../../src/files/index.js';
import { pulledTo } from '../../../support/doc-files.js';
import { bugreport, packageDump } from '../../../support/dumps.js';
import { folderOf } from '../../../support/folders.js';
import { systemFiles } from '../../../support/system-files.js';
import { zip } from '../../../support/zip.js';

const REPORT = bugreport(34);
const OLDER = bugreport(30);
const ZIPPED = zip({ 'main_entry.txt': 'bugreport-x.txt', 'bugreport-x.txt': REPORT });
const SYSTEM = pulledTo('system', systemFiles());
const WITH_CRLF = REPORT.toString().replaceAll('\n', '\r\n');
const bareDump = (level) => `\nDUMP OF SERVICE package:\n${packageDump(level)}`;

const loadFolder = (files) => loadDevice(folderOf(files));
const loadZip = (files) => loadDevice(join(folderOf({ 'all.zip': zip(files) }), 'all.zip'));

describe.each([
  ['a folder', loadFolder],
  ['a zip', loadZip],
])('%s', (_, load) => {
  it.each([
    ['a backup', { 'bugreport.txt': REPORT, 'bugreport.txt.bak': OLDER }],
    ['a copy', { 'bugreport.txt': REPORT, 'Copy of bugreport.txt': OLDER }],
    ['an older report', { 'bugreport.txt': REPORT, 'old/before.txt': OLDER }],
    ['a tar of it', { 'bugreport.txt': REPORT, 'bugreport.tar': Buffer.concat([Buffer.alloc(512), REPORT]) }],
    ['an HTML view', { 'bugreport.txt': REPORT, 'bugreport.html': `<pre>\n${REPORT}</pre>` }],
    ['its zip, and has CRLF', { 'bugreport.txt': WITH_CRLF, 'bugreport.zip': ZIPPED }],
    ["Samsung's other zip", { 'dumpState_X.log': REPORT, 'dumpstate_app_error.zip': zip({ 'a.txt': OLDER }) }],
    ['an identical zip', { 'bugreport.zip': ZIPPED, 'bugreport (1).zip': ZIPPED }],
    ['an identical text', { 'bugreport.txt': REPORT, 'old/bugreport.txt': REPORT }],
    ['an identical text, with no usual names', { 'a.txt': REPORT, 'b.txt': REPORT, c: REPORT }],
    ['a backup, as the only .txt', { 'report.txt': REPORT, 'report.txt.bak': OLDER }],
    ['an older report, as the only .zip', { 'report.zip': ZIPPED, 'old.log': OLDER }],
    ['a bare dumpsys that is the only .txt', { 'report.log': REPORT, 'dump.txt': bareDump(30) }],
  ])('gives the report that lies beside %s', async (_, files) => {
    expect(await load(files)).toEqual(deviceFromBugreport(REPORT));
  });

  it.each([
    ['report.txt', { 'report.txt': REPORT }],
    ['a text with no extension', { 'logs/out': REPORT }],
    ['a bare dumpsys', { 'dumpsys.txt': bareDump(30) }],
    ["a report's zip", { 'bugreport.zip': ZIPPED }],
    ['notes that are named as a report', { 'bugreport-notes.txt': 'notes' }],
    ["a stray user's file nearer the top", { 'users/0.xml': '<user id="0"/>' }],
  ])('gives the system files that lie beside %s', async (_, files) => {
    expect(await load({ ...SYSTEM, ...files })).toEqual(deviceFromFiles(systemFiles()));
  });

  it('finds system files that only an SSAID table names packages in, four levels down', async () => {
    const files = { 'users/0/settings_ssaid.xml': systemFiles()['users/0/settings_ssaid.xml'] };
    const stray = { 'a/users/0.xml': '<user id="0"/>', 'report.txt': REPORT };
    expect(await load({ ...pulledTo('case/phone/data/system', files), ...stray })).toEqual(deviceFromFiles(files));
  });

  it('gives the report, with a warning, if the system files beside it are damaged', async () => {
    const { device, warnings } = await load({ ...SYSTEM, 'system/packages.xml': '<packages>', 'report.txt': REPORT });
    expect(device).toEqual(deviceFromBugreport(REPORT).device);
    expect(warnings).toEqual([expect.stringMatching(/system files are left out \(packages.xml.*bug report beside/)]);
  });

  it.each([
    [{ 'bugreport-a.txt': REPORT, 'bugreport-b.txt': OLDER }],
    [{ 'a.txt': REPORT, 'b.txt': OLDER }],
    [{ 'a.zip': ZIPPED, 'b.zip': zip({ 'a.txt': OLDER }) }],
  ])('is refused with two different reports in one step: case %#', async (files) => {
    await expect(load(files)).rejects.toThrow(/expected one bug report, and found both/);
  });
});

it.each([
  ['its usual name', { 'bugreport.txt': REPORT }],
  ['main_entry.txt', { 'main_entry.txt': 'a.txt', 'a.txt': REPORT }],
])('takes a zip that has a report under %s for that report, and its folder for the system files', async (_, files) => {
  expect(await loadZip({ ...SYSTEM, ...files })).toEqual(deviceFromBugreport(REPORT));
  expect(await loadFolder({ ...SYSTEM, ...files })).toEqual(deviceFromFiles(systemFiles()));
});

it.skipIf(process.platform === 'win32').each(['latest.txt', 'bugreport-latest.txt'])(
  'counts the link %s and its report once',
  async (name) => {
    const folder = folderOf({ 'bugreport.txt': REPORT });
    symlinkSync('bugreport.txt', join(folder, name));
    expect(await loadDevice(folder)).toEqual(deviceFromBugreport(REPORT));
  },
);

it.skipIf(process.platform === 'win32').each([
  ['report.txt', ['a.log', 'b.log']],
  ['report.log', ['a.txt', 'b.txt']],
])('loads %s beside two logs of 600 MB', async (name, logs) => {
  const folder = folderOf({ [name]: REPORT, [logs[0]]: 'log\n', [logs[1]]: 'log\n' });
  // The files are sparse, and take no room.
  for (const log of logs) truncateSync(join(folder, log), 600e6);
  expect(await loadDevice(folder)).toEqual(deviceFromBugreport(REPORT));
});

it.each(['bugreport.txt', 'report.txt', 'report.log', 'out'])('reads no other file whole beside %s', (name) => {
  const large = Buffer.alloc(1e6, 'x');
  const apk = zip({ 'classes.dex': large }, { stored: true });
  const bytes = zip({ 'a.apk': apk, 'b.apk': apk, 'logcat.txt': large, [name]: REPORT }, { stored: true });
  let bytesRead = 0;
  function subarray(start, end) {
    bytesRead += end - start;
    return bytes.subarray(start, end);
  }

  expect(findDevice(new ZipCollection({ length: bytes.length, subarray }), {}).apiLevel).toBe(34);
  expect(bytesRead).toBeLessThan(large.length / 2);
});
