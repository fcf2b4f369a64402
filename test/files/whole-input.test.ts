// Whole input is never refused, however wide or unusual its rows are.
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it } from 'vitest';
import * as files from '../../src/files/index.js';
import { Device } from '../../src/index.js';
import { bugreport } from '../support/dumps.js';
import { FUZZ_TIMEOUT, SEED, generator, rounds, upTo } from '../support/random.js';
import { noSamples, sample } from '../support/samples.js';
import { LEVELS, levelsWith, vector } from '../support/vectors.js';

const EQUALLY_LONG = ['alpha', 'bravo', 'gamma', 'delta', 'omega'].map((word) => `com.${word}.application.mail`);
const THREADS = ['disp_switch_mod', 'kworker/u16:0-e', 'irq/123-touch_x', 'mtk_lpm_thread0', 'ipi_cpu_dvfs_rt'];

describe('ps', () => {
  it.each([
    ['an app that is starting', ['init', '<pre-initialized>']],
    ['arguments that end in a sign', ['init', 'sh -c grep #']],
    ['arguments that end as a prompt does', ['init', 'sh -c echo me@host:~$']],
    ['kernel threads of one length', THREADS.map((name) => `[${name}]`)],
    ['apps of one length', EQUALLY_LONG],
    ['a name that ends in a dot', ['init', 'com.google.android.apps.']],
    ['a bracket in a name', ['init', '[kworker']],
  ])('reads %s', (_, names) => {
    const rows = names.map((name) => `u0_a7          951     500 ${name}\n`);
    expect(files.parsePs(`USER PID PPID NAME\n${rows.join('')}`).map(({ name }) => name)).toEqual(names);
  });
});

it.each([
  [EQUALLY_LONG.map((name) => `package:${name}`), [[], [], [], [], []]],
  [
    ['package:android uid:1000', 'package:com.android.tethering.inprocess'],
    [[1000], []],
  ],
  [
    ['package:android uid:1000', 'package:com.android.tethering.inprocess uid:0'],
    [[1000], [0]],
  ],
  [
    ['package:android uid:1000', 'package:com.android.tethering.inprocess uid:110001'],
    [[1000], [110001]],
  ],
])('reads the rows of pm %j', (rows, uids) => {
  expect(files.parsePmListPackages(rows.join('\n')).map((row) => row.uids)).toEqual(uids);
});

it.each(['', ' default', ' default:targetSdkVersion=34 3003'])(
  'reads a packages.list whose widest row ends in %j, with fewer columns than another',
  (end) => {
    const [name] = EQUALLY_LONG;
    const text = `a.b 10001 0 /data/data/a.b default none 0 1\n${name} 10002 0 /data/data/${name}${end}`;
    expect(files.parsePackagesList(text).map(({ appId }) => appId)).toEqual([10001, 10002]);
  },
);

describe('users', () => {
  it('reads a dump and a report with a name of every length', () => {
    const dump = vector('written/30/dumpsys-user.txt').toString();
    for (const name of ['Michael', ...upTo(70).map((length) => 'M'.repeat(length + 1))]) {
      const users = dump.replace('{10:Work:', `{10:${name}:`);
      expect(files.parsePmListUsers(users)[1]).toMatchObject({ id: 10, name });
      expect(files.deviceFromBugreport(bugreport(30, { users })).device.users.get(10)).toMatchObject({ name });
    }
  });

  it.each([
    ['UserInfo{150:Secure Folder:10021030} serialNo=15', { id: 150, serialNumber: 15 }],
    ['UserInfo{999:XSpace:800010} serialNo=99', { id: 999, serialNumber: 99 }],
    ['1: id=10, name=Communal, type=profile.COMMUNAL, flags=INITIALIZED|PROFILE', { id: 10, type: 'other' }],
    ['1: id=10, name=Supervising, type=profile.SUPERVISING, flags=PROFILE', { id: 10, type: 'other' }],
    ['0: id=0, name=Owner, type=system.HEADLESS, flags=ADMIN|INITIALIZED|SYSTEM', { id: 0, running: false }],
  ])('reads %s', (row, user) => {
    expect(files.parsePmListUsers(`Users:\n${row}\n`)).toMatchObject([user]);
  });
});

it.each([
  ['uid=2000(shell) gid=2000(shell) groups=3003(inet),3009', [3003, 3009]],
  ['uid=2000(shell) gid=2000(shell) groups=50007', [50007]],
  ['uid=2000(shell) gid=2000(shell) groups=3003(inet) context=u:r:app:s0:c1,c2', [3003]],
])('reads %s', (line, gids) => {
  expect(files.parseId(line).gids).toEqual(gids);
});

it.each([[[50000, 20000, 9997]], [[3003, 50007, 20007, 1077]]])(
  'reads the groups %j with no space after them',
  (gids) => {
    const text = `Name:\ta\nPid:\t5\nUid:\t1\t1\t1\t1\nGid:\t1\t1\t1\t1\nGroups:\t${gids.join(' ')}\n`;
    expect(files.parseProcStatus(text).gids).toEqual(gids);
  },
);

