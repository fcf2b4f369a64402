import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  FormatError,
  deviceFromAdb,
  deviceFromBugreport,
  deviceFromFiles,
  listAndroidIds,
  loadDevice,
  parseDumpsysPackage,
} from '../../src/files/index.js';
import { names, outcome, restored, thrown } from '../support/device.js';
import { USER_DUMP, bugreport, packageDump, packageRecord } from '../support/dumps.js';
import { systemFiles } from '../support/system-files.js';
import { vector } from '../support/vectors.js';
import { zip } from '../support/zip.js';

const [MAIL, KEPT, UPDATED] = ['mail', 'kept', 'updated'].map((name) => `org.demo.${name}`);
const TIMEOUT = "\n*** SERVICE 'package' DUMP TIMEOUT (10000ms) EXPIRED ***\n\n";
const upTo = (text, end) => text.slice(0, text.indexOf(end));

describe('dumpsys package', () => {
  it.each([19, 21, 22, 23, 33, 34, 35])('reads the layout of API %i', (level) => {
    const users = (first, second) => [
      { userId: 0, installed: first },
      { userId: 150, installed: second },
    ];
    const common = { targetSdk: level - 1, system: false, gids: [] };
    expect(parseDumpsysPackage(packageDump(level))).toStrictEqual({
      ...(level >= 21 && { apiLevel: level }),
      sharedUsers: [{ name: 'android.uid.system', appId: 1000 }],
      packages: [
        {
          ...common,
          packageName: 'android',
          appId: 1000,
          sharedUserId: 'android.uid.system',
          system: true,
          gids: [1010],
          users: users(true, true),
        },
        { ...common, packageName: MAIL, appId: 10211, gids: [3003, 1007], users: users(true, false) },
        { ...common, packageName: KEPT, appId: 10000, users: users(level < 35, false), dataOnly: true },
        { ...common, packageName: UPDATED, appId: 10001, system: true, users: users(true, true) },
      ],
    });
  });

  it.each([
    ['the indent of pm dump', (text) => `DUMP OF SERVICE package:\n${text.replace(/^/gm, '  ')}`],
    ['a version name of two lines', (text) => text.replaceAll('versionName=1.0', 'versionName=1.0\nbuilt on:')],
    ["a vendor's line", (text) => text.replace('  Package [org.demo.kept', 'mVendorState=3\n$&')],
    ['a time-out after the lists', (text) => text + TIMEOUT],
  ])('is the same with %s', (_, change) => {
    expect(parseDumpsysPackage(change(packageDump(34)))).toEqual(parseDumpsysPackage(packageDump(34)));
  });

  it("reads a renamed package, a library, and Android 2's flags", () => {
    const old =
      'Packages:\n  Package [a.new] (1):\n    compat name=a.old\n    userId=10001 gids=null\n    sharedUser=null\n    pkgFlags=0x1 installStatus=1 enabled=0';
    expect(parseDumpsysPackage(old).packages).toEqual([
      { packageName: 'a.old', appId: 10001, system: true, gids: [], users: [] },
    ]);
    const packages = packageDump(35, packageRecord(35, { name: 'com.sdk_1', appId: -1 }));
    expect(parseDumpsysPackage(packages).packages[4].appId).toBe(-1);
    expect(deviceFromAdb({ packages, users: USER_DUMP }).warnings).toEqual([]);
  });

  it('is never a shorter list, wherever a whole dump is cut', () => {
    const dump = packageDump(34);
    for (let end = 0; end < dump.indexOf('appId=1000\n    User 0: \n'); end++) {
      for (const tail of ['', TIMEOUT])
        expect(() => parseDumpsysPackage(dump.slice(0, end) + tail)).toThrow(FormatError);
    }
  });

  it("notices a cut in one package's dump, and quotes a failure", () => {
    const one = `Packages:\n${packageRecord(34, { name: MAIL, appId: 10211 })}`;
    for (const end of ['11\n', 'User 0', 'installed='])
      expect(() => parseDumpsysPackage(upTo(one, end))).toThrow('cut short');
    expect(() => parseDumpsysPackage('Unable to find package: a.b')).toThrow('Unable to find package: a.b');
  });
});

