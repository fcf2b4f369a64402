import { describe, expect, it } from 'vitest';
import {
  FormatError,
  deviceFromAdb,
  deviceFromFiles,
  formatPmListPackages,
  formatPmListUsers,
  formatProcStatus,
  formatPs,
  parseId,
  parsePmListPackages,
  parsePmListUsers,
  parseProcStatus,
  parsePs,
} from '../../src/files/index.js';
import { APP, deviceOn, names } from '../support/device.js';
import { LEVELS } from '../support/vectors.js';

describe('ps', () => {
  const TOOLBOX = 'USER PID PPID VSIZE RSS WCHAN PC NAME';
  const TOYBOX = 'USER PID PPID VSZ RSS WCHAN ADDR S NAME';
  const contextIn = (row) => row.startsWith('u:') && { context: row.split(' ')[0] };
  const demo = { user: 'u10_a7', uid: 1010007, pid: 951, ppid: 69, name: 'org.demo' };

  it.each([
    [TOOLBOX, 'u10_a7 951 69 1000 200 ffffffff 00000000 S org.demo'],
    [TOOLBOX, 'u10_a7 951 69 1000 200          0000000000 R org.demo'],
    ['USER PID PPID VSIZE RSS PCY WCHAN PC NAME', 'u10_a7 951 69 1000 200 bg ffffffff 00000000 S org.demo'],
    ['USER PID PPID VSIZE RSS PCY WCHAN PC NAME', 'u10_a7 951 69 1000 200    ffffffff 00000000 S org.demo'],
    ['LABEL USER PID PPID NAME', 'u:r:untrusted_app:s0 u10_a7 951 69 org.demo'],
    [`LABEL ${TOYBOX}`, 'u:r:untrusted_app:s0:c7 u10_a7 951 69 1000 200 ep_poll 7ac1 S org.demo'],
    ['USER PID PPID PCY TIME NAME', 'u10_a7 951 69 zz 00:00:01 org.demo'],
    ['USER PID PPID PCY NAME', 'u10_a7 951 69    org.demo'],
    ['NAME PPID PID USER', 'org.demo 69 951 u10_a7'],
    ['USER PID PPID CMD NAME', 'u10_a7 951 69 Signal Catcher org.demo'],
    ['USER PID PPID NAME ARGS', 'u10_a7 951 69 org.demo org.demo --flag'],
  ])('reads by the heading %s', (heading, row) => {
    expect(parsePs(`${heading}\n${row}`)).toStrictEqual([{ ...demo, ...contextIn(row) }]);
  });

  it('reads ps -ef, a command with spaces, numeric users and nameless threads', () => {
    const row = '1010007 951 69 0 01:23:30 ? 00:00:00 sh -c  a $ b';
    const expected = [{ ...demo, user: '1010007', name: 'sh -c  a $ b' }];
    expect([parsePs(`UID PID PPID C STIME TTY TIME CMD\n${row}`), parsePs(row)]).toEqual([expected, expected]);
    expect(parsePs('USER PID TID CMD\nroot 1 2')).toStrictEqual([{ user: 'root', uid: 0, pid: 1, name: '' }]);
  });

  it.each([
    'u10_a7 951 69 1000 200 ffffffff 00000000 S org.demo',
    'u10_a7 951 69 1000 200 0 0 S org.demo',
    'u:r:app:s0 u10_a7 951 69 1000 200 0 0 S org.demo',
  ])('reads %j with no heading', (row) => {
    expect(parsePs(row)).toEqual([{ ...demo, ...contextIn(row) }]);
  });

  it.each([
    'u10_a7 951 org.demo',
    'u10_a7 951 960 69 1000 200 0 0 S org.demo',
    'u10_a7 951 69 1000 200 0 0 S 19 org.demo',
    'u10_a7 951 69 1000 200 bg ffffffff 00000000 S org.demo',
  ])('asks for the heading of %j', (row) => {
    expect(() => parsePs(row)).toThrow(/heading/);
  });

  it.each(['u10_a12+', 'webview_zyg', 'vendor_qrtr'])('gives no uid for the user %s', (user) => {
    expect(parsePs(`${TOYBOX}\n${user} 951 69 1000 200 0 0 S org.demo`)).toStrictEqual([
      { user, pid: 951, ppid: 69, name: 'org.demo' },
    ]);
  });

  it('dates an isolated name by the layout or the option', () => {
    const row = 'u0_i5 951 69 1000 200 ffffffff 00000000 S org.demo';
    const uids = [
      parsePs(`${TOOLBOX}\n${row}`),
      parsePs(row),
      parsePs(`${TOYBOX}\n${row}`, { apiLevel: 28 }),
      parsePs(`${TOYBOX}\n${row}`),
    ];
    expect(uids.map(([{ uid }]) => uid)).toEqual([99005, 99005, 99005, 90005]);
  });

  it("keeps a kernel thread's name whole beside another name column", () => {
    expect(parsePs('USER PID CMD NAME\nroot 9 irq/1-a b [irq/1-a b]')[0].name).toBe('[irq/1-a b]');
  });

  it.each([
    ['PID USER VSZ STAT COMMAND', '2200 10071 900m S {org.demo.mail} org.demo.mail'],
    ['PID USER VSZ STAT COMMAND', '2200 10071 1.2g S <  {Binder:1 a} org.demo.mail'],
    ['PID USER TIME COMMAND', '2200 10071 0:01 {main} org.demo.mail'],
    [
      'PID USER PR NI VIRT RES SHR S[%CPU] %MEM TIME+ ARGS',
      '2200 u0_a71 10 -10 13G 99M 70M S 3.0 1.7 0:10.11 org.demo.mail',
    ],
    [
      'PID USER PR NI VIRT RES SHR S %CPU[%MEM] TIME+ ARGS',
      '2200 u0_a71 RT 0 13G 99M 70M S 3.0 1.7 0:10.11 org.demo.mail',
    ],
    ['USER PID FOO NAME', 'u0_a71 2200 x org.demo.mail'],
  ])('reads busybox, top and an unknown column: %s', (heading, row) => {
    expect(parsePs(`${heading}\n${row}`)).toMatchObject([{ uid: 10071, pid: 2200, name: 'org.demo.mail' }]);
  });

  it.each(['NAME', 'CMD'])('refuses a row where an unknown column may have run into %s', (name) => {
    expect(() => parsePs(`USER PID STARTED ${name}\nu0_a71 2200 Jan 1 org.demo.mail`)).toThrow(FormatError);
  });

  it("reads a bug report's section with the lines around it", () => {
    const section = `------ PROCESSES (ps -A) ------\nUSER PID PPID NAME\nu10_a7 951 69 org.demo\n`;
    for (const end of ["------ 0.682s was the duration of 'PROCESSES' ------", '[ps: 0.1s elapsed]'])
      expect(parsePs(section + end)).toEqual([demo]);
  });

  it('takes a heading alone for no rows, and refuses what does not fit it', () => {
    expect(parsePs(TOYBOX)).toEqual([]);
    for (const text of [`${TOYBOX}\nroot 1 0 10`, 'PID NAME\n1 init', 'USER PID PID NAME'])
      expect(() => parsePs(text)).toThrow(FormatError);
  });
});

