import { describe, expect, it } from 'vitest';
import { APP, OTHER, deviceOn, names, outcome } from '../support/device.js';

const CORE = 'org.demo.core';

describe('a core-only boot', () => {
  function stocked(apiLevel) {
    const device = deviceOn(25);
    device.install({ packageName: CORE, system: true, coreApp: true });
    device.install({ packageName: OTHER, system: true });
    device.install({ packageName: APP, coreApp: true });
    device.upgrade(apiLevel);
    return device;
  }

  it.each([
    [25, '1', 2],
    [33, 'trigger_restart_min_framework', 2],
    [33, 'trigger_restart_framework', 4],
    [34, '1', 4],
  ])('on API %i with %s loads %i packages', (apiLevel, voldDecrypt, count) => {
    const device = stocked(apiLevel);
    device.reboot({ voldDecrypt });
    expect(names(device)).toEqual(['android', CORE, OTHER, APP].slice(0, count));
  });

  it('hides the others, and gives them back with their ids and rows', () => {
    const device = stocked(27);
    device.reboot({ voldDecrypt: '1' });
    expect(device.packages.get(APP)).toBeUndefined();
    expect(() => device.startProcess(APP)).toThrow('core-only');
    expect(outcome(device, () => device.uninstall(APP))).toBe('DELETE_FAILED_INTERNAL_ERROR');
    expect(device.startProcess(CORE).uid).toBe(10000);
    expect(device.install({ packageName: 'org.demo.late' }).appId).toBe(10003);
    const { id: userId } = device.createUser();
    device.reboot();
    expect([device.uidOf(APP), device.androidId(APP)]).toEqual([10002, device.settings.legacyAndroidId(0)]);
    // A user who is made while a package is not parsed gets `installed=true` for it.
    expect(names(device, { userId })).toEqual(['android', CORE, OTHER, APP]);
  });
});

it('takes no coreApp from before an app joined the system image', () => {
  const device = deviceOn(33);
  device.install({ packageName: APP, coreApp: true });
  device.install({ packageName: APP, system: true });
  device.reboot({ voldDecrypt: '1' });
  expect(names(device)).toEqual(['android']);
});
