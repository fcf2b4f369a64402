import { describe, expect, it } from 'vitest';
import * as api from '../../src/index.js';
import { APP, deviceOn, thrown } from '../support/device.js';

const { Device, Process, UserHandle } = api;
const KEY = '00'.repeat(32);

describe.each([
  ...[...Object.entries(UserHandle), ...Object.entries(Process)].filter(
    ([name, value]) => typeof value === 'function' && name !== 'parseUserArg',
  ),
  ...['getpwuid', 'getgrgid', 'uidToName', 'describeUid', 'describeGid'].map((name) => [name, api[name]]),
])('%s', (name, fn) => {
  const rest = /^(getUid|isSame)/.test(name) ? [1] : [];

  it('takes only an integer in range', () => {
    // The two that describe an id take a name too.
    const text = name.startsWith('describe') ? [] : ['10106'];
    for (const value of [...text, undefined, null, 1n, [1]]) expect(() => fn(value, ...rest)).toThrow(TypeError);
    for (const value of [NaN, 1.5, Infinity, 2 ** 32, -(2 ** 31) - 1])
      expect(() => fn(value, ...rest)).toThrow(RangeError);
  });

  it('takes only a release from 19', () => {
    for (const options of [{ apiLevel: '35' }, { apiLevel: null }, { api: 28 }, null, '28'])
      expect(() => fn(10000, ...rest, options)).toThrow(TypeError);
    for (const apiLevel of [18, 30.5, NaN])
      expect(() => fn(10000, ...rest, { apiLevel })).toThrow(/^apiLevel: expected/);
  });
});

it('says what was expected and what came', () => {
  expect(() => api.uidToName('10106')).toThrow('uid: expected an integer, got "10106"');
  expect(() => api.getpwuid(-1)).toThrow('uid: expected an integer from 0 to 4294967295, got -1');
});

const wrongType = [
  () => api.getpwnam(0),
  () => api.getgrnam(),
  () => api.nameToUid(10106),
  () => UserHandle.parseUserArg(10),
  () => UserHandle.getUid(0, '1'),
  () => api.computeSsaid(1, ['aa']),
  () => api.computeSsaid(KEY, 'aa'),
  () => api.computeSsaid(KEY, [1]),
  () => api.computeSsaid(KEY, Array(1)),
  () => api.formatLegacyAndroidId('0011223344556677'),
  () => api.zygoteArgs({ uid: 1, gid: 1 }),
  () => new Device(35),
  () => new Device({ seed: 1 }),
  () => new Device({ lowRam: 1 }),
  () => new Device({ maxUsers: '4' }),
  () => new Device({ multiUserUi: null }),
  () => new Device({ apilevel: 28 }),
  () => Device.fromJSON(null),
  (d) => d.install(APP),
  (d) => d.install({}),
  (d) => d.install({ packageName: 'a.b', userId: 10 }),
  (d) => d.install({ packageName: 'a.b' }, 10),
  (d) => d.install({ packageName: 'a.b', system: 'yes' }),
  (d) => d.install({ packageName: 'a.b', permissions: [1] }),
  (d) => d.install({ packageName: 'a.b', sharedUserId: 1000 }),
  (d) => d.install({ packageName: 'a.b', pastCertificates: ['aa'] }),
  (d) => d.installExisting(1),
  (d) => d.uninstall(APP, { keepData: 1 }),
  (d) => d.uninstall(APP, { user: 0 }),
  (d) => d.uninstall(APP, { userId: null }),
  (d) => d.createUser('name'),
  (d) => d.createUser({ name: 1 }),
  (d) => d.removeUser('10'),
  (d) => d.setUserRestriction(0, 'no_add_user'),
  (d) => d.uidOf(APP, { userId: '0' }),
  (d) => d.androidId(),
  (d) => d.startProcess(APP, { isolated: 1 }),
  (d) => d.killProcess('1'),
  (d) => d.reboot({ voldDecrypt: 1 }),
  (d) => d.upgrade('36'),
  (d) => d.advanceTime(),
  (d) => d.on('user-added'),
  (d) => d.packages.get(1),
  (d) => d.packages.list(0),
  (d) => d.packages.getNameForUid('1'),
  (d) => d.users.get('0'),
  (d) => d.settings.userKey(),
  (d) => d.settings.getString('secure', 'android_id'),
];
const outOfRange = [
  () => api.computeSsaid(KEY, []),
  () => api.computeSsaid(KEY, ['abc']),
  () => api.computeSsaid(KEY, ['']),
  () => api.computeSsaid(KEY, ['\u0161\u0161']),
  () => api.computeSsaid(KEY, [new Uint8Array()]),
  () => api.computeSsaid('zz'.repeat(32), ['aa']),
  () => api.formatLegacyAndroidId(new Uint8Array(7)),
  () => new Device({ apiLevel: 18 }),
  () => new Device({ maxUsers: 0 }),
  () => new Device({ platformCertificates: [] }),
  (d) => d.install({ packageName: 'a.b', certificates: [] }),
  (d) => d.install({ packageName: 'a.b' }, { userId: -1 }),
  (d) => d.install({ packageName: 'a.b', certificates: ['aa', 'bb'], pastCertificates: [{ certificate: 'cc' }] }),
  (d) => d.install({ packageName: 'a.b', certificates: ['aa'], pastCertificates: [{ certificate: 'AA' }] }),
  (d) => d.createUser({ type: 'admin' }),
  (d) => d.createUser({ parentId: 0 }),
  (d) => d.removeUser(1.5),
  (d) => d.setUserRestriction(0, 'no_add_users', true),
  (d) => d.upgrade(18),
  (d) => d.advanceTime(-1),
  (d) => d.advanceTime(NaN),
  (d) => d.on('added', () => {}),
  (d) => d.packages.getPackagesForUid(1.5),
  (d) => d.settings.getString('global', 'android_id', { packageName: APP }),
];

