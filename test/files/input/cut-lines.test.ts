// A dump whose lines were cut or wrapped at a terminal's width must read as the whole dump does, warn, or be refused.
import { describe, expect, it } from 'vitest';
import * as files from '../../../src/files/index.js';
import { USER_DUMP, bugreport, packageDump, serviceIn } from '../../support/dumps.js';
import { swept, upTo } from '../../support/random.js';
import { noSamples, sample } from '../../support/samples.js';
import { cut, wrapped, wrappedAtWords } from '../../support/terminal.js';
import { NEWEST } from '../../support/vectors.js';

const ADVICE = /cut short or wrapped.*redirect the command's output to a file/;
const DAMAGES = [
  ['cut', cut],
  ['wrapped', wrapped],
  ['wrapped at words', wrappedAtWords],
];

const WIDTHS = swept(upTo(241).slice(80), 30);

/** The widths at which the damaged text loads as another device than the whole text, with no further warning. */
function misreadWidths(load, text, damage) {
  const whole = load(text);
  const misread = [];
  for (const width of WIDTHS) {
    try {
      const { device, warnings } = load(damage(text, width));
      const isWarned = warnings.some((warning) => !whole.warnings.includes(warning));
      if (!isWarned && JSON.stringify(device) !== JSON.stringify(whole.device)) misread.push(width);
    } catch (error) {
      if (!(error instanceof files.FormatError)) throw error;
    }
  }
  return misread;
}

const FINGERPRINT = 'Android/aosp_x86/generic_x86:8.0.0/OPR6.170623.013/10261425:eng/test-keys';
const DUMPED_USERS = USER_DUMP.replaceAll('fingerprint: <unknown>', `fingerprint: ${FINGERPRINT}`);

const packagesOf = (packages) => files.deviceFromAdb({ packages, users: USER_DUMP });
const usersOf = (users) => files.deviceFromAdb({ packages: 'package:android uid:1000', users });

describe.each(DAMAGES)('%s at any width', (_, damage) => {
  it.each([19, 24, 29, NEWEST])('dumpsys package of API %i is never misread', (level) => {
    expect(misreadWidths(packagesOf, packageDump(level, '', true), damage)).toEqual([]);
  });

  it.each([
    ['dumpsys user', usersOf, DUMPED_USERS],
    ['dumpsys user with a long name', usersOf, DUMPED_USERS.replace('Büro', 'A long name '.repeat(8))],
    ['a bug report', files.deviceFromBugreport, bugreport(34, { packages: packageDump(34, '', true) }).toString()],
  ])('%s is never misread', (_, read, text) => {
    expect(misreadWidths(read, text, damage)).toEqual([]);
  });

  it.skipIf(noSamples).each(['atv-14', 'sailfish-10'])('the report of %s is refused at 120 columns', (name) => {
    const report = damage(sample(`${name}/bugreport-cut.txt`).toString(), 120);
    expect(() => files.deviceFromBugreport(report)).toThrow(ADVICE);
    expect(() => files.parseDumpsysPackage(serviceIn(report, 'package'))).toThrow(ADVICE);
  });
});

it.each([
  ['flags', /(privateFlags=\[ ).*/, '$1PRIVI'],
  ['signers', /(signatures:\[d7f1).*/, '$1'],
  ['a shared user', /(android.uid.system\/100).*/, '$1'],
  ['gids', 'gids=[3003, 1007]', 'gids=[3003, 10'],
  ['a heading', /(Package \[org.demo.ma).*/, '$1'],
  ["a user's state", /(User 150: ceDataInode=0 installed=fa).*/, '$1'],
])('refuses a dump in which only the line of %s has lost its end', (_, from, to) => {
  expect(() => packagesOf(packageDump(34).replace(from, to))).toThrow(ADVICE);
});

it.each([
  ['removed users', 'userIds: [11]', 'userIds: [11, 1'],
  ['a profile', ' parentId=0', '\n parentId=0'],
  ['a user', 'isPrimary=false parentId=0', 'isPrimary=fa'],
])('refuses dumpsys user in which only the line of %s has lost its end', (_, from, to) => {
  expect(() => usersOf(USER_DUMP.replace(from, to))).toThrow(ADVICE);
});

it.each([
  ['parsePackagesList', 'org.demo 10211 0 /data/user/0/org.demo default:targetSdkVersion=3\n'],
  ['parsePackagesList', 'org.demo 10211 0 /data/user/0/org.demo platform:priv\n'],
  ['parseId', 'uid=10007(u0_a7) gid=10007(u0_a7) context=u:r:untrusted_app:s0:c7,\n'],
  ['parseId', 'uid=10007(u0_a7) gid=10007(u0_a7) context=u:r:untrus\n'],
  ['parsePmListUsers', '0: id=0, name=Owner, type=full.SYSTEM, flags=ADMIN|\n'],
  ['parsePmListUsers', '0: id=0, name=Owner, type=full.SYSTEM, flags=ADMIN (runn\n'],
])('%s refuses %j, which no Android prints', (reader, text) => {
  expect(() => files[reader](text)).toThrow(ADVICE);
});

it('warns of an id in a settings file that a line break has split', () => {
  const table = '<settings><setting name="android_id" value="01234567\n89abcdef" package="android"/></settings>';
  const { warnings } = files.deviceFromFiles({ 'users/0/settings_secure.xml': table });
  expect(warnings).toContainEqual(expect.stringMatching(/^row android_id .* has a space in its id/));
});

it('warns of a parent on a headless device whose id has lost a digit', () => {
  const users =
    'UserInfo{0:null:813} serialNo=0\nUserInfo{10:A:412} serialNo=10\nUserInfo{11:B:1030} serialNo=11 parentId=1\n';
  expect(usersOf(users).warnings).toContainEqual(expect.stringMatching(/user 11 .* names a parent that is no user/));
});
