import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { formatPackagesList, parsePackagesList } from '../../src/files/index.js';
import { Device } from '../../src/index.js';
import { answersOf } from '../support/answers.js';
import { APP, names, outcome, restored, thrown } from '../support/device.js';
import { answer, nextCall } from '../support/random-calls.js';
import { FUZZ_TIMEOUT, SEED, generator, rounds } from '../support/random.js';
import { LEVELS } from '../support/vectors.js';

// Released snapshots must open for good. Never regenerate these files; add another for a new format version.
const fixture = (name) => readFileSync(new URL(`../fixtures/snapshot-${name}.json`, import.meta.url), 'utf8');
const [V1, V2, V3, V4, V5, V6] = ['v1', 'v2', 'v3', 'v4', 'v5', 'v6'].map(fixture);

/** All of an older snapshot that today's format holds under the same name. */
function lastingPartOf(text) {
  const { formatVersion: _, fromFiles: __, packages, sharedUsers, ...rest } = JSON.parse(text);
  const apkOf = (apk) => apk && { signing: apk.signing, permissions: apk.permissions, listedGids: apk.listedGids };
  return {
    ...rest,
    formatVersion: 6,
    sharedUsers: sharedUsers.map(({ name, appId, signing }) => ({ name, appId, signing })),
    packages: packages.map(({ packageName, appId, shared, system, coreApp, apk, factoryApk }) => ({
      ...{ packageName, appId, shared, system, coreApp },
      apk: apkOf(apk),
      factoryApk: apkOf(factoryApk),
    })),
  };
}

it('opens the version 1 fixture whole', () => {
  const device = Device.fromJSON(V1);
  expect(device.toJSON()).toMatchObject({ ...lastingPartOf(V1), origin: 'model' });
  expect(device.apiLevel).toBe(33);
  expect(device.users.list()).toMatchObject([{ id: 0 }, { id: 10, name: 'Work', type: 'managed', parentId: 0 }]);
  expect(names(device)).toEqual(['android', 'org.demo.old', 'org.demo.system', 'org.demo.rotated']);
  expect(device.processes.list().map(({ uid }) => uid)).toEqual([10000, 1099000]);
  // From openssl: draw 0 of the seed "test", and certificate aa under draws 3 and 4.
  expect(device.androidId('org.demo.old')).toBe('2808806c582c9e71');
  expect(device.androidId('org.demo.rotated')).toBe('6b94d22cf8bbf109');
  expect(device.androidId('org.demo.rotated', { userId: 10 })).toBe('e0fbb85fb0055b35');
  expect(device.install({ packageName: APP }).appId).toBe(10005);
  expect(device.install({ packageName: 'org.demo.kept' }).appId).toBe(10004);
  expect(device.createUser()).toMatchObject({ id: 12, serialNumber: 12 });
  expect(device.startProcess(APP, { isolated: true })).toMatchObject({ pid: 1002, uid: 99001 });
  expect(outcome(device, () => device.installExisting(APP, { userId: 10 }))).toBe('INSTALL_FAILED_USER_RESTRICTED');
  device.uninstall('org.demo.system');
  expect(device.packages.get('org.demo.system').permissions).toEqual([]);
});

it('opens the version 2 fixture whole', () => {
  const device = Device.fromJSON(V2);
  expect(device.toJSON()).toMatchObject(lastingPartOf(V2));
  expect(device.packages.list().filter(({ privileged }) => privileged !== false)).toMatchObject([
    { packageName: 'android', privileged: true },
  ]);
  expect(device.dataOwnership('org.demo.left', { userId: 10 }).selinuxLevel).toBe('s0:c211,c256,c522,c768');
  expect(device.users.list()).toMatchObject([{ id: 0, flags: 0x813 }, { id: 10 }, { id: 150, parentId: 10 }]);
  expect(device.packages.get('org.demo.left')).toMatchObject({ appId: 10211, targetSdk: 34 });
  // From openssl: draw 0 of the seed "test", and certificate aa under draw 3.
  expect(device.settings.legacyAndroidId(0)).toBe('2808806c582c9e71');
  expect(device.androidId('org.demo.left', { userId: 10 })).toBe('6b94d22cf8bbf109');
  expect(device.describeUid(15099000).packageNames).toEqual(['org.demo.system']);
  expect(outcome(device, () => device.install({ packageName: 'org.demo.left', certificates: ['aa'] }))).toBe(
    'INSTALL_FAILED_UID_CHANGED',
  );
  expect(device.install({ packageName: 'org.demo.kept' }).appId).toBe(10001);
  expect(device.createUser()).toMatchObject({ id: 11, serialNumber: 12 });
});

