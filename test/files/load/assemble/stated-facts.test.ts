// What the loaders make of the seinfo in packages.list.
import { expect, it } from 'vitest';
import { deviceFromFiles } from '../../../../src/files/index.js';
import { restored } from '../../../support/device.js';
import { nameOf, seinfoOf } from '../../../support/script.js';

const X = nameOf('x');
const [OWN_LEVEL, USER_LEVEL] = ['s0:c0,c256,c512,c768', 's0:c512,c768'];
const row = (letter, seinfo) => `${nameOf(letter)} 10000 0 /data/user/0/${nameOf(letter)} ${seinfo} none\n`;
const conflictsIn = (warnings) => warnings.filter((warning) => warning.includes('than in packages.xml'));

function load(apiLevel, attributes, list, more = '') {
  const xml = `<packages><version sdkVersion="${apiLevel}"/><package name="${X}" ${attributes}/>${more}</packages>`;
  return deviceFromFiles({ 'packages.xml': xml, 'packages.list': list });
}

it.each([
  ['privilege', 'privateFlags="0"', 'default:privapp:targetSdkVersion=35', { privileged: false }, OWN_LEVEL],
  ['the lack of it', 'privateFlags="8"', 'default:targetSdkVersion=35', { privileged: true }, USER_LEVEL],
  ['a target', 'privateFlags="0" targetSdkVersion="27"', 'default:targetSdkVersion=35', { targetSdk: 27 }, USER_LEVEL],
])(
  'follows packages.xml in all answers, and warns, where the list differs in %s',
  (_, attributes, seinfo, info, level) => {
    const { device, warnings } = load(35, `userId="10000" publicFlags="1" ${attributes}`, row('x', seinfo));
    expect(device.packages.get(X)).toMatchObject(info);
    expect(device.dataOwnership(X).selinuxLevel).toBe(level);
    expect(conflictsIn(warnings)).toEqual([expect.stringContaining(X)]);
  },
);

it("does the same for a shared user's privilege", () => {
  const sharedUser = '<shared-user name="a.shared" userId="10000"/>';
  const list = row('x', 'default:privapp:targetSdkVersion=35');
  const { device, warnings } = load(35, 'sharedUserId="10000" publicFlags="1" privateFlags="0"', list, sharedUser);
  expect(device.dataOwnership(X).selinuxLevel).toBe(OWN_LEVEL);
  expect(conflictsIn(warnings)).toEqual([expect.stringContaining('a.shared')]);
});

it('lets an install replace what was stated of the APK, and keeps the tag of the signer', () => {
  const stated = 'media:v2:privapp:targetSdkVersion=27';
  const { device } = deviceFromFiles({ 'packages.list': row('x', stated) }, { apiLevel: 28 });
  expect(seinfoOf(restored(device), 'x')).toBe(stated);
  device.install({ packageName: X, system: true, privileged: false });
  expect([seinfoOf(device, 'x'), device.dataOwnership(X).selinuxLevel]).toEqual([
    'media:targetSdkVersion=28',
    OWN_LEVEL,
  ]);
});

it("keeps a shared uid's privilege, which the list does not tell of any one member", () => {
  const seinfo = 'default:privapp:targetSdkVersion=34';
  const { device } = deviceFromFiles({ 'packages.list': row('x', seinfo) + row('y', seinfo) }, { apiLevel: 34 });
  expect(device.packages.get(X)).not.toHaveProperty('privileged');
  device.uninstall(nameOf('y'));
  device.reboot();
  expect(seinfoOf(restored(device), 'x')).toBe(seinfo);
});

it('keeps the target of each member where they differ, as they do on API 32 before a boot', () => {
  const seinfos = ['default:targetSdkVersion=31', 'default:targetSdkVersion=32'];
  const { device } = deviceFromFiles(
    { 'packages.list': row('x', seinfos[0]) + row('y', seinfos[1]) },
    { apiLevel: 32 },
  );
  expect([seinfoOf(device, 'x'), seinfoOf(device, 'y')]).toEqual(seinfos);
});

it('takes an app with a partition for a system app', () => {
  const list = row('x', 'default:targetSdkVersion=35:partition=product');
  expect(deviceFromFiles({ 'packages.list': list }).device.packages.get(X).system).toBe(true);
});

it('leaves out an entry with no name, so that the snapshot opens', () => {
  const { device, warnings } = load(35, 'userId="10000"', undefined, '<package name="" userId="10001"/>');
  expect(restored(device).packages.list()).toMatchObject([{ packageName: X }]);
  expect(warnings).toContainEqual(expect.stringContaining('the entry with app id 10001 has no name'));
});