describe('pm list packages', () => {
  it.each([
    ['package:org.demo.mail uid:10211,1010211', { uids: [10211, 1010211] }],
    [
      'package:/data/app/~~Qx==/org.demo.mail-Zk==/base.apk=org.demo.mail  installer=null',
      { path: '/data/app/~~Qx==/org.demo.mail-Zk==/base.apk' },
    ],
    ['package:/system/My App/a.apk=org.demo.mail', { path: '/system/My App/a.apk' }],
    [
      'package:org.demo.mail versionCode:9007199254740993 stopped=false  installer=org.store uid:10211',
      { versionCode: '9007199254740993', installer: 'org.store', uids: [10211] },
    ],
  ])('reads %s', (line, fields) => {
    expect(parsePmListPackages(line)).toStrictEqual([{ packageName: 'org.demo.mail', uids: [], ...fields }]);
  });

  it('takes no output for no match', () => {
    expect(parsePmListPackages('')).toEqual([]);
  });

  it.each([
    'package:',
    'package:/data/app/a==/base.apk',
    'package:a.b uid:1,',
    'package:a.b c.d',
    'package:a.b package:c.d',
  ])('refuses %j', (line) => {
    expect(() => parsePmListPackages(line)).toThrow(FormatError);
  });

  it('explains a user that the shell cannot reach', () => {
    const text =
      "\nException occurred while executing 'list':\njava.lang.SecurityException: Shell does not have permission to access user 150\n\tat x";
    for (const input of [text, `package:android${text}`.replaceAll('\n', '\r\r\n'), text.split('\n')[2]])
      expect(() => parsePmListPackages(input)).toThrow(/user 150.*--user 0/);
  });
});

