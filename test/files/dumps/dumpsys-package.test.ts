import { describe, expect, it } from 'vitest';
import { FormatError, deviceFromAdb, parseDumpsysPackage } from '../../../src/files/index.js';
import { thrown } from '../../support/device.js';
import { TIMEOUT, USER_DUMP, before, packageDump, packageRecord } from '../../support/dumps.js';
import { swept, upTo } from '../../support/random.js';
import { NEWEST } from '../../support/vectors.js';

const MAIL = 'org.demo.mail';
const KEPT = 'org.demo.kept';
const UPDATED = 'org.demo.updated';

describe('dumpsys package', () => {
  it.each([19, 21, 22, 23, 30, 31, 33, 34, 35, 36, NEWEST])('reads the layout of API %i', (level) => {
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
