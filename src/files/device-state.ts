import { expected } from '../core/check.js';
import { Device } from '../device/device.js';
import { fromSnapshot } from '../device/snapshot.js';
import type { DeviceState } from '../device/state.js';

export function checkDevice(device: unknown): Device {
  if (!(device instanceof Device)) throw new TypeError(expected('device', 'a Device', device));
  return device;
}

/** A copy of all that a device holds. Going through its snapshot means that a writer cannot change it. */
export function stateOf(device: unknown): DeviceState {
  return fromSnapshot(checkDevice(device).toJSON());
}
