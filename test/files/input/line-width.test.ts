// Output whose lines were cut or wrapped at a terminal's width must read as the whole output does, or be refused.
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

const WIDTHS = swept(upTo(241).slice(24), 30);

/** The widths at which the damaged text is read, as something else than the whole text. */
function misreadWidths(read, text, damage) {
  const whole = JSON.stringify(read(text));
  const misread = [];
  for (const width of WIDTHS) {
    try {
      if (JSON.stringify(read(damage(text, width))) !== whole) misread.push(width);
    } catch (error) {
      if (!(error instanceof files.FormatError)) throw error;
    }
  }
  return misread;
}

// These rows have the forms that Android's own code printed.
const PACKAGES_LIST = `org.demo.dialer 1001 0 /data/user_de/0/org.demo.dialer platform:privapp:targetSdkVersion=35:partition=system none 0 1 1 @system
android 1000 0 /data/system platform:privapp:targetSdkVersion=35:partition=system none 0 35 1 @system
org.demo.chat 10002 0 /data/user/0/org.demo.chat default:targetSdkVersion=35 3003,3003 0 4 1 @null
`;
const VERBOSE_USERS = `3 users:

0: id=0, name=Owner, type=full.SYSTEM, flags=ADMIN|FULL|INITIALIZED|MAIN|PRIMARY|SYSTEM (running)
1: id=10, name=secondary, type=full.SECONDARY, flags=FULL
2: id=13, name=A work profile with a long name, type=profile.MANAGED, flags=MANAGED_PROFILE|PROFILE (parentId=0)
`;
const SSAIDS = `<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>
<settings version="-1">
  <setting id="0" name="userkey" value="${'AB'.repeat(32)}" package="android" defaultValue="${'AB'.repeat(32)}" defaultSysSet="true" tag="null" />
  <setting id="1" name="10000" value="0123456789abcdef" package="org.demo.mail" defaultValue="0123456789abcdef" defaultSysSet="false" tag="null" />
</settings>
`;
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
    ['cmd user list -v', files.parsePmListUsers, VERBOSE_USERS],
    ['packages.list', files.parsePackagesList, PACKAGES_LIST],
    ['settings_ssaid.xml', files.parseSettings, SSAIDS],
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

it('leaves out the settings of a report if an id in them is cut', () => {
  const report = bugreport(34).toString();
  const settings = serviceIn(report, 'settings');
  const padded = settings.replace('value:bad', 'value:a-value-that-is-long');
  const { device, warnings } = files.deviceFromBugreport(report.replace(settings, cut(padded, 50)));
  expect([device.settings.legacyAndroidId(0), warnings]).toEqual([undefined, [expect.stringMatching(ADVICE)]]);
});

const UNRELATED = [
  'com.google.android.gms.ui',
  'com.android.phone.x.y.z.a',
  'org.mozilla.firefox.beta.a',
  'vendor.qti.hardware.perf.x',
  'android.hardware.wifi.a.b',
];
const psOf = (names) => `USER PID NAME\nroot 1 init\n${names.map((name) => `root 2 ${name}\n`).join('')}`;

it.each([
  ['parsePmListPackages', 'package:android uid:1000\npackage:com.android.providers.cale\n'],
  ['parsePmListPackages', 'package:android uid:1000\npackage:com.android.providers uid:101\n'],
  ['parsePmListPackages', 'package:android uid:1000\npackage:com.android.providers uid:101021\n'],
  ['parsePmListPackages', 'package:android uid:1000,1001000\npackage:org.demo.mail uid:10211,10102\n'],
  ['parsePmListPackages', 'package:android  installer=null\npackage:org.demo.mail  installer=nu\n'],
  ['parsePmListPackages', 'package:android\npackage:com.google.android.\n'],
  ['parsePmListPackages', cut(UNRELATED.map((name) => `package:${name}\n`).join(''), 30)],
  ['parsePs', cut(psOf(UNRELATED), 30)],
  ['parsePs', psOf(['[kworker/0:'])],
  ['parsePmListUsers', wrapped('Users:\n\tUserInfo{10:A name that is longer than the terminal is wide:400}\n', 40)],
  ['parsePackagesList', 'org.demo 10211 0 /data/user/0/org.demo default:targetSdkVersion=3\n'],
  ['parsePackagesList', 'org.demo 10211 0 /data/user/0/org.demo default 3003,30\n'],
  ['parseId', 'uid=2000(shell) gid=2000(shell) groups=1007(log),30\n'],
  ['parseId', 'uid=10007(u0_a7) gid=10007(u0_a7) context=u:r:untrusted_app:s0:c7,c2\n'],
  ['parseProcStatus', 'Name:\ta\nPid:\t5\nUid:\t1\t1\t1\t1\nGid:\t1\t1\t1\t1\nGroups:\t1007 3003 9997 201\n'],
])('%s refuses %j', (reader, text) => {
  expect(() => files[reader](text)).toThrow(ADVICE);
});

it('refuses a cut list in a load too, where the app would pass for an APEX', () => {
  expect(() => packagesOf('package:android uid:1000\npackage:com.android.providers.cale\n')).toThrow(ADVICE);
});

it('refuses a packages.list that stops between two columns of its last row', () => {
  expect(() => files.parsePackagesList(PACKAGES_LIST.replace(/,3003 0 4 1 @null\n$/, ''))).toThrow('cut short');
});

it.each([
  ['related names', ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => `org.demo.application.part.${name}`)],
  ['numbered processes', [1, 2, 3, 4, 5, 6].map((number) => `org.demo:sandboxed_process${number}`)],
  ['short names', ['logd', 'vold', 'netd', 'adbd', 'lmkd']],
  ['threads, whose names the kernel cuts', [...UNRELATED.map((name) => name.slice(0, 15)), 'Shared Thread #']],
])('takes %s that are equally long for whole', (_, names) => {
  expect(files.parsePs(psOf(names)).map(({ name }) => name)).toEqual(['init', ...names]);
});

it('takes the widest row for whole if its path shows an APEX', () => {
  const text = 'package:/system/a.apk=android uid:1000\npackage:/system/apex/com.android.art.capex=com.android.art\n';
  expect(files.parsePmListPackages(text).map(({ uids }) => uids)).toEqual([[1000], []]);
});