it.each([...wrongType.map((call) => ['TypeError', call]), ...outOfRange.map((call) => ['RangeError', call])])(
  'throws a %s and changes nothing: %s',
  (name, call) => {
    const device = deviceOn(35);
    device.install({ packageName: APP });
    const before = device.toJSON();
    expect(thrown(() => call(device))).toMatchObject({ name, message: expect.stringMatching(/: expected .+, got /) });
    expect(device.toJSON()).toEqual(before);
  },
);

it('shares nothing with what goes in or comes out', () => {
  function vandalise(value) {
    for (const [key, child] of Object.entries(value)) {
      if (typeof child === 'object' && child !== null) vandalise(child);
      Reflect.set(value, key, 0);
    }
  }
  const device = deviceOn(35);
  const spec = {
    packageName: APP,
    sharedUserId: 'a.b',
    certificates: [Uint8Array.of(1)],
    pastCertificates: [{ certificate: 'aa' }],
    permissions: ['INTERNET'],
  };
  const values = [
    spec,
    device.install(spec),
    device.createUser(),
    device.startProcess(APP),
    device.toJSON(),
    device.packages.list(),
  ];
  values.push(
    device.users.list(),
    device.processes.list(),
    device.packages.getPackagesForUid(10000),
    device.packages,
    device.users,
  );
  const snapshot = device.toJSON();
  const twin = Device.fromJSON(snapshot);
  const before = JSON.stringify(device);
  vandalise([values, snapshot]);
  expect([JSON.stringify(device), JSON.stringify(twin), device.packages.get(APP).appId]).toEqual([
    before,
    before,
    10000,
  ]);
});

it.each([
  ["an APK's bytes", (device) => device.install(Buffer.from('PK')), /got bytes.*parseApk/],
  [
    'privileged alone',
    (device) => device.install({ packageName: APP, privileged: true }),
    /expected true beside `privileged: true`/,
  ],
  ['no caller', (device) => device.settings.getString('secure', 'android_id'), /packageName/],
  ['a fifth user', (device) => [1, 2, 3, 4].map(() => device.createUser()), /limit is 4.*maxUsers/],
  [
    'kept data of another signer',
    (device) => {
      device.install({ packageName: APP, certificates: ['aa'] });
      device.uninstall(APP, { keepData: true });
      device.install({ packageName: APP, certificates: ['bb'] });
    },
    /kept data.*without keepData/,
  ],
])('the error for %s names the remedy', (_, call, remedy) => {
  expect(() => call(deviceOn(35))).toThrow(remedy);
});