describe(`any subset of the rows of a real list (FUZZ_SEED=${SEED})`, () => {
  /** The subsets that give other results. The list has a heading of `headingLines` lines, and then one result for each line. */
  function misreadSubsets(read, bytes, headingLines, seed) {
    const random = generator(SEED * 500 + seed);
    const lines = bytes.toString().split('\n').filter(Boolean);
    const [heading, rows] = [lines.slice(0, headingLines), lines.slice(headingLines)];
    const whole = read(bytes);
    expect(whole).toHaveLength(rows.length);

    const misread = [];
    for (let round = 0; round < rounds(200, 10); round++) {
      const picked = upTo(1 + random.below(Math.min(rows.length, 40))).map(() => random.below(rows.length));
      // Half of the subsets are rows of one width, which is how a list that a terminal has cut would look.
      const width = rows[picked[0]].length;
      const ofOneWidth = upTo(rows.length).filter((index) => rows[index].length === width);
      const indexes = random.chance(50) ? ofOneWidth.slice(0, 40) : [...new Set(picked)].sort((a, b) => a - b);
      const text = [...heading, ...indexes.map((index) => rows[index])].join('\n') + random.pick(['', '\n']);
      const expected = indexes.map((index) => whole[index]);
      if (!isDeepStrictEqual(read(text), expected)) misread.push(text);
    }
    return misread;
  }

  // `cmd user list -v` starts with the number of its rows, so its subsets are taken without that line.
  const withoutCount = (bytes) => Buffer.from(bytes.toString().replace(/^\d+ users:/, ''));

  it.each([
    ['parsePmListPackages', 'pm-list-packages-f-i-U-show-versioncode.txt', 0],
    ['parsePmListPackages', 'pm-list-packages-U.txt', 0],
    ['parsePmListPackages', 'pm-list-packages.txt', 0],
    ['parsePmListUsers', 'pm-list-users.txt', 1],
    ['parsePmListUsers', 'cmd-user-list-v.txt', 0],
    ['parsePackagesList', 'system/packages.list', 0],
  ])('gives the same subset of the results of %s for %s', (reader, name, headingLines) => {
    const levels = levelsWith((level) => `written/${level}/${name}`);
    expect(levels.length).toBeGreaterThan(2);
    for (const level of levels) {
      const list = withoutCount(vector(`written/${level}/${name}`));
      expect(misreadSubsets(files[reader], list, headingLines, level)).toEqual([]);
    }
  });

  it.skipIf(noSamples).each([
    ['parsePs', 'andlogview/ps-A-T-Z-android14.txt', 1],
    ['parsePs', 'andlogview/ps-P-android4.3.txt', 1],
    ['parsePackagesList', 'redroid-8.1/packages.list', 0],
    ['parsePackagesList', 'jet-2.3.3/packages.list', 0],
  ])('gives the same subset of the results of %s for %s', (reader, path, headingLines) => {
    expect(misreadSubsets(files[reader], sample(path), headingLines, path.length)).toEqual([]);
  });
});

describe(`whatever a writer prints reads back (FUZZ_SEED=${SEED})`, () => {
  const WORDS = ['google', 'android', 'mail', 'x', 'settings', 'whatsapp', 'v2', 'providers', 'org', 'maps'];
  const USER_NAMES = ['Michael', 'Work profile', 'Zoë', 'Secure Folder', 'Ann & Bo: {x}', '访客'];

  function randomDevice({ below, pick, chance }) {
    const device = new Device({ apiLevel: pick(LEVELS), seed: 'writers', maxUsers: 8 });
    for (let count = below(5); count > 0; count--) {
      device.createUser({ name: pick(USER_NAMES).padEnd(below(100), 'n') });
    }
    // Often all names are equally long.
    const commonLength = chance(50) ? 5 + below(100) : undefined;
    for (let count = 1 + below(12); count > 0; count--) {
      const parts = upTo(30).map(() => pick(WORDS));
      const packageName = `${pick(['com', 'org', 'de'])}.${parts.join('.')}`.slice(0, commonLength ?? 5 + below(100));
      const userId = pick(device.users.list()).id;
      device.install({ packageName, permissions: ['INTERNET'].slice(below(2)) }, { userId });
      device.startProcess(packageName, { userId, isolated: chance(20) });
    }
    return device;
  }

  it(
    'for random devices with names of every length',
    () => {
      const random = generator(SEED * 501);
      for (let round = 0; round < rounds(1500, 60); round++) {
        const device = randomDevice(random);
        const processes = device.processes.list();
        const users = device.users.list();

        const psRows = processes.map(({ uid, pid, processName }) => ({ uid, pid, name: processName }));
        expect(files.parsePs(files.formatPs(device), device)).toMatchObject(psRows);
        for (const { uid, pid, gids, ...rest } of processes) {
          const status = files.parseProcStatus(files.formatProcStatus({ uid, pid, gids, ...rest }));
          expect(status).toMatchObject({ uid, pid, gids: gids.toSorted((a, b) => a - b) });
        }

        const userRows = users.map(({ id, name, flags }) => ({ id, name, flags }));
        expect(files.parsePmListUsers(files.formatPmListUsers(device))).toMatchObject(userRows);
        for (const { id: userId } of users) {
          const rows = device.packages
            .list({ userId })
            .map(({ packageName, appId }) => ({ packageName, uids: [userId * 100000 + appId] }));
          expect(files.parsePmListPackages(files.formatPmListPackages(device, { userId }))).toEqual(rows);
        }

        const listRows = device.packages.list().map(({ packageName, appId }) => ({ packageName, appId }));
        expect(files.parsePackagesList(files.formatPackagesList(device))).toMatchObject(listRows);
      }
    },
    FUZZ_TIMEOUT,
  );
});
