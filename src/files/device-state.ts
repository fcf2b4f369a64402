import { expected } from '../core/check.js';
import { Device } from '../device/device.js';
import type { DeviceSnapshot } from '../device/snapshot.js';
import type { DeviceState } from '../device/state.js';

export function checkDevice(device: unknown): Device {
  if (!(device instanceof Device)) throw new TypeError(expected('device', 'a Device', device));
  return device;
}

/** A copy of all that a device holds. A snapshot that was just taken is in today's format, and needs no check. */
export function stateOf(device: unknown): DeviceState {
  return checkDevice(device).toJSON() as DeviceSnapshot & DeviceState;
}