describe('deviceFromAdb', () => {
  it.each([34, 35])('builds a working device from the dumps of API %i', (level) => {
    const loaded = deviceFromAdb({ packages: packageDump(level), users: USER_DUMP });
    const device = restored(loaded.device);
    expect([loaded.warnings, device.apiLevel, names(device, { userId: 150 })]).toEqual([
      [],
      level,
      ['android', UPDATED],
    ]);
    expect(device.users.get(150)).toMatchObject({ type: 'private', parentId: 0, serialNumber: 12 });
    expect([15010001, 10000, 15010000].map((uid) => device.describeUid(uid).packageNames)).toEqual([
      [UPDATED],
      [KEPT],
      [],
    ]);
    expect([device.startProcess(MAIL).gids[0], device.packages.get(MAIL).targetSdk]).toEqual([3003, level - 1]);
    expect([KEPT, 'org.demo.next'].map((packageName) => device.install({ packageName }).appId)).toEqual([10000, 10002]);
    expect(outcome(device, () => device.uninstall(UPDATED))).toBe('ok');
    expect([{ type: 'clone' }, {}, {}].map((options) => outcome(device, () => device.createUser(options)))).toEqual([
      'USER_OPERATION_ERROR_UNKNOWN',
      'ok',
      'USER_OPERATION_ERROR_MAX_USERS',
    ]);
    expect(thrown(() => device.androidId(MAIL))).toMatchObject({
      code: 'MISSING_DATA',
      message: expect.stringMatching(/dumpsys.*root.*seed/),
    });
  });

  it('takes one list for each user, or one for all', () => {
    const users =
      'Users:\n\tUserInfo{0:Owner:c13} running\n\tUserInfo{95:Dual:20001010}\n\tUserInfo{150:Safe:10021030}\n\tUserInfo{999:X:1030}';
    const each = [
      'package:android uid:1000\npackage:/system/app/A.apk=a.b uid:10001\npackage:c.d uid:10001\npackage:an.apex uid:-1',
      'package:a.b uid:9510001',
      '',
      'package:e.f uid:15010002',
    ];
    const all =
      'package:android uid:1000\npackage:/system/app/A.apk=a.b uid:10001,9510001\npackage:c.d uid:10001\npackage:e.f uid:15010002';
    const { device, warnings } = deviceFromAdb({ packages: each, users }, { apiLevel: 33 });
    expect(device).toEqual(deviceFromAdb({ packages: all, users }, { apiLevel: 33 }).device);
    expect([0, 95, 150].map((userId) => names(device, { userId }))).toEqual([
      ['android', 'a.b', 'c.d'],
      ['a.b'],
      ['e.f'],
    ]);
    expect(device.packages.list().map(({ system }) => system)).toEqual([true, true, false, false]);
    expect(device.users.list().map(({ type, parentId }) => [type, parentId])).toEqual([
      ['system', undefined],
      ['other', 0],
      ['managed', 0],
      ['managed', 0],
    ]);
    expect(warnings).toEqual(
      [/user 95 .*type/, /serial numbers/, /every package counts as installed for user 999/].map((pattern) =>
        expect.stringMatching(pattern),
      ),
    );
  });

  it('says what it has to assume', () => {
    const packages = [`Packages:\n${packageRecord(30, { name: MAIL, appId: 10211 })}`, `package:${MAIL} uid:10212`];
    const { device, warnings } = deviceFromAdb({ packages }, { seed: 'a' });
    expect(warnings).toEqual(
      [/33 is a guess/, /10212 in one place/, /only some packages/, /user 0 .*defaults/, /user 150 .*defaults/].map(
        (pattern) => expect.stringMatching(pattern),
      ),
    );
    expect([device.androidId(MAIL).length, listAndroidIds(device)[0].source]).toEqual([16, 'unknown']);
  });

  it.each([
    [{ packages: 'package:a.b' }, /^packages, line 1: .*-U/],
    [{ packages: ['package:a.b uid:1', 'adb: no devices/emulators found'] }, /^packages\[1\].*no devices/],
    [{ packages: '' }, /no package/],
    [{ packages: USER_DUMP }, /dumpsys package/],
    [{ packages: packageDump(34), users: packageDump(34) }, /^users, line 1/],
    [{ users: USER_DUMP }, /packages: expected a string/],
  ])('refuses the wrong output: case %#', (outputs, cause) => {
    expect(() => deviceFromAdb(outputs)).toThrow(cause);
  });
});

