// The rules are those of SharedUserSetting.addPackage and fixSeInfoLocked, and of SELinuxMMAC.getSeInfo.
// Each script was run on Android's own package manager, but for those with an upgrade.
import { describe, expect, it } from 'vitest';
import { deviceFromAdb, deviceFromFiles, formatPackagesList } from '../../src/files/index.js';
import { deviceOn, restored } from '../support/device.js';
import { nameOf, onLevels, play, seinfoOf } from '../support/script.js';
import { NEWEST } from '../support/vectors.js';

const [ALL, USER] = ['s0:c0,c256,c512,c768', 's0:c512,c768'];

const member = (packageName, targetSdk, more) => [
  'install',
  { packageName, sharedUserId: 'a.shared', targetSdk, ...more },
];
const [NEW, OLD] = [member('a.one', 28), member('a.two', 27)];
const REBOOT = ['reboot'];

function after(apiLevel, calls) {
  let device = deviceOn(apiLevel);
  for (const [method, ...args] of calls) {
    device[method](...args);
    device = restored(device);
  }
  return device;
}

const seinfosOf = (device) => formatPackagesList(device).match(/(?<=^a\.\w+ \d+ 0 \S+ )\S+/gm);

describe.each([28, 33, 35, NEWEST])('on API %i', (apiLevel) => {
  it.each([
    ['the first member sets it', [NEW, OLD], 28],
    ['also where that has the lower target', [member('a.one', 27), member('a.two', 28)], 27],
    ['a boot takes the lowest', [NEW, OLD, REBOOT], 27],
    ['an update leaves it', [NEW, OLD, REBOOT, member('a.two', 28)], 27],
    ['an update of the only member leaves it', [NEW, member('a.one', 27)], 28],
    ['an uninstall leaves it', [NEW, OLD, REBOOT, ['uninstall', 'a.two']], 27],
    ['an uninstall that keeps data leaves it', [NEW, OLD, REBOOT, ['uninstall', 'a.two', { keepData: true }]], 27],
    ['a boot raises it again', [NEW, OLD, REBOOT, ['uninstall', 'a.two'], REBOOT], 28],
    ['a boot does not count kept data', [NEW, OLD, ['uninstall', 'a.two', { keepData: true }], REBOOT], 28],
    [
      'a boot with only kept data sets none, and from API 33 the next member has its own',
      [NEW, ['uninstall', 'a.one', { keepData: true }], REBOOT, NEW],
      apiLevel < 33 ? 10000 : 28,
    ],
    [
      'that of a boot outlasts a reinstall',
      [member('a.one', 24), REBOOT, ['uninstall', 'a.one', { keepData: true }], NEW],
      24,
    ],
    [
      "the removal of a member's update leaves it",
      [member('a.one', 28, { system: true }), member('a.two', 28), member('a.one', 27), REBOOT, ['uninstall', 'a.one']],
      27,
    ],
  ])("for a shared user's target, %s", (_, calls, targetSdk) => {
    const device = after(apiLevel, calls);
    const targets = seinfosOf(device).map((seinfo) => seinfo.replace(':partition=system', ''));
    expect(new Set(targets)).toEqual(new Set([`default:targetSdkVersion=${targetSdk}`]));
    expect(device.dataOwnership('a.one').selinuxLevel).toBe(targetSdk < 28 ? USER : ALL);
  });

  it('the next first member sets it anew once the last has gone', () => {
    expect(seinfosOf(after(apiLevel, [OLD, ['uninstall', 'a.two'], NEW]))).toEqual(['default:targetSdkVersion=28']);
  });

  it('a built-in shared user is privileged', () => {
    const device = after(apiLevel, [member('a.one', 28, { sharedUserId: 'android.uid.nfc' })]);
    expect(seinfosOf(device)).toEqual(['platform:privapp:targetSdkVersion=28']);
  });
});

it('does not count a member that a core-only boot leaves out', () => {
  const core = member('a.one', 28, { system: true, coreApp: true });
  expect(seinfosOf(after(29, [core, OLD, ['reboot', { voldDecrypt: '1' }]]))).toEqual(['default:targetSdkVersion=28']);
});

it('gives each member its own target on API 27', () => {
  expect(seinfosOf(after(27, [NEW, OLD]))).toEqual(['default:targetSdkVersion=28', 'default:targetSdkVersion=27']);
});

it("takes the target that packages.list states over the members' own, until a boot", () => {
  const names = ['a.one', 'a.two'];
  const seinfo = 'default:targetSdkVersion=35:partition=product';
  const packages = names.map(
    (name, index) => `<package name="${name}" sharedUserId="10000" targetSdkVersion="${[35, 27][index]}"/>`,
  );
  const { device } = deviceFromFiles({
    'packages.xml': `<packages><version sdkVersion="35"/>${packages.join('')}<shared-user name="a.shared" userId="10000"/></packages>`,
    'packages.list': names.map((name) => `${name} 10000 0 /data/user/0/${name} ${seinfo} none\n`).join(''),
  });
  expect([seinfosOf(device), device.dataOwnership('a.two').selinuxLevel]).toEqual([[seinfo, seinfo], ALL]);
  device.reboot();
  expect(device.dataOwnership('a.two').selinuxLevel).toBe(USER);
});

it.each(
  onLevels([
    [
      'an app',
      'install x t33',
      { 29: 'default:targetSdkVersion=33', 30: 'default:targetSdkVersion=30', 33: 'default:targetSdkVersion=33' },
    ],
    ['an app', 'install x t32', { 31: 'default:targetSdkVersion=31', 32: 'default:targetSdkVersion=31' }],
    ['a first member', 'install x @; install y @', { 32: 'default:targetSdkVersion=31' }],
    ['a second member', 'install y @; install x @', { 32: 'default:targetSdkVersion=32' }],
    [
      'a system app',
      'image x t30',
      { 34: 'default:targetSdkVersion=30', 35: 'default:targetSdkVersion=30:partition=system' },
    ],
    ['a built-in uid with another key', 'image x android.uid.phone', { 23: 'default', 24: 'default' }],
    ['a privileged app', 'image x privileged', { 23: 'default', 24: 'default:privapp', 25: 'default:privapp' }],
    ['an app with no target, after an upgrade', 'install x; upgrade 34', { 25: 'default:targetSdkVersion=25' }],
  ]),
)('on API $apiLevel $rule has the seinfo $expected', ({ apiLevel, script, expected }) => {
  expect(seinfoOf(play(apiLevel, script).device, 'x')).toBe(expected);
});

it('keeps the level of an app with no target through an upgrade', () => {
  expect(play(25, 'install x; upgrade 34').device.dataOwnership(nameOf('x')).selinuxLevel).toBe('s0:c512,c768');
});

it('takes a built-in uid for the platform key only where the signer is not known or is made up', () => {
  const { device: loaded } = deviceFromAdb({ packages: 'package:org.demo.x uid:1001' }, { apiLevel: 23 });
  const fake = deviceOn(23, { platformCertificates: ['ee'] });
  fake.install({ packageName: nameOf('x'), sharedUserId: 'android.uid.phone', system: true });
  expect([seinfoOf(loaded, 'x'), seinfoOf(fake, 'x')]).toEqual(['platform', 'platform']);
});