it('opens the version 3 fixture whole', () => {
  const device = Device.fromJSON(V3);
  expect(device.toJSON()).toMatchObject(lastingPartOf(V3));
  const levels = ['org.demo.mail', 'org.demo.priv', 'org.demo.media'].map(
    (name) => device.dataOwnership(name).selinuxLevel,
  );
  expect(levels).toEqual(['s0:c0,c256,c512,c768', 's0:c512,c768', 's0:c512,c768']);
  expect([names(device, { userId: 10 }).includes('org.demo.mail'), device.describeUid(1010000).packageNames]).toEqual([
    false,
    ['org.demo.mail'],
  ]);
});

it('opens the version 4 fixture whole', () => {
  const device = Device.fromJSON(V4);
  expect(device.toJSON()).toMatchObject(lastingPartOf(V4));
  expect(device.processes.list().map(({ dataDir }) => dataDir)).toEqual(['/data/user_de/0/org.demo.clock']);
  expect(device.dataOwnership('org.demo.card').dataDir).toBe('/mnt/expand/57f8f4bc-abf4/user/0/org.demo.card');
  expect(device.dataOwnership('org.demo.old').selinuxLevel).toBe('s0:c2,c256,c512,c768');
  device.reboot();
  expect(device.dataOwnership('org.demo.old').selinuxLevel).toBe('s0:c512,c768');
});

it('opens the version 5 fixture whole', () => {
  const device = Device.fromJSON(V5);
  expect(device.toJSON()).toMatchObject(lastingPartOf(V5));
  expect(device.packages.getPackagesForUid(10001)).toEqual(['org.demo.kept']);
  expect(formatPackagesList(device)).toContain('org.demo.kept 10001');
  // From openssl: the HMAC of "legacy id of user 10, 1 removals, 0 resets" under the seed "test".
  expect(device.settings.legacyAndroidId(device.createUser().id)).toBe('f9eddfb53ffaa43e');
});

it('opens the version 6 fixture whole', () => {
  const device = Device.fromJSON(V6);
  expect(device.toJSON()).toStrictEqual(JSON.parse(V6));
  expect(device.processes.list()).toMatchObject([{ processName: 'org.demo.rotated:sync' }]);
  device.upgrade(28);
  expect(device.packages.get('org.demo.rotated').certificates).toEqual(['bb']);
});

describe('a snapshot that release dbb3696 wrote', () => {
  const ANSWERS = JSON.parse(fixture('v5-answers'));
  const privilegedIn = (device) =>
    device.packages.list({ includeUninstalled: true }).flatMap((info) => (info.privileged ? [info.packageName] : []));

  it.each(Object.keys(ANSWERS))('gives the answers that it gave there: %s', (name) => {
    const device = restored(Device.fromJSON(fixture(name)));
    expect(device.toJSON()).toMatchObject(lastingPartOf(fixture(name)));
    const opened = {
      processes: device.processes.list(),
      privileged: privilegedIn(device),
      opened: answersOf(restored(device)),
    };
    device.reboot();
    expect({ ...opened, privilegedAfterBoot: privilegedIn(device), rebooted: answersOf(device) }).toEqual(
      ANSWERS[name],
    );
  });
});

