import { describe, expect, it } from 'vitest';
import { deviceOn, outcome } from '../support/device.js';

it('frees a removed id on API 21 after exactly a minute', () => {
  const device = deviceOn(21);
  device.removeUser(device.createUser().id);
  device.advanceTime(59_999);
  expect(device.createUser().id).toBe(11);
  device.advanceTime(1);
  expect(device.createUser().id).toBe(10);
});

describe('a chosen user id', () => {
  it('is passed over later, and lifts the serial numbers at the next boot', () => {
    const device = deviceOn(35, { maxUsers: 9 });
    const made = [{ id: 150 }, { id: 11 }, {}, {}].map((options) => device.createUser(options));
    device.reboot();
    expect([...made, device.createUser()].map(({ id, serialNumber }) => [id, serialNumber])).toEqual([
      [150, 10],
      [11, 11],
      [10, 12],
      [12, 13],
      [13, 151],
    ]);
  });

  it('is refused while it is in use or held back', () => {
    const device = deviceOn(21);
    const create = () => outcome(device, () => device.createUser({ id: 10 }));
    device.createUser();
    expect(create()).toBe('USER_ID_TAKEN');
    device.removeUser(10);
    expect(create()).toBe('USER_ID_TAKEN');
    device.advanceTime(60_000);
    expect([create(), device.createUser().id]).toEqual(['ok', 11]);
  });

  it("is within the release's range", () => {
    expect(deviceOn(34).createUser({ id: 21473 }).id).toBe(21473);
    for (const id of [0, 9, 21473]) expect(() => deviceOn(35).createUser({ id })).toThrow(RangeError);
  });
});
