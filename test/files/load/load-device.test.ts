import { execFileSync } from 'node:child_process';
import { chmodSync, createWriteStream, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { deviceFromBugreport, deviceFromFiles, loadDevice } from '../../../src/files/index.js';
import { bugreport, packageDump } from '../../support/dumps.js';
import { folderOf } from '../../support/folders.js';
import { SSAID, systemFiles, writeFiles } from '../../support/system-files.js';
import { toAbx } from '../../support/xml.js';
import { zip } from '../../support/zip.js';

const MAIL = 'org.demo.mail';

describe('loadDevice of a file', () => {
  function load(content, options) {
    const folder = folderOf({ file: content });
    return loadDevice(join(folder, 'file'), options);
  }
  const under = (prefix) => Object.entries(systemFiles()).map(([path, bytes]) => [prefix + path, bytes]);

  it('reads a bug report as text or zip', async () => {
    for (const content of [
      bugreport(34),
      zip({ 'bugreport.txt': bugreport(34) }),
      zip({ 'a.zip': zip({ 'a.txt': bugreport(34) }) }),
    ]) {
      expect(await load(content)).toEqual(deviceFromBugreport(bugreport(34)));
    }
  });

  it.each(['', 'pulled/data/system/', 'pulled\\'])('reads a zip of a folder under %j', async (prefix) => {
    const others = [
      [`${prefix}users/`, ''],
      [`${prefix}uiderrors.txt`, 'x'],
      ['bugreport.zip', zip({ 'bugreport.txt': bugreport(29) })],
      [`${prefix}install/old/packages.xml`, 'x'],
    ];
    expect(await load(zip([...others, ...under(prefix)]))).toEqual(deviceFromFiles(systemFiles()));
  });

  it.skipIf(process.platform === 'win32').each([
    ['a zip', zip({ 'bugreport.txt': bugreport(34) })],
    ['a text that is larger than the pipe', bugreport(34, { log: 'a line of the log\n'.repeat(300_000) })],
  ])('reads %s from a pipe', async (_, content) => {
    const pipe = join(folderOf({}), 'pipe');
    execFileSync('mkfifo', [pipe]);
    createWriteStream(pipe).end(content);
    expect(await loadDevice(pipe)).toEqual(deviceFromBugreport(bugreport(34)));
  });

  it('skips a damaged file in a zip if told to', async () => {
    const bytes = zip({ ...systemFiles(), 'packages.list': '' });
    await expect(load(bytes)).rejects.toThrow(/^packages\.list.*skipDamaged/);
    expect((await load(bytes, { skipDamaged: true })).device.packages.list()).toHaveLength(4);
  });

  it.each([
    [Buffer.concat([Buffer.alloc(257, 'a'), Buffer.from('ustar')]), /tar archive; unpack/],
    [systemFiles()['packages.xml'], /pass the folder/],
    [zip([...under('a/'), ...under('b/')]), /found both/],
    [zip({ 'a.png': '' }), /found none/],
  ])('says what to do with another file: case %#', async (content, advice) => {
    await expect(load(content)).rejects.toThrow(advice);
  });
});

describe('loadDevice of a folder with a bug report', () => {
  const REPORT = bugreport(34);
  const ZIPPED = zip({ 'bugreport-x.txt': REPORT });

  const load = (files) => loadDevice(folderOf(files));
  const APPLE_DOUBLE = Buffer.from('\0\x05\x16\x07\0\x02\0\0Mac OS X        ');
  const STRAY = { 'FS/data/system/users/0.xml': '<user id="0" serialNumber="0" flags="19"/>' };

  it.each([
    ['its zip among other files', { 'bugreport.zip': ZIPPED, 'backup.zip': zip({ a: '' }), 'a.txt': '', 'b.txt': '' }],
    ['the only zip, beside the only text', { 'case/phone/report.zip': ZIPPED, 'notes.txt': 'notes' }],
    ['it unpacked', { 'main_entry.txt': 'a.txt', 'a.txt': REPORT, 'version.txt': '2.0' }],
    ['it beside a stray system file', { 'main_entry.txt': 'a.txt', 'a.txt': REPORT, ...STRAY }],
    ['its text by name', { 'logs/dumpstate.txt': REPORT, 'logs/dumpstate_board.txt': '' }],
    ["its zip beside macOS's metadata", { 'report.zip': ZIPPED, '._report.zip': APPLE_DOUBLE }],
    ["its text beside macOS's metadata", { 'bugreport.txt': REPORT, '._bugreport.txt': APPLE_DOUBLE }],
    ['its zip in upper case', { 'BUGREPORT.ZIP': ZIPPED }],
    ['its zip under any name', { 'download (1)': ZIPPED, 'photos.zip': zip({ 'a.png': '' }) }],
    ['its text beside notes', { 'report.txt': REPORT, 'notes.txt': 'notes' }],
    ['its text in UTF-16 under any name', { 'out.dat': Buffer.from(`\uFEFF${REPORT}`, 'utf16le'), 'a.txt': '' }],
    ['notes that quote its heading', { 'report.txt': REPORT, 'bugreport-notes.txt': '== dumpstate: 2026\n' }],
    ["its text beside dumpstate's log", { 'bugreport-x.txt': REPORT, 'bugreport-x-dumpstate_log-123.txt': 'log' }],
    ['its zip and the unpacked copy', { 'x.zip': ZIPPED, 'x/bugreport-x.txt': REPORT }],
    ['its zip beside a download that broke off', { 'bugreport.zip.part': ZIPPED.subarray(0, 500), 'x.zip': ZIPPED }],
    ['its zip beside a stray system file', { 'x.zip': ZIPPED, ...STRAY }],
    ['its text beside a bare dumpsys', { 'a.txt': `\nDUMP OF SERVICE package:\n${packageDump(30)}`, 'b.txt': REPORT }],
  ])('loads one that has %s, as the zip of that folder loads', async (_, files) => {
    const expected = deviceFromBugreport(REPORT);
    expect([await load(files), deviceFromBugreport(zip(files))]).toEqual([expected, expected]);
  });

  it('passes over a link to nowhere', async () => {
    const folder = folderOf({ 'bugreport.zip': ZIPPED });
    symlinkSync('gone', join(folder, 'notes.txt'));
    expect(await loadDevice(folder)).toEqual(deviceFromBugreport(REPORT));
  });

  it('takes even a stray system file where there is no report', async () => {
    expect((await load(STRAY)).warnings.join()).toContain('packages.xml is missing');
  });

  it('takes the system files over a report beside them', async () => {
    expect(await load({ ...systemFiles(), 'bugreport.zip': ZIPPED })).toEqual(deviceFromFiles(systemFiles()));
  });

  it.each([
    [{ 'bugreport-a.zip': ZIPPED, 'bugreport-b.zip': zip({ 'a.txt': bugreport(30) }) }, /found both/],
    [{ 'a.txt': REPORT, 'b.txt': '', c: bugreport(30) }, /found both "a.txt" and "c"; pass the one/],
    [{ 'notes.txt': 'notes', 'photos.zip': zip({ 'a.png': '' }) }, /folder or a bug report.*found none/],
    [{ 'bugreport.zip': ZIPPED.subarray(0, 500) }, /^bugreport.zip.*cut short/],
  ])('says what is wrong: case %#', async (files, cause) => {
    await expect(load(files)).rejects.toThrow(cause);
  });
});

describe('loadDevice of a folder with something that cannot be entered', () => {
  const notUtf8 = (folder) => Buffer.concat([Buffer.from(join(folder, 'caf')), Buffer.of(0xe9)]);
  const isLinux = process.platform === 'linux';

  function closeFolder(folder) {
    const closed = join(folder, 'lost+found');
    mkdirSync(closed, { mode: 0 });
    onTestFinished(() => chmodSync(closed, 0o700));
  }

  describe.each([
    ['a link to itself', 'ELOOP', isLinux, (folder) => symlinkSync('loop', join(folder, 'loop'))],
    ['a link to itself named system', 'ELOOP', isLinux, (folder) => symlinkSync('system', join(folder, 'system'))],
    ['a folder whose name is not UTF-8', 'ENOENT', isLinux, (folder) => mkdirSync(notUtf8(folder))],
    ['a file whose name is not UTF-8', 'ENOENT', isLinux, (folder) => writeFileSync(notUtf8(folder), 'a')],
    // Root can enter any folder.
    ["a folder that is root's alone", 'EACCES', isLinux && process.getuid() !== 0, closeFolder],
  ])('%s', (_, code, canBeMade, addObstacle) => {
    function load(files) {
      const folder = folderOf(files);
      addObstacle(folder);
      return loadDevice(folder);
    }

    it.runIf(canBeMade)('does not hide a report or the system files', async () => {
      const pulled = Object.entries(systemFiles()).map(([path, bytes]) => [`phone/pull/${path}`, bytes]);
      expect(await load({ 'case/report.txt': bugreport(34) })).toEqual(deviceFromBugreport(bugreport(34)));
      expect(await load(Object.fromEntries(pulled))).toEqual(deviceFromFiles(systemFiles()));
    });

    it.runIf(canBeMade)('is named if nothing is found', async () => {
      await expect(load({})).rejects.toThrow(new RegExp(`found none.*could not enter.*${code}.*make that readable`));
    });
  });

  it.runIf(isLinux)('is an error among the system files themselves', async () => {
    const folder = folderOf({ 'packages.xml': systemFiles()['packages.xml'] });
    symlinkSync('packages.list', join(folder, 'packages.list'));
    await expect(loadDevice(folder)).rejects.toThrow('ELOOP');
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

it("finds data/system below a stray user's file", async () => {
  const pulled = Object.entries(systemFiles()).map(([path, bytes]) => [`data/system/${path}`, bytes]);
  const { device } = await loadDevice(folderOf({ 'users/0.xml': '<user id="0"/>', ...Object.fromEntries(pulled) }));
  expect(device.androidId(MAIL)).toBe(SSAID);
});

it('searches on where main_entry.txt names a file with nothing in it', async () => {
  const folder = folderOf({ 'main_entry.txt': 'lost.txt', 'lost.txt': '', 'report.txt': bugreport(34) });
  expect((await loadDevice(folder)).device.apiLevel).toBe(34);
});