describe('a snapshot that release 1510675 wrote', () => {
  const ANSWERS = JSON.parse(fixture('v4-answers'));

  it.each(Object.keys(ANSWERS))('gives the answers that it gave there: %s', (name) => {
    const device = Device.fromJSON(fixture(name));
    expect(device.toJSON()).toMatchObject(lastingPartOf(fixture(name)));
    expect(answersOf(restored(device))).toEqual(ANSWERS[name].opened);
    device.reboot();
    expect(answersOf(device)).toEqual(ANSWERS[name].rebooted);
  });

  it.each([
    ['v4-kept-33', [0, 10]],
    ['v4-kept-35', [0]],
  ])('%s gives kept data back to the users %j', (name, userIds) => {
    const device = Device.fromJSON(fixture(name));
    device.install({ packageName: 'org.demo.all' });
    expect([0, 10].filter((userId) => names(device, { userId }).includes('org.demo.all'))).toEqual(userIds);
  });

  it('keeps the target of an app that had none through an upgrade', () => {
    const device = Device.fromJSON(fixture('v4-kept-27'));
    device.upgrade(34);
    expect(device.dataOwnership('org.demo.one').selinuxLevel).toBe('s0:c512,c768');
  });

  it('writes back the seinfo of a loaded device', () => {
    const rows = parsePackagesList(formatPackagesList(Device.fromJSON(fixture('v4-loaded'))));
    expect(rows.map(({ seinfo }) => seinfo)).toEqual(
      JSON.parse(fixture('v4-loaded')).packages.flatMap(({ seinfo }) => seinfo ?? []),
    );
  });
});

// Release 8ea5ca2 wrote this one, and gave these answers. Its source had org.demo.clock in /data/user_de.
it('gives the folders and levels that a format 3 snapshot gave', () => {
  const device = Device.fromJSON(fixture('v3-shared-user'));
  const answers = ['org.demo.clock', 'org.demo.new', 'org.demo.old'].map((name) => device.dataOwnership(name));
  expect(answers).toMatchObject([
    { dataDir: '/data/user/0/org.demo.clock', selinuxLevel: 's0:c0,c256,c512,c768' },
    { dataDir: '/data/user/0/org.demo.new', selinuxLevel: 's0:c512,c768' },
    { dataDir: '/data/user/0/org.demo.old', selinuxLevel: 's0:c512,c768' },
  ]);
});

it.each([
  ['v2-bugreport', 'org.demo.mail', undefined, undefined],
  ['v2-bugreport', 'org.demo.updated', undefined, undefined],
  ['v2-bugreport', 'android', undefined, 's0'],
  ['v2-files', 'org.demo.mail', false, 's0:c0,c256,c512,c768'],
  ['v2-files', 'org.demo.updated', undefined, undefined],
  ['v1-loaded', 'org.demo.updated', undefined, undefined],
])('the loaded device %s has %s as privileged: %s, with the level %s', (name, packageName, privileged, level) => {
  const device = Device.fromJSON(fixture(name));
  expect(device.toJSON()).toMatchObject(lastingPartOf(fixture(name)));
  expect([device.packages.get(packageName).privileged, device.dataOwnership(packageName).selinuxLevel]).toEqual([
    privileged,
    level,
  ]);
});

it.each([
  [32, 10005, 10212],
  [33, 10005, 10005],
])(
  'on API %i, format 1 with the first available app id %i goes on at %i after a chosen id',
  (apiLevel, appIdFloor, next) => {
    const device = Device.fromJSON({ ...JSON.parse(V1), apiLevel, appIdFloor });
    device.install({ packageName: 'org.demo.chosen' }, { appId: 10211 });
    expect(device.install({ packageName: APP }).appId).toBe(next);
  },
);

it('replays a device that was given no seed', () => {
  const device = new Device();
  const twin = restored(device);
  for (const each of [device, twin]) each.install({ packageName: APP });
  expect(twin.androidId(APP)).toBe(device.androidId(APP));
});

