import { describe, expect, it } from 'vitest';
import { deviceFromAdb, listAndroidIds, parseDumpsysPackage, parsePmListPackages } from '../../../src/files/index.js';
import { names, outcome, restored, thrown } from '../../support/device.js';
import { USER_DUMP, before, packageDump, packageRecord } from '../../support/dumps.js';

const MAIL = 'org.demo.mail';
const KEPT = 'org.demo.kept';
const UPDATED = 'org.demo.updated';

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