describe('pm list users', () => {
  it('reads hex flags and keeps a nameless user', () => {
    expect(parsePmListUsers('Users:\n\tUserInfo{0:Owner:4c13} running\n\tUserInfo{11::1010}')).toStrictEqual([
      { id: 0, name: 'Owner', flags: 19475, running: true, type: 'system' },
      { id: 11, name: '', flags: 4112, running: false },
    ]);
  });

  it.each(['a:b', ' {x}:10} running ', 'two\n\n$ lines', 'error: no', '访客 😀', 'a\u2028b'])(
    'reads the name %j',
    (name) => {
      expect(parsePmListUsers(`Users:\n\tUserInfo{10:${name}:400} (partial)\n`)).toEqual([
        { id: 10, name, flags: 0x400, running: false, type: 'secondary' },
      ]);
    },
  );

  it('takes null for no name', () => {
    expect(parsePmListUsers('UserInfo{10:null:1010}')[0].name).toBe('');
  });

  it.each([
    ['10', 'secondary'],
    ['410', 'secondary'],
    ['30', 'managed'],
    ['10021030', 'managed'],
    ['414', 'guest'],
    ['18', 'restricted'],
    ['610', 'demo'],
    ['1010', undefined],
    ['20000010', undefined],
  ])('the flags %s settle the type as %s', (flags, type) =>
    expect(parsePmListUsers(`UserInfo{95:a:${flags}}`)[0].type).toBe(type),
  );

  const VERBOSE = `3 users:

0: id=0, name=null, type=system.HEADLESS, flags=ADMIN|INITIALIZED|PRIMARY|SYSTEM (running)
1: id=10, name=a, flags=b, flags=ADMIN|FULL|INITIALIZED|MAIN (running) (current) (visible)
2: id=95, name=Dual, type=profile.CLONE, flags=INITIALIZED|PROFILE|20000000 (parentId=10) (partial)
`;

  it('reads cmd user list -v, with or without the types', () => {
    expect(parsePmListUsers(VERBOSE)).toStrictEqual([
      { id: 0, name: '', flags: 0x813, running: true, type: 'system' },
      { id: 10, name: 'a, flags=b', flags: 0x4412, running: true, type: 'secondary' },
      { id: 95, name: 'Dual', flags: 0x20001010, running: false, type: 'clone', parentId: 10 },
    ]);
    expect(() => parsePmListUsers(VERBOSE.replace(/2: .*/, ''))).toThrow('announces 3 users and has 2');
  });

  it.each([
    ['Owner', 'null'],
    ['Ann, Bo', 'Ann, Bo'],
    ['two\nlines', 'two\nlines'],
    ['a, unresolvedName=b', 'a, unresolvedName=b'],
  ])('reads the name %j from cmd user list -V', (name, stored) => {
    const row = `0: id=0, name=${name}, unresolvedName=${stored}, type=full.SYSTEM, flags=FULL`;
    expect(parsePmListUsers(row)).toStrictEqual([{ id: 0, name, flags: 0x400, running: false, type: 'system' }]);
  });

  it('takes the running users of API 24 from the end of dumpsys user', () => {
    const nougat =
      'Users:\n  UserInfo{0:a:13} serialNo=0\n  UserInfo{10:b:10} serialNo=10\n\n  Started users state: {0=3}';
    expect(parsePmListUsers(nougat).map(({ running }) => running)).toEqual([true, false]);
  });

  it.each(['Users:\n', 'Users:\n\tUserInfo{0:Own', 'Users:\n\tUserInfo{0:Own\n\tUserInfo{10:b:400}'])(
    'refuses %j',
    (text) => {
      expect(() => parsePmListUsers(text)).toThrow(FormatError);
    },
  );
});

