import { describe, expect, it } from 'vitest';
import { FormatError, formatProcStatus, formatPs, parseProcStatus, parsePs } from '../../../src/files/index.js';
import { APP, deviceOn } from '../../support/device.js';
import { LEVELS } from '../../support/vectors.js';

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
  ['USER PID %CPU %MEM VSZ RSS TTY STAT START TIME COMMAND', '0.0 0.1 1000 200 pts/0 Ss 10:05 0:00 bash -l', 'bash -l'],
  ['USER PID NLWP LSTART TIME CMD', '3 Dec25 00:01:02 sh -c ls', 'sh -c ls'],
  ['USER PID PCY NAME', 'wi com.foo', 'com.foo'],
  ['USER PID PCY NAME', 'zz com.foo', 'com.foo'],
  ['USER PID PCY NAME', '    su daemon', 'su daemon'],
  ['USER PID PCY ARGS', 'wi sh -c ls', 'sh -c ls'],
  ['USER PID PCY ARGS', ' zz sh -c ls', 'sh -c ls'],
  ['USER PID PCY ARGS', '    sh -c ls', 'sh -c ls'],
])('finds the name under %s in %j', (heading, rest, name) => {
  expect(parsePs(`${heading}\nu0_a7 951 ${rest}`)).toMatchObject([{ uid: 10007, pid: 951, name }]);
});

it('refuses a row in which an unknown column has pushed the time into the name', () => {
  expect(() => parsePs('USER PID STARTED TIME CMD\nu0_a7 951 Dec25 03:00 0:00 bash')).toThrow(FormatError);
});