describe('deviceFromBugreport', () => {
  const REPORT = bugreport(34);
  const text = REPORT.toString();
  const healthy = deviceFromBugreport(REPORT);

  it.each([19, 23, 34])('has the release, packages, users, limit and legacy ids of API %i', (level) => {
    const { device, warnings } = deviceFromBugreport(bugreport(level));
    expect([warnings, device.apiLevel, names(device)]).toEqual([[], level, ['android', MAIL, UPDATED]]);
    expect([0, 150].map((userId) => device.androidId('android', { userId }))).toEqual(['123456789abcdef', 'a']);
    expect([1, 2].map(() => outcome(device, () => device.createUser()))).toEqual([
      'ok',
      'USER_OPERATION_ERROR_MAX_USERS',
    ]);
    expect(listAndroidIds(device)[1].source).toBe(level < 26 ? 'legacy' : 'unknown');
  });

  it('falls back on the property for the limit, lets an option win, and words what is missing for a report', () => {
    const report = bugreport(34, { users: upTo(USER_DUMP, '  Max users') });
    const codes = [{}, { maxUsers: 9 }]
      .map((options) => deviceFromBugreport(report, options).device)
      .map((device) => outcome(device, () => device.createUser()));
    expect(codes).toEqual(['USER_OPERATION_ERROR_MAX_USERS', 'ok']);
    expect(() => healthy.device.androidId(MAIL)).toThrow(/MISSING_DATA.*bug report/);
  });

  it.each([
    ['a string', text],
    ['doubled CR under a prompt', `C:\\>adb bugreport\n${text}`.replaceAll('\n', '\r\r\n')],
    ['CR alone', text.replaceAll('\n', '\r')],
    ['UTF-16LE', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
    ['a zip', zip({ 'version.txt': '2.0', 'dumpstate_board.txt': '', 'a.txt': REPORT, 'main_entry.txt': 'a.txt' })],
    [
      'a zip by name',
      zip({ 'dumpstate_log.txt': '', 'x/bugreport-a.txt': REPORT, '__MACOSX/x/bugreport-a.txt': '' }, { wide: true }),
    ],
    ['a zip of one text', zip({ 'report.txt': REPORT })],
  ])('is the same as %s', (_, input) => {
    expect(deviceFromBugreport(input)).toEqual(healthy);
  });

  it('warns of a name that an editor saved in a code page', () => {
    expect(deviceFromBugreport(Buffer.from(text, 'latin1')).warnings).toEqual([
      'the entry of user 150 in dumpsys user has a name that is not UTF-8, so parts of it are lost',
    ]);
  });

  it('is an error or a warning wherever it is cut', () => {
    const silent = [];
    for (let end = 0; end < text.indexOf('--------- 0.1s was the duration of dumpsys user'); end++) {
      try {
        const { device, warnings } = deviceFromBugreport(text.slice(0, end));
        if (
          warnings.length === 0 ||
          names(device).length < 3 ||
          !['123456789abcdef', undefined].includes(device.settings.legacyAndroidId(0))
        )
          silent.push(end);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
      }
    }
    expect(silent).toEqual([]);
  });

  it('is an error or a warning where a section timed out', () => {
    const load = (sections) => deviceFromBugreport(bugreport(34, sections));
    expect(() => load({ packages: upTo(packageDump(34), '  Package [org.demo.kept') + TIMEOUT })).toThrow(
      /SERVICE package.*timed out/,
    );
    expect(load({ packages: packageDump(34) + TIMEOUT }).warnings).toEqual([expect.stringContaining('timed out')]);
    const { device, warnings } = load({ users: upTo(USER_DUMP, '  UserInfo{150') + TIMEOUT });
    expect([warnings[0], device.users.list().length]).toEqual([expect.stringMatching(/SERVICE user.*timed out/), 2]);
  });

  it.each(
    [
      [zip({ 'bugreport.txt': REPORT }).subarray(0, 500), /cut short/],
      [zip({ 'bugreport.txt': REPORT }, { claim: { flags: 1 } }), /encrypted/],
      [zip({ 'bugreport.txt': REPORT }, { claim: { size: 2 ** 30 + 1 } }), /limit of 1 GiB/],
      [new Uint8Array(2 ** 30 + 1), /limit of 1 GiB/],
      [zip({ 'bugreport-a.txt': REPORT, 'bugreport-b.txt': REPORT }), /found both/],
      [zip({ 'inner.zip': '' }), /pass "inner.zip"/],
      [zip({ 'bugreport.txt': REPORT }).toString(), /read as text/],
      [gzipSync(REPORT), /gzip.*unpack/],
      [vector('apk/v1.apk'), /parseApk/],
      ['bugreport.zip', /loadDevice/],
    ].map(([input, cause]) => ({ input, cause })),
  )('refuses with $cause', ({ input, cause }) => {
    expect(thrown(() => deviceFromBugreport(input))).toMatchObject({
      name: 'FormatError',
      message: expect.stringMatching(cause),
    });
  });
});

describe('loadDevice of a file', () => {
  function load(content, options) {
    const folder = mkdtempSync(join(tmpdir(), 'android-identity-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'file'), content);
    return loadDevice(join(folder, 'file'), options);
  }
  const under = (prefix) => Object.entries(systemFiles()).map(([path, bytes]) => [prefix + path, bytes]);

  it('reads a bug report as text or zip', async () => {
    for (const content of [bugreport(34), zip({ 'bugreport.txt': bugreport(34) })]) {
      expect(await load(content)).toEqual(deviceFromBugreport(bugreport(34)));
    }
  });

  it.each(['', 'pulled/data/system/', 'pulled\\'])('reads a zip of a folder under %j', async (prefix) => {
    const others = [
      [`${prefix}users/`, ''],
      [`${prefix}uiderrors.txt`, 'x'],
      [`${prefix}install/old/packages.xml`, 'x'],
    ];
    expect(await load(zip([...others, ...under(prefix)]))).toEqual(deviceFromFiles(systemFiles()));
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
