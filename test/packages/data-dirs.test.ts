// The paths are those of ApplicationInfo.initForUser and Environment.getDataDirectory.
import { describe, expect, it } from 'vitest';
import { FormatError, deviceFromAdb, deviceFromFiles, formatPackagesList } from '../../src/files/index.js';
import { APP, deviceOn, restored, withTwoUsers } from '../support/device.js';
import { USER_DUMP, packageDump, packageRecord } from '../support/dumps.js';

const PROTECTED = { defaultToDeviceProtectedStorage: true };
const UUID = '57f8f4bc-abf4-655f-bf67-946fc0f9f25b';
const [CE, DE] = [`/data/user/0/${APP}`, `/data/user_de/0/${APP}`];
const dataDirOf = (device, userId = 0) => restored(device).dataOwnership(APP, { userId }).dataDir;
const listedDirOf = (device) => new RegExp(`^${APP} \\d+ 0 (\\S+)`, 'm').exec(formatPackagesList(device))[1];

describe('an installed app', () => {
  it.each([
    [23, { system: true, ...PROTECTED }, CE],
    [24, { system: true, ...PROTECTED }, DE],
    [35, { system: true, ...PROTECTED }, DE],
    [35, { system: true }, CE],
    [35, PROTECTED, CE],
  ])('on API %i with %j has %s, and so has its process', (apiLevel, spec, dataDir) => {
    const device = withTwoUsers(apiLevel, spec);
    expect([dataDirOf(device), dataDirOf(device, 10)]).toEqual([dataDir, dataDir.replace('/0/', '/10/')]);
    device.startProcess(APP, { isolated: true });
    expect([device.startProcess(APP).dataDir, restored(device).processes.list()[0].dataDir]).toEqual([
      dataDir,
      dataDir,
    ]);
  });

  it('keeps both folders whichever is its default, and is listed with the default', () => {
    const device = withTwoUsers(35, { system: true, ...PROTECTED });
    expect(device.dataOwnership(APP)).toMatchObject({ credentialProtectedDataDir: CE, deviceProtectedDataDir: DE });
    expect([listedDirOf(device), device.packages.get(APP).defaultToDeviceProtectedStorage]).toEqual([DE, true]);
  });

  it('has no such flag unless it is a system app', () => {
    expect(deviceOn(35).install({ packageName: APP, ...PROTECTED })).not.toHaveProperty(
      'defaultToDeviceProtectedStorage',
    );
  });

  it("goes by its update's manifest, and by the image's again once that is gone", () => {
    const device = deviceOn(23);
    device.install({ packageName: APP, system: true, ...PROTECTED });
    const steps = [
      () => device.upgrade(24),
      () => device.install({ packageName: APP }),
      () => device.install({ packageName: APP, ...PROTECTED }),
      () => device.install({ packageName: APP }),
      () => device.uninstall(APP),
      () => device.install({ packageName: APP }),
      () => device.factoryReset(),
    ];
    const folders = steps.map((step) => {
      step();
      return dataDirOf(device);
    });
    expect(folders).toEqual([DE, CE, DE, CE, DE, CE, DE]);
  });

  it.each([
    [34, CE],
    [35, 'null'],
  ])('on API %i is listed with %s if user 0 does not have it', (apiLevel, dataDir) => {
    const device = deviceOn(apiLevel);
    device.install({ packageName: APP }, { userId: device.createUser().id });
    expect(listedDirOf(device)).toBe(dataDir);
  });

  it('is refused with a flag that is no boolean, or with a volume', () => {
    for (const more of [{ defaultToDeviceProtectedStorage: 'true' }, { volumeUuid: UUID }]) {
      expect(() => deviceOn(35).install({ packageName: APP, ...more })).toThrow(TypeError);
    }
  });
});

