// Each script was run on Android's own package manager, but for those with an upgrade or a loaded device.
import { describe, expect, it } from 'vitest';
import { deviceFromAdb, deviceFromFiles } from '../../src/files/index.js';
import { APP, deviceOn, restored } from '../support/device.js';
import { nameOf, onLevels, play, seinfoOf } from '../support/script.js';
import { NEWEST } from '../support/vectors.js';

const PRIVILEGED = 'image s @ privileged';

it.each(
  onLevels([
    ['a member of a privileged shared user', `${PRIVILEGED}; install x @`, { 27: false, 28: true, [NEWEST]: true }],
    ['such a member after the upgrade to 28', `${PRIVILEGED}; install x @; upgrade 28`, { 27: true }],
    ['a member of another shared user', 'image s @; install x @', { 28: false }],
    ['a member with the platform key', 'image s @ e privileged; install x @ e', { 28: false }],
    ['a member whose key was rotated from that', 'image s @ e privileged; install x @ e>b', { 30: true }],
    [
      'a member of a built-in shared user',
      'image s android.uid.nfc; install x android.uid.nfc',
      { 27: false, 28: true },
    ],
    [
      'an app that names the shared user and leaves it',
      `${PRIVILEGED}; install x @ max32`,
      { 33: true, 34: true, 35: false },
    ],
    ['a member that is leaving', `${PRIVILEGED}; install x @; install x @ max32`, { 34: true, 35: false }],
    ['a system app that is leaving', `${PRIVILEGED}; image x @; install x @ max32`, { 35: true }],
    ['that app after a boot', `${PRIVILEGED}; image x @; install x @ max32; reboot`, { 34: true, 35: false }],
    ['an app in priv-app after that', 'image x @ privileged; install x @ max32; reboot', { 35: true }],
  ]),
)('on API $apiLevel $rule is privileged: $expected', ({ apiLevel, script, expected }) => {
  expect(play(apiLevel, script).device.packages.get(nameOf('x')).privileged).toBe(expected);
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

const BARRED = 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE';

it.each(
  onLevels([
    [
      'a member that is not parsed',
      'install x a!>b @; uninstall x keep; reboot; install y a>b @; install z @',
      { 32: BARRED, 33: 'ok', [NEWEST]: 'ok' },
    ],
    [
      'a member that lingers',
      'install x a!>b @; uninstall x keep; install y a>b @; install z @',
      { 34: BARRED, 35: 'ok' },
    ],
    ['a member that is gone', 'install x a>b @; install y a!>b @; uninstall y; install z @', { 33: BARRED }],
    [
      'a member that is gone, after a boot',
      'install x a>b @; install y a!>b @; uninstall y; reboot; install z @',
      { 32: BARRED, 33: 'ok' },
    ],
    [
      'an update that was removed',
      'image s @; install s a!>b @; uninstall s; install y @',
      { 34: 'ok', [NEWEST]: 'ok' },
    ],
  ]),
)('on API $apiLevel a key that was barred by $rule is $expected', ({ apiLevel, script, expected }) => {
  expect(play(apiLevel, script).result).toBe(expected);
});

describe('privilege without `system`', () => {
  it('is taken from a query, for an app that names a shared user or has left one', () => {
    const { device } = play(34, `${PRIVILEGED}; install x @; install y @ max32`);
    const copy = deviceOn(34);
    expect(copy.install(device.packages.get(nameOf('x')))).toMatchObject({ system: false, privileged: true });
    expect(() => copy.install(device.packages.get(nameOf('y')))).not.toThrow();
    expect(restored(copy).packages.list()).toHaveLength(3);
  });

  it('is not known for a new member where a source does not tell it of the shared user', () => {
    const { device } = deviceFromFiles({
      'packages.xml': `<packages><version sdkVersion="30"/><package name="a.b" sharedUserId="10000" system="true"/>
        <shared-user name="a.shared" userId="10000"/></packages>`,
    });
    expect(device.install({ packageName: APP, sharedUserId: 'a.shared' })).not.toHaveProperty('privileged');
  });
});

it('takes a built-in uid for the platform key only where the signer is not known or is made up', () => {
  const { device: loaded } = deviceFromAdb({ packages: 'package:org.demo.x uid:1001' }, { apiLevel: 23 });
  const fake = deviceOn(23, { platformCertificates: ['ee'] });
  fake.install({ packageName: nameOf('x'), sharedUserId: 'android.uid.phone', system: true });
  expect([seinfoOf(loaded, 'x'), seinfoOf(fake, 'x')]).toEqual(['platform', 'platform']);
});