it('restores a user whose uids overflow', () => {
  const device = new Device({ apiLevel: 23 });
  for (let id = 10; id < 21475; id++) device.removeUser(device.createUser().id);
  const { id: userId } = device.createUser();
  device.install({ packageName: APP }, { userId });
  device.upgrade(26);
  device.startProcess(APP, { userId });
  expect(restored(device).processes.list()).toMatchObject([{ uid: -2147457296, userName: 'u21475_a0' }]);
});

describe('a damaged snapshot', () => {
  function* fields(value, path = []) {
    for (const [key, child] of Object.entries(value)) {
      yield [...path, key];
      if (typeof child === 'object' && child !== null) yield* fields(child, [...path, key]);
    }
  }

  function errorWith(path, value, text = V1) {
    const snapshot = JSON.parse(text);
    path.slice(0, -1).reduce((parent, key) => parent[key], snapshot)[path.at(-1)] = value;
    return thrown(() => Device.fromJSON(snapshot));
  }

  const nameOf = (path) => `snapshot.${path.join('.')}`.replace(/\.(\d+)/g, '[$1]');

  it.each([1, 2, 3, 4, 5, 6])('of format %i names any field that is missing or of the wrong type', (version) => {
    const text = [V1, V2, V3, V4, V5, V6][version - 1];
    const paths = [...fields(JSON.parse(text))];
    expect(paths.length).toBeGreaterThan(version < 3 ? 200 : 180);
    for (const path of paths) {
      for (const value of [undefined, () => 1]) {
        expect(errorWith(path, value, text)).toMatchObject({
          name: 'TypeError',
          message: expect.stringContaining(`${nameOf(path)}: expected`),
        });
      }
    }
  });

  it.each(
    [
      ['formatVersion', 7, 'newer'],
      ['apiLevel', 18],
      ['apiLevel', 25, 'settings[0].ssaid'],
      ['extra', 1, '"extra"'],
      ['users', []],
      ['users.1.id', 0],
      ['users.1.serialNumber', 0],
      ['users.1.type', 'private'],
      ['users.1.parentId', 12],
      ['nextSerialNumber', 10],
      ['reservedUserIds.0.userId', 10],
      ['appIdFloor', 10000],
      ['sharedUsers.1.appId', 1000],
      ['sharedUsers.1.name', 'android.uid.system'],
      ['packages.2.appId', 10000],
      ['packages.1.appId', 10002],
      ['packages.1.appId', 2000],
      ['packages.3.appId', 10009],
      ['packages.1.packageName', 'android'],
      ['packages.1.packageName', 'a b'],
      ['packages.1.userIds', [11]],
      ['packages.1.status', 'data-only'],
      ['packages.1.apk.signing.certificates', []],
      ['packages.1.apk.signing.certificates.0', 'abc'],
      ['random', null],
      ['random.position', -1],
      ['settings', []],
      ['settings.1.userId', 11, 'settings[1]'],
      ['settings.0.secure', []],
      ['settings.0.ssaid.1.name', '1010000'],
      ['settings.0.ssaid.1.value', 'xyz'],
      ['settings.0.ssaid.3.value', 'abcd'],
      ['nextPid', 1001],
      ['isolatedCursor', 100000],
      ['processes.1.pid', 1000],
      ['processes.0.uid', 10003],
      ['processes.0.packageName', 'org.demo.kept'],
      ['processes.0.userId', 10],
    ].map(([field, value, text]) => ({ field, value, text })),
  )('refuses $value as $field', ({ field, value, text }) => {
    expect(errorWith(field.split('.'), value).message).toContain(text ?? nameOf([field]));
  });

  it.each([
    ['packages.2.volumeUuid', '../..'],
    ['sharedUsers.1.heldTargetSdks', []],
  ])('of format 4 refuses %s as %j', (field, value) => {
    expect(errorWith(field.split('.'), value, V4).message).toContain(nameOf([field]));
  });

  it.each([
    ['packages.1.status', 'loaded'],
    ['packages.1.status', 'lingering'],
    ['packages.1.labelledBy', 'nobody'],
    ['packages.1.installedFor', [0, 0]],
    ['packages.2.installedFor', [12]],
    ['packages.1.dataFor', []],
    ['packages.1.signerTag', 'a b'],
    ['packages.1.partition', 'a:b'],
    ['packages.1.apk.sharedUserLimit', 'some'],
    ['packages.2.dataFor', [12]],
    ['packages.2.privileged', true],
    ['packages.2.imagePrivilege', 'own'],
    ['sharedUsers.1.targetSdks', []],
    ['stableIds.resets', -1],
    ['stableIds.removals.1', { userId: 10, count: 1 }],
  ])('of format 5 refuses %s as %j', (field, value) => {
    expect(errorWith(field.split('.'), value, V5).message).toContain(nameOf([field]));
  });

  it.each([
    ['packages.1.inPrivApp', null],
    ['packages.1.inheritedPrivilege', 'unknown'],
    ['packages.2.inPrivApp', true],
    ['packages.2.inheritedPrivilege', 'until boot'],
    ['packages.2.inheritedPrivilege', 'until scan'],
    ['packages.2.wasLeavingAtUninstall', true],
    ['packages.2.hiddenFor', [10]],
    ['packages.2.hiddenFor', [0, 0]],
    ['packages.2.apk.unreadSigning', { certificates: ['cc'], pastCertificates: [] }],
    ['packages.2.apk.unreadSigning', { certificates: [], pastCertificates: [{ certificate: 'aa', capabilities: 1 }] }],
    ['sharedUsers.1.privileged', null],
    ['processes.0.processName', 'a\nb'],
  ])('of format 6 refuses %s as %j', (field, value) => {
    expect(errorWith(field.split('.'), value, V6).message).toContain(nameOf([field]));
  });

  it.each(['v1-loaded', 'v4-loaded', 'v5'])('%s refuses a package with no name', (name) => {
    const { message } = errorWith(['packages', 1, 'packageName'], '', fixture(name));
    expect(message).toContain('snapshot.packages[1].packageName: expected a package name');
  });

  it.each(['apk', 'factoryApk'])('refuses an %s with no signer, which the device could not save again', (key) => {
    const device = new Device();
    for (const system of [true, false]) device.install({ packageName: APP, system });
    const path = ['packages', 1, key, 'signing', 'certificates'];
    expect(errorWith(path, [], JSON.stringify(device)).message).toContain(nameOf(path.map(String)));
  });

  it('refuses text that is cut short', () => {
    expect(() => Device.fromJSON(V1.slice(0, 500))).toThrow('snapshot: expected JSON');
  });
});

