import { describe, expect, it } from 'vitest';
import { APP, outcome, withTwoUsers } from '../support/device.js';

describe('isolated uids', () => {
  const isolate = (device, userId = 0) => device.startProcess(APP, { userId, isolated: true });

  it.each([
    [28, 'u0_i0'],
    [29, 'u0_i9000'],
  ])('start at 99000 with no gids on API %i', (apiLevel, userName) => {
    expect(isolate(withTwoUsers(apiLevel, { permissions: ['INTERNET'] }))).toMatchObject({
      uid: 99000,
      gid: 99000,
      gids: [],
      userName,
    });
  });

  it('come from one cursor for all users, which only a reboot resets', () => {
    const device = withTwoUsers(35);
    device.killProcess(isolate(device).pid);
    expect([isolate(device, 10).uid, isolate(device).uid]).toEqual([1099001, 99002]);
    device.reboot();
    expect(isolate(device).uid).toBe(99000);
  });

  it('wrap around, skip those in use, and run out for one user at a time', () => {
    const device = withTwoUsers(35);
    const processes = Array.from({ length: 1000 }, () => isolate(device));
    expect(processes.at(-1).uid).toBe(99999);
    expect(outcome(device, () => isolate(device))).toBe('NO_ISOLATED_UID_AVAILABLE');
    expect(isolate(device, 10).uid).toBe(1099000);
    for (const index of [0, 500]) device.killProcess(processes[index].pid);
    expect([isolate(device).uid, isolate(device).uid]).toEqual([99500, 99000]);
  });
});