it('reads id with or without names and groups', () => {
  expect(parseId('uid=1010007(u10_a7) gid=1010007 euid=0(root) groups=3003(inet),1009997 context=u:r:su:s0')).toEqual({
    uid: 1010007,
    gid: 1010007,
    gids: [3003, 1009997],
    context: 'u:r:su:s0',
  });
  expect(parseId('uid=0(root) gid=0(root)').gids).toEqual([]);
  for (const text of ['uid=0(root)', 'uid=0(root) gid=0(root) groups=3003(in', 'uid=0 gid=0\nuid=1 gid=1'])
    expect(() => parseId(text)).toThrow(FormatError);
});

// The shapes are those of toybox's id.c up to Android 10, and from 11.
it.each([
  ['groups=10250(u0_a250), context=u:r:shell:s0', [10250]],
  ['groups=10250(u0_a250),', [10250]],
  ['groups=10250(u0_a250),,3003(inet),, context=u:r:shell:s0', [10250, 3003]],
  ['groups=10250(u0_a250),2999,3003(inet)', [10250, 2999, 3003]],
])('reads the id that ends in %j', (end, gids) => {
  expect(parseId(`uid=10250(u0_a250) gid=10250(u0_a250) ${end}`)).toMatchObject({ uid: 10250, gid: 10250, gids });
});

it.each(['groups=', 'groups=,3003(inet)'])('refuses the id that ends in %j', (end) => {
  expect(() => parseId(`uid=0(root) gid=0(root) ${end}`)).toThrow(FormatError);
});

it.each([
  [32, false, ['Owner', '']],
  [33, false, ['Owner', 'Guest']],
  [33, true, ['Owner', 'Guest']],
  [34, true, ['Owner', 'Owner', 'Guest']],
])('on API %i, headless %s, lists users that have no name as %j', (apiLevel, headless, shown) => {
  const device = deviceOn(apiLevel, { headless });
  device.createUser({ type: 'guest' });
  expect(parsePmListUsers(formatPmListUsers(device)).map(({ name }) => name)).toEqual(shown);
});

it('reads the real ids of a status file, and refuses part of one or two', () => {
  const text = 'Name:\ta: b\\n\\\\\nPid:\t5\nUid:\t1\t2\t3\t4\nGid:\t6\t7\t8\t9\nGroups:\t\n';
  expect(parseProcStatus(text)).toEqual({ name: 'a: b\n\\', pid: 5, uid: 1, gid: 6, gids: [] });
  for (const bad of [text.replace('Groups:', ''), text.replace('\t4', ''), text + text])
    expect(() => parseProcStatus(bad)).toThrow(FormatError);
});

it.each(LEVELS)('reads back the ps and status of API %i', (apiLevel) => {
  const device = deviceOn(apiLevel);
  const { id: userId } = device.createUser();
  device.install({ packageName: APP, system: true, permissions: ['INTERNET'] });
  const processes = [
    device.startProcess(APP),
    device.startProcess(APP, { userId, isolated: true }),
    device.startProcess('android', { userId }),
  ];
  expect(formatPs(device)).toContain(apiLevel <= 25 ? 'VSIZE' : 'VSZ');
  expect(parsePs(formatPs(device), device)).toMatchObject(
    processes.map(({ userName, uid, pid, processName }) => ({ user: userName, uid, pid, name: processName })),
  );
  expect(processes.map((each) => parseProcStatus(formatProcStatus(each)))).toEqual(
    processes.map(({ processName, pid, uid, gid, gids }) => ({
      name: processName.slice(-15),
      pid,
      uid,
      gid,
      gids: gids.toSorted((a, b) => a - b),
    })),
  );
});