it(
  `can save and open again whatever edited snapshot it has opened (FUZZ_SEED=${SEED})`,
  () => {
    const random = generator(SEED * 700);
    const VALUES = [null, true, false, 0, 10, 27, 10001, [], [0], [10], 'none', 'unknown', 'until boot', 'data-only'];
    const objectsIn = (value) =>
      typeof value === 'object' && value !== null ? [value, ...Object.values(value).flatMap(objectsIn)] : [];

    for (let opened = 0; opened < rounds(1500, 20);) {
      const original = new Device({ apiLevel: random.pick(LEVELS), seed: 'edited', maxUsers: 5 });
      for (let step = 0; step < 60; step++) answer(original, nextCall(random, original));
      const snapshot = JSON.parse(JSON.stringify(original));
      const part = random.pick(objectsIn(snapshot));
      const [key, value] = [random.pick(Object.keys(part)), random.pick(VALUES)];
      part[key] = value;

      let device;
      try {
        device = Device.fromJSON(snapshot);
      } catch (error) {
        if (error.message.startsWith('snapshot')) continue;
        throw error;
      }
      opened++;
      for (let step = 0; step < 40; step++) answer(device, nextCall(random, device));
      for (const call of [['reboot'], ['factoryReset']]) {
        expect(() => restored(device), `${key} as ${JSON.stringify(value)}`).not.toThrow();
        answer(device, call);
      }
      expect(() => restored(device), `${key} as ${JSON.stringify(value)}, after a reset`).not.toThrow();
    }
  },
  FUZZ_TIMEOUT,
);
