// Each script was run on Android's own package manager, but for those with an upgrade or a loaded device.
import { describe, expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { APP, deviceOn, restored } from '../support/device.js';
import { nameOf, onLevels, play } from '../support/script.js';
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
