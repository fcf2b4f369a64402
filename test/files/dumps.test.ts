import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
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
  parsePmListPackages,
  parsePmListUsers,
} from '../../src/files/index.js';
import { names, outcome, restored, thrown } from '../support/device.js';
import { USER_DUMP, bugreport, packageDump, packageRecord, userDump } from '../support/dumps.js';
import { swept, upTo } from '../support/random.js';
import { systemFiles, writeFiles } from '../support/system-files.js';
import { vector } from '../support/vectors.js';
import { zip } from '../support/zip.js';

const [MAIL, KEPT, UPDATED] = ['mail', 'kept', 'updated'].map((name) => `org.demo.${name}`);
const TIMEOUT = "\n*** SERVICE 'package' DUMP TIMEOUT (10000ms) EXPIRED ***\n\n";
const before = (text, end) => text.slice(0, text.indexOf(end));

describe('dumpsys package', () => {
  it.each([19, 21, 22, 23, 30, 31, 33, 34, 35, 36])('reads the layout of API %i', (level) => {
    const users = (first, second) => [
      { userId: 0, installed: first },
      { userId: 150, installed: second },
    ];
    const codeless = { system: false, privileged: false, gids: [] };
    const common = { ...codeless, targetSdk: level - 1 };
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
          privileged: true,
          gids: [1010],
          users: users(true, true),
        },
        { ...common, packageName: MAIL, appId: 10211, gids: [3003, 1007], users: users(true, false) },
        {
          ...(level < 35 ? codeless : common),
          packageName: KEPT,
          appId: 10000,
          users: users(level < 35, false),
          dataOnly: true,
        },
        { ...common, packageName: UPDATED, appId: 10001, system: true, users: users(true, true) },
      ],
    });
  });

  it.each([
    ['the indent of pm dump', (text) => `DUMP OF SERVICE package:\n${text.replace(/^/gm, '  ')}`],
    ['a version name of two lines', (text) => text.replaceAll('versionName=1.0', 'versionName=1.0\nbuilt on:')],
    ["a vendor's line", (text) => text.replace('  Package [org.demo.kept', 'mVendorState=3\n$&')],
    ['an unindented field', (text) => text.replaceAll('    primaryCpuAbi=', 'primaryCpuAbi=')],
    ['no indentation at all', (text) => text.replace(/^ +/gm, '')],
    ["a section's title within a record", (text) => text.replaceAll('    timeStamp=', '    Queries:\n$&')],
    ['both names of the app id', (text) => text.replace(/ +appId=(\d+)\n/g, '$&    userId=$1\n')],
    ['a user id in a later section', (text) => `${text}Vendor sessions:\n  userId=150\n  flags=[ SYSTEM ]\n`],
    ['other services', (text) => `${text}DUMP OF SERVICE activity:\n  Package [a.b] (1):\n    userId=10005\n`],
    ['a byte that is not UTF-8', (text) => Buffer.from(text.replace('built on', 'caf\xe9'), 'latin1')],
    ['a time-out after the lists', (text) => text + TIMEOUT],
  ])('is the same with %s', (_, change) => {
    expect(parseDumpsysPackage(change(packageDump(34)))).toEqual(parseDumpsysPackage(packageDump(34)));
  });

  it("reads a renamed package, a library, and Android 2's flags", () => {
    const old =
      'Packages:\n  Package [a.new] (1):\n    compat name=a.old\n    userId=10001 gids=null\n    sharedUser=null\n    pkgFlags=0x1 installStatus=1 enabled=0';
    expect(parseDumpsysPackage(old).packages).toEqual([
      { packageName: 'a.old', appId: 10001, system: true, privileged: false, gids: [], users: [] },
    ]);
    const packages = packageDump(35, packageRecord(35, { name: 'com.sdk_1', appId: -1 }));
    expect(parseDumpsysPackage(packages).packages[4].appId).toBe(-1);
    expect(deviceFromAdb({ packages, users: USER_DUMP }).warnings).toEqual([]);
  });

  it('is never a shorter list, wherever a whole dump is cut', () => {
    const dump = packageDump(34, '', true);
    for (const end of swept(upTo(dump.lastIndexOf('appId=1000\n') + 'appId=100'.length), 200)) {
      for (const tail of ['', TIMEOUT])
        expect(() => parseDumpsysPackage(dump.slice(0, end) + tail)).toThrow(FormatError);
    }
  });

  it.each([
    ['the first heading', /  Package \[android\].*\n/, '', /no record can take.*appId=1000/],
    ['a later heading', /  Package \[org.demo.mail\].*\n/, '', /no record can take.*appId=10211/],
    ['a heading and its id', /  Package \[org.demo.mail\].*\n.*\n/, '', /no record can take.*User 0/],
    ["a shared user's heading", /  SharedUser .*\n/, '', /no record can take.*appId=1000/],
    ['an app id', '    appId=10211\n', '', /org.demo.mail has no userId or appId/],
    ["a user's state", /    User 150: ceDataInode=0.*\n/, '', /org.demo.mail lacks the state of a user/],
    ['the title of the packages', '\nPackages:', '', /title of a list.*android/],
    ['the title of the hidden ones', /Renamed packages:|Hidden system packages:/g, '', /title of a list.*updated/],
    ['the title of the shared users', 'Shared users:', '', /title of a list.*SharedUser/],
    ['a whole shared user', /  SharedUser .*\n.*\n/, '', /without the shared user android.uid.system/],
    ["a digit of a member's id", 'appId=1000', 'appId=100', /different app ids/],
    ['a byte of a name', '[org.demo.mail]', '[org.d\xe9mo.mail]', /name in ASCII/],
  ])('names the line where it has lost %s', (_, from, to, cause) => {
    const error = thrown(() => parseDumpsysPackage(Buffer.from(packageDump(34).replace(from, to), 'latin1')));
    expect(error).toMatchObject({ name: 'FormatError', message: expect.stringMatching(cause) });
    expect(error.line).toBeGreaterThan(20);
  });

  it("notices a cut in one package's dump, and quotes a failure", () => {
    const one = `Packages:\n${packageRecord(34, { name: MAIL, appId: 10211 })}`;
    for (const end of ['11\n', 'User 0', 'installed=', 'Inode=6'])
      expect(() => parseDumpsysPackage(before(one, end))).toThrow('cut short');
    expect(() => parseDumpsysPackage('Unable to find package: a.b')).toThrow('Unable to find package: a.b');
  });
});