it.each([
  ['org.demo.longername', 'demo.longername'],
  ['com.android.systemui', 'ndroid.systemui'],
  ['org.demo.abcdef', 'org.demo.abcdef'],
  ['org.demo.a\\bcdefg', 'g.demo.a\\\\bcdefg'],
  ['org.demo:机机机机机机', '机机机机机'],
])('writes the status of %s as a kernel does', (processName, printed) => {
  const text = formatProcStatus({
    pid: 1,
    uid: 10007,
    gid: 10007,
    gids: [3003, 50007, 20007, 9997, 1007],
    processName,
  });
  expect(text).toContain(`Name:\t${printed}\n`);
  expect(text).toContain('Groups:\t1007 3003 9997 20007 50007 \n');
});

it('writes an awkward process name as one value, or refuses it', () => {
  const status = (processName) => formatProcStatus({ pid: 1, uid: 2, gid: 3, gids: [], processName });
  for (const name of ['"<&😀', 'a\\nb']) expect(parseProcStatus(status(name)).name).toBe(name);
  for (const name of ['a\nUid:\t0', ' a', 'a\r', 'a\u2028b']) expect(() => status(name)).toThrow(RangeError);
});

describe('the output of pm for a fake device', () => {
  it('has the layout of Android', () => {
    const device = deviceOn(35);
    const { id: userId } = device.createUser({ type: 'managed', name: 'Work' });
    device.createUser();
    device.install({ packageName: APP }, { userId });
    expect([formatPmListPackages(device), formatPmListPackages(device, { userId }), formatPmListUsers(device)]).toEqual(
      [
        'package:android uid:1000\n',
        `package:android uid:1001000\npackage:${APP} uid:1010000\n`,
        'Users:\n\tUserInfo{0:Owner:4c13} running\n\tUserInfo{10:Work:1020}\n\tUserInfo{11:null:400}\n',
      ],
    );
    expect(formatPmListUsers(deviceOn(19))).toBe('Users:\n\tUserInfo{0:Owner:13}\n');
  });

  it.each(LEVELS)('reads back on API %i', (apiLevel) => {
    const device = deviceOn(apiLevel);
    const { id: userId } = device.createUser({ name: 'Two:\nlines}' });
    for (const packageName of [APP, 'org.kept']) device.install({ packageName }, { userId });
    device.uninstall('org.kept', { keepData: true });
    const packages = [0, userId].map((id) => formatPmListPackages(device, { userId: id }));
    const copy = deviceFromAdb({ packages, users: formatPmListUsers(device) }, { apiLevel }).device;
    expect([copy.users.list(), names(copy), names(copy, { userId })]).toEqual([
      device.users.list(),
      ['android', APP],
      ['android', APP],
    ]);
    expect([names(copy, { userId: 0 }), copy.uidOf(APP, { userId })]).toEqual([['android'], 1010000]);
  });

  it('leaves out a user that is half made, and refuses what it cannot write', () => {
    const { device } = deviceFromFiles({
      'packages.xml': '<packages><package name="a&#10;b" userId="10000"/></packages>',
      'users/10.xml': '<user id="10" partial="true"/>',
    });
    expect(parsePmListUsers(formatPmListUsers(device))).toMatchObject([{ id: 0 }]);
    expect(() => formatPmListPackages(device)).toThrow(RangeError);
    expect(() => formatPmListPackages(device, { userId: 11 })).toThrow('UNKNOWN_USER');
    expect(() => formatPmListUsers({})).toThrow(TypeError);
  });
});