describe('a loaded app', () => {
  function fromDump(level, spec, change) {
    const record = change(packageRecord(level, { name: APP, appId: 10500, ...spec }));
    return deviceFromAdb({ packages: packageDump(level, record), users: USER_DUMP });
  }

  const xmlWith = (attributes) =>
    `<packages><version sdkVersion="34"/><package name="${APP}" userId="10500" ${attributes}/></packages>`;
  const fromFiles = (files) => deviceFromFiles({ 'users/150.xml': '<user id="150"/>', ...files }, { apiLevel: 34 });
  const fromList = (dataDir) => fromFiles({ 'packages.list': `${APP} 10500 0 ${dataDir} default none` });

  const withFlag = (record) => record.replaceAll('privateFlags=[', '$& DEFAULT_TO_DEVICE_PROTECTED_STORAGE');
  const inUserDe = (record) => record.replaceAll('/data/user/', '/data/user_de/');
  const withoutDataDir = (record) => record.replace(/dataDir=.*/g, 'dataDir=null');
  const onVolume = (record) => record.replaceAll('/data/user/', `/mnt/expand/${UUID}/user/`);
  const withVolumeUuid = (record) => record.replace('    timeStamp=', `    volumeUuid=${UUID}\n$&`);

  it.each([
    ['the dataDir of a dump', () => fromDump(29, { system: true }, inUserDe)],
    ["each user's dataDir in a dump", () => fromDump(35, { system: true }, inUserDe)],
    ['the flags of a dump', () => fromDump(35, { system: true }, (record) => withFlag(withoutDataDir(record)))],
    ['packages.xml', () => fromFiles({ 'packages.xml': xmlWith('publicFlags="1" privateFlags="40"') })],
    ['packages.list', () => fromList(DE)],
  ])('has device-protected storage by %s, in every user', (_, load) => {
    const { device } = load();
    expect([dataDirOf(device), dataDirOf(device, 150), listedDirOf(device)]).toEqual([
      DE,
      `/data/user_de/150/${APP}`,
      DE,
    ]);
    expect(device.packages.get(APP)).toMatchObject({ system: true, ...PROTECTED });
  });

  it.each([
    ['a flag that its dataDir contradicts', () => fromDump(29, { system: true }, withFlag)],
    ['a flag and no system image', () => fromFiles({ 'packages.xml': xmlWith('publicFlags="0" privateFlags="32"') })],
    ['only a row of pm', () => deviceFromAdb({ packages: `package:${APP} uid:10500` })],
  ])('has the credential-protected folder with %s', (_, load) => {
    expect(dataDirOf(load().device)).toBe(CE);
  });

  it.each([
    ['the dataDir of a dump', () => fromDump(34, {}, onVolume)],
    ['the volumeUuid of a dump', () => fromDump(35, {}, (record) => withVolumeUuid(withoutDataDir(record)))],
    ['packages.xml', () => fromFiles({ 'packages.xml': xmlWith(`volumeUuid="${UUID}"`) })],
    ['packages.list', () => fromList(`/mnt/expand/${UUID}/user/0/${APP}`)],
    [
      'the path in pm',
      () => deviceFromAdb({ packages: `package:/mnt/expand/${UUID}/app/a/base.apk=${APP} uid:10500,15010500` }),
    ],
  ])('is on an adopted volume by %s, in every user and through an update', (_, load) => {
    const device = restored(load().device);
    device.install({ packageName: APP });
    const volume = `/mnt/expand/${UUID}`;
    expect(device.dataOwnership(APP, { userId: 150 })).toMatchObject({
      dataDir: `${volume}/user/150/${APP}`,
      credentialProtectedDataDir: `${volume}/user/150/${APP}`,
      deviceProtectedDataDir: `${volume}/user_de/150/${APP}`,
    });
    expect([device.startProcess(APP).dataDir, listedDirOf(device)]).toEqual(Array(2).fill(`${volume}/user/0/${APP}`));

    device.uninstall(APP);
    device.install({ packageName: APP });
    expect(dataDirOf(device)).toBe(CE);
  });

  it('keeps /data/data from the dump of one app, which states no release', () => {
    const record = packageRecord(22, { name: APP, appId: 10500 }).replace('/data/user/0/', '/data/data/');
    const { device } = deviceFromAdb({ packages: `Packages:\n${record}` });
    expect([device.apiLevel, dataDirOf(device)]).toEqual([22, `/data/data/${APP}`]);
  });

  it('is listed on its volume on API 23', () => {
    expect(listedDirOf(fromDump(23, {}, onVolume).device)).toBe(`/mnt/expand/${UUID}/user/0/${APP}`);
  });

  it('is refused with a volume that would lead out of /mnt/expand', () => {
    expect(() => fromFiles({ 'packages.xml': xmlWith('volumeUuid="../.."') })).toThrow(FormatError);
    expect(() => fromDump(34, {}, (record) => withVolumeUuid(record).replace(UUID, '../..'))).toThrow("volume's UUID");
  });

  it("does not take an install session's volume for its own", () => {
    const session = `\nActive install sessions:\n  Session 1:\n    volumeUuid=${UUID} grantedRuntimePermissions=null`;
    expect(dataDirOf(fromDump(34, {}, (record) => record + session).device)).toBe(CE);
  });

  it.each([`/vendor_data/${APP}`, '/data/user/0/org.other'])('gives a warning for the folder %s', (folder) => {
    const { device, warnings } = fromDump(34, {}, (record) => record.replace(CE, folder));
    expect([dataDirOf(device), warnings]).toEqual([CE, [expect.stringMatching(/^org.demo.app has a data folder/)]]);
  });

  it('is not taken for forged where the members of its shared user have no folder in user 0', () => {
    const list = ['a.b', 'c.d'].map((name) => `${name} 10500 0 null default:targetSdkVersion=35 none 0 1 1 @null\n`);
    expect(fromFiles({ 'packages.list': list.join('') }).warnings.join()).not.toMatch(/forged|data folder/);
  });
});

it.each([
  [22, '/data/data/org.demo.app'],
  [23, '/data/user/0/org.demo.app'],
])("on API %i keeps user 0's data in %s", (apiLevel, dataDir) => {
  const device = withTwoUsers(apiLevel);
  expect([0, 10].map((userId) => device.startProcess(APP, { userId }).dataDir)).toEqual([
    dataDir,
    '/data/user/10/org.demo.app',
  ]);
});

it.each([
  [19, '/data/user/10/android'],
  [23, '/data/user/10/android'],
  [24, '/data/system'],
])('on API %i the package android has %s in user 10', (apiLevel, dataDir) => {
  const device = deviceOn(apiLevel);
  device.createUser();
  expect([0, 10].map((userId) => device.startProcess('android', { userId }).dataDir)).toEqual([
    '/data/system',
    dataDir,
  ]);
});