describe('dumpsys user', () => {
  const USERS = [
    { id: 0, name: '', flags: 0x4c13, running: true, type: 'system', serialNumber: 0 },
    { id: 150, name: 'Büro', flags: 0x1010, running: false, type: 'private', parentId: 0, serialNumber: 12 },
  ];

  it.each([30, 31, 33, 34, 35, 36, 37])(
    'reads the layout of API %i, and gives no user the restrictions of others',
    (level) => {
      expect(parsePmListUsers(userDump(level))).toStrictEqual(USERS);
      const { users, userConfig } = deviceFromAdb({
        packages: packageDump(level),
        users: userDump(level),
      }).device.toJSON();
      expect([userConfig.maxUsers, users.map(({ restrictions }) => restrictions)]).toEqual([
        3,
        [['no_add_clone_profile'], []],
      ]);
    },
  );

  it.each([
    'DUMP OF SERVICE user:\nService host process PID: 508\nThreads in use: 0/32\nClient PIDs: 1, 2\n',
    'DUMP OF SERVICE NORMAL user:\nStability: system stability\nClient PIDs are not available for local binders.\n',
    'caf\xe9\n',
  ])('is the same below %j', (start) => {
    expect(parsePmListUsers(Buffer.concat([Buffer.from(start, 'latin1'), Buffer.from(USER_DUMP)]))).toEqual(USERS);
  });

  it.each(['', ' (built-in value: 4)', ' (limit reached)', ' (built-in value: 4) (limit reached)'])(
    'takes the limit from "Max switchable users: 1%s"',
    (rest) => {
      const users = USER_DUMP.replace(/Max users.*/, `Max switchable users: 1${rest}`);
      expect(deviceFromAdb({ packages: packageDump(37), users }).device.users.supportsMultipleUsers()).toBe(false);
    },
  );

  it.each([
    ['the first heading', /  UserInfo\{0.*\n/, /line 4: .*no user can take/],
    ['a later heading', /  UserInfo\{150.*\n/, /no user can take/],
    ['a whole user', /  UserInfo\{150[^]*?\n\n/, /user 150 is named here/],
  ])('is refused where it has lost %s', (_, lost, cause) => {
    expect(() => parsePmListUsers(USER_DUMP.replace(lost, ''))).toThrow(cause);
  });

  it('refuses a name in a code page', () => {
    expect(() => parsePmListUsers(Buffer.from(USER_DUMP, 'latin1'))).toThrow('save it as UTF-8');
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
      [
        /user 95 .*serial numbers.*type.*dumpsys user.*user 150.*user 999/,
        /user 999 .*every package counts.*--user/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it('gives no app to a user whose list is empty, where it is plain whose that is', () => {
    const users = 'Users:\n\tUserInfo{0:a:13}\n\tUserInfo{10:b:10}\n\tUserInfo{11:c:10}';
    const load = (...more) =>
      deviceFromAdb({ packages: ['package:android uid:1000', ...more], users }, { apiLevel: 29 });
    const counts = ({ device }) => [10, 11].map((userId) => names(device, { userId }).length);
    expect([load('', '\r\n'), load('', 'package:android uid:1101000')].map(counts)).toEqual([
      [0, 0],
      [0, 1],
    ]);
    expect(load('').warnings[1]).toMatch(/user 10 .*every package counts.*user 11/);
  });

  it.each(['null', ''])('passes over an APEX, and takes the path %j for kept data', (path) => {
    const packages = `package:/apex/a.apex=com.android.art\npackage:/system/a.apk=android uid:1000\npackage:${path}=org.kept uid:10000`;
    const { device, warnings } = deviceFromAdb({ packages }, { apiLevel: 35 });
    expect([warnings, names(device), device.describeUid(10000).packageNames]).toEqual([[], ['android'], ['org.kept']]);
    expect(parsePmListPackages(packages)[2]).toStrictEqual({ packageName: 'org.kept', uids: [10000] });
  });

  it('warns once that `users` was left out, and not for user 0 alone', () => {
    const warningsOf = (uids) => deviceFromAdb({ packages: `package:android uid:${uids}` }, { apiLevel: 35 }).warnings;
    expect(warningsOf('1000')).toEqual([]);
    expect(warningsOf('1000,1001000,1101000')).toEqual([expect.stringMatching(/user 10 .*`dumpsys user`.*user 11/)]);
  });

  it("warns of a package that has lost a user's state", () => {
    const packages = packageDump(34).replace(/    User 150: ceDataInode=0.*\n/g, '');
    expect(deviceFromAdb({ packages, users: USER_DUMP }).warnings).toEqual([
      expect.stringMatching(/org.demo.mail lacks the state of a user.*org.demo.kept/),
    ]);
  });

  it.each([19, 25, 29, 36])(
    'takes the release %i from the target of android, where nothing else states it',
    (level) => {
      const packages = `Packages:\n${packageRecord(level, { name: 'android', appId: 1000, targetSdk: level })}`;
      const { device, warnings } = deviceFromAdb({ packages, users: USER_DUMP });
      expect([device.apiLevel, warnings]).toEqual([level, []]);
    },
  );

  it("does not take a preview's target for the release", () => {
    const packages = `Packages:\n${packageRecord(29, { name: 'android', appId: 1000, targetSdk: 10000 })}`;
    expect(deviceFromAdb({ packages, users: USER_DUMP }).warnings).toEqual([expect.stringContaining('33 is a guess')]);
  });

  it('warns of lost gids where shared users have no record, unless another output has it', () => {
    const whole = packageDump(34);
    const list = before(whole.slice(whole.indexOf('\nPackages:')), 'Queries:\n  system');
    const load = (packages) => deviceFromAdb({ packages, users: USER_DUMP }, { apiLevel: 33 });
    expect(load(list).warnings).toEqual([expect.stringMatching(/android.uid.system .*Shared users:.*gids.*whole/)]);
    const { device, warnings } = load([whole, list]);
    expect([device.startProcess('android').gids[0], warnings.join().includes('gids')]).toEqual([1010, false]);
  });

  it.each([
    'Unable to find package: a.b\n',
    '\nDexopt state:\n  Unable to find package: a.b\n\nCompiler stats:\n  Unable to find package: a.b\n',
  ])('says that the app is not installed for %j', (packages) => {
    expect(() => deviceFromAdb({ packages })).toThrow('"a.b" is not installed');
    expect(() => parseDumpsysPackage(packages)).toThrow('"a.b" is not installed');
  });

  it('reads kept data, though up to API 32 its dump ends in "Unable to find package"', () => {
    const record = packageRecord(30, { name: KEPT, appId: 10000, gone: true });
    const packages = `Packages:\n${record}\nCompiler stats:\n  Unable to find package: ${KEPT}\n`;
    expect(deviceFromAdb({ packages }).device.describeUid(10000).packageNames).toEqual([KEPT]);
  });

  it('doubts only the serial number where a list has types and parents', () => {
    const users = `2 users:

0: id=0, name=Owner, type=full.SYSTEM, flags=ADMIN|FULL|INITIALIZED|MAIN|PRIMARY|SYSTEM (running)
1: id=150, name=Safe, type=profile.PRIVATE, flags=INITIALIZED|PROFILE (parentId=0)`;
    const { warnings } = deviceFromAdb({ packages: packageDump(35), users });
    expect(warnings).toEqual([expect.stringMatching(/^(?!.*(type|parent)).*user 150 .*serial number/)]);
  });

  it('holds back the ids of removed users, and follows the switch for the multi-user UI', () => {
    const users = USER_DUMP.replace('[11]', '[10, 150, 11]').replace(
      'switchable users: true',
      'switchable users: false',
    );
    const device = restored(deviceFromAdb({ packages: packageDump(35), users }, { maxUsers: 9 }).device);
    expect([device.createUser().id, device.users.supportsMultipleUsers()]).toEqual([12, false]);
    device.reboot();
    expect(device.createUser().id).toBe(10);
  });

  it.each([
    [22, MAIL, /settings get secure android_id/],
    [23, MAIL, /^(?!.*With root).*bug report.*no root/],
    [25, MAIL, /^(?!.*With root).*bug report.*no root/],
    [34, 'android', /^(?!.*With root).*bug report.*no root/],
    [34, MAIL, /With root/],
  ])('on API %i says where to get the ANDROID_ID of %s', (level, packageName, advice) => {
    expect(() => deviceFromAdb({ packages: packageDump(level) }).device.androidId(packageName)).toThrow(advice);
  });

  it('says what it has to assume', () => {
    const packages = [`Packages:\n${packageRecord(30, { name: MAIL, appId: 10211 })}`, `package:${MAIL} uid:10212`];
    const { device, warnings } = deviceFromAdb({ packages }, { seed: 'a' });
    expect(warnings).toEqual(
      [/33 is a guess/, /10212 of org.demo.mail differs/, /only some packages/, /user 150 .*defaults/].map((pattern) =>
        expect.stringMatching(pattern),
      ),
    );
    expect([device.androidId(MAIL).length, listAndroidIds(device)[0].source]).toEqual([16, 'unknown']);
  });

  it.each([
    [{ packages: 'package:a.b' }, /^packages, line 1: .*-U/],
    [{ packages: ['package:a.b uid:1', 'adb: no devices/emulators found'] }, /^packages\[1\].*no devices/],
    ...['', 'Security exception: ', "Exception occurred while executing 'list':\njava.lang.SecurityException: "].map(
      (start) => [
        { packages: `${start}Permission Denial: null asks to run as user 12 but is calling from uid u0a412` },
        /user 12 is out of.*--user 0/,
      ],
    ),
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
  const ZIPPED = zip({ 'bugreport-x.txt': REPORT });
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
    const report = bugreport(34, { users: before(USER_DUMP, '  Max users') });
    const codes = [{}, { maxUsers: 9 }]
      .map((options) => deviceFromBugreport(report, options).device)
      .map((device) => outcome(device, () => device.createUser()));
    expect(codes).toEqual(['USER_OPERATION_ERROR_MAX_USERS', 'ok']);
    expect(() => healthy.device.androidId(MAIL)).toThrow(/MISSING_DATA.*bug report/);
  });

  it.each([
    ['a string', text],
    ...[1, 9_999, 10_000, 10_001].map((count) => [
      `a log with ${count} lines that are almost a title`,
      bugreport(34, {
        log: `${' ------ SYSTEM PROPERTIES\n'.repeat(count)}------ DUMPSYS (\nDUMP OF SERVICE package:\n`,
      }),
    ]),
    ['doubled CR under a prompt', `C:\\>adb bugreport\n${text}`.replaceAll('\n', '\r\r\n')],
    ['CR alone', text.replaceAll('\n', '\r')],
    ['UTF-16LE', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
    ['a zip', zip({ 'version.txt': '2.0', 'dumpstate_board.txt': '', 'a.txt': REPORT, 'main_entry.txt': 'a.txt' })],
    [
      'a zip by name',
      zip({ 'dumpstate_log.txt': '', 'x/bugreport-a.txt': REPORT, '__MACOSX/x/bugreport-a.txt': '' }, { wide: true }),
    ],
    ['a zip of one text', zip({ 'report.txt': REPORT, 'logs.zip': zip({ 'a.txt': '' }) })],
    ["Samsung's zip", zip({ 'log/dumpState_G991_2026.log': REPORT, 'log/dumpstate_board.txt': '', 'log/a.log': '' })],
    ['a zip within a zip', zip({ 'x.zip': ZIPPED })],
    ['a zip within a zip, beside a text', zip({ 'bugreport-notes.txt': 'notes', 'bugreport-x.zip': ZIPPED })],
    [
      'a zip within a zip, beside logs',
      zip({ 'logs.zip': zip({ 'a.txt': '' }), 'a.txt': '', 'bugreport-x.zip': ZIPPED }),
    ],
  ])('is the same as %s', (_, input) => {
    expect(deviceFromBugreport(input)).toEqual(healthy);
  });

  it('warns of a name that an editor saved in a code page', () => {
    expect(deviceFromBugreport(Buffer.from(text, 'latin1')).warnings).toEqual([
      expect.stringMatching(/user 150 .*a name that is not UTF-8/),
    ]);
  });

  it('is an error or a warning wherever it is cut', () => {
    const silent = [];
    const text = bugreport(34, { packages: packageDump(34, '', true) }).toString();
    for (const end of swept(upTo(text.indexOf('--------- 0.1s was the duration of dumpsys user')), 200)) {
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

  it('gives one warning for a cut that takes two sections, and none where the release has no settings to dump', () => {
    expect(deviceFromBugreport(before(text, 'Historical install')).warnings).toEqual([
      expect.stringMatching(/user is missing or cut short.*new, full report.*settings/),
    ]);
    expect(
      deviceFromBugreport(
        bugreport(22)
          .toString()
          .replace(/DUMP OF SERVICE settings[^]*?---\n/, ''),
      ).warnings,
    ).toEqual([]);
  });

  it.each([
    ['Dumpstate info: id=1 args=/system/bin/dumpstate bugreport_mode=BUGREPORT_TELEPHONY\n', ''],
    ['Dumpstate info: id=1 args=/system/bin/dumpstate extra_options=bugreportwifi\n', ''],
    ['', '== dumpstate: done (id 1)\n'],
  ])('asks for a full report in place of one with %j%j', (heading, end) => {
    const { message } = thrown(() =>
      deviceFromBugreport(`== dumpstate: 2026\n${heading}DUMP OF SERVICE wifi:\n${end}`),
    );
    expect(message).toMatch(/^(?!.*cut short).*telephony or Wi-Fi.*full report/);
  });

  it('is an error or a warning where a section timed out', () => {
    const load = (sections) => deviceFromBugreport(bugreport(34, sections));
    expect(() => load({ packages: before(packageDump(34), '  Package [org.demo.kept') + TIMEOUT })).toThrow(
      /SERVICE package.*timed out/,
    );
    expect(load({ packages: packageDump(34) + TIMEOUT }).warnings).toEqual([expect.stringContaining('timed out')]);
    const { device, warnings } = load({ users: before(USER_DUMP, '  UserInfo{150') + TIMEOUT });
    expect([warnings, device.users.list().length]).toEqual([[expect.stringMatching(/SERVICE user.*timed out/)], 2]);
  });

  it.each(
    [
      [zip({ 'bugreport.txt': REPORT }).subarray(0, 500), /cut short/],
      [zip({ 'bugreport.txt': REPORT }, { claim: { flags: 1 } }), /encrypted/],
      [zip({ 'bugreport.txt': REPORT }, { claim: { crc: 1 } }), /checksum/],
      [zip({ 'bugreport.txt': REPORT }, { stored: true, claim: { method: 12 } }), /method 12/],
      [zip({ 'bugreport.txt': REPORT }, { claim: { size: 2 ** 30 + 1 } }), /limit of 1 GiB/],
      [new Uint8Array(2 ** 30 + 1), /limit of 1 GiB/],
      [zip({ 'bugreport-a.txt': REPORT, 'bugreport-b.txt': REPORT }), /found both/],
      [zip({ 'inner.zip': '' }), /found none; unpack/],
      [zip({ 'bugreport.zip': zip({ 'bugreport.zip': ZIPPED }) }), /found none; unpack/],
      [zip({ 'bugreport.zip': ZIPPED }, { claim: { size: 2 ** 30 + 1 } }), /limit of 1 GiB/],
      [zip({ 'bugreport.zip': zip({ 'a.txt': REPORT }, { claim: { size: 2 ** 30 + 1 } }) }), /^bugreport.zip.*1 GiB/],
      [zip({ 'bugreport.zip': ZIPPED.subarray(0, 500) }), /^bugreport.zip.*cut short/],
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

function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), 'android-identity-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFiles(folder, files);
  return folder;
}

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
  const STRAY = { 'FS/data/system/users/0.xml': '<user id="0" serialNumber="0" flags="19"/>' };

  it.each([
    ['its zip among other files', { 'bugreport.zip': ZIPPED, 'backup.zip': zip({ a: '' }), 'a.txt': '', 'b.txt': '' }],
    ['the only zip, beside the only text', { 'case/phone/report.zip': ZIPPED, 'notes.txt': 'notes' }],
    ['it unpacked', { 'main_entry.txt': 'a.txt', 'a.txt': REPORT, 'version.txt': '2.0' }],
    ['it beside a stray system file', { 'main_entry.txt': 'a.txt', 'a.txt': REPORT, ...STRAY }],
    ['its text by name', { 'logs/dumpstate.txt': REPORT, 'logs/dumpstate_board.txt': '' }],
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
    [{ 'bugreport-a.zip': ZIPPED, 'bugreport-b.zip': ZIPPED }, /found both/],
    [{ 'notes.txt': 'notes', 'photos.zip': zip({ 'a.png': '' }) }, /folder or a bug report.*found none/],
    [{ 'bugreport.zip': ZIPPED.subarray(0, 500) }, /^bugreport.zip.*cut short/],
  ])('says what is wrong: case %#', async (files, cause) => {
    await expect(load(files)).rejects.toThrow(cause);
  });
});
