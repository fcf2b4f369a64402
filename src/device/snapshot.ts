import { checkApiLevel } from '../core/api-level.js';
import { checkObject, expected } from '../core/check.js';
import { ORIGINS } from '../core/origin.js';
import { oneOf, record } from '../core/shape.js';
import { checkPackages } from '../packages/consistency.js';
import { PACKAGES_SHAPE } from '../packages/records.js';
import { PROCESSES_SHAPE, checkProcesses } from '../processes/records.js';
import { checkSettings } from '../settings/consistency.js';
import { SETTINGS_SHAPE } from '../settings/records.js';
import { checkUsers } from '../users/consistency.js';
import { USERS_SHAPE } from '../users/records.js';
import { crossCheck } from './cross-checks.js';
import { fromFormat1, toFormat3 } from './migrations.js';
import type { DeviceState } from './state.js';

/**
 * A whole device as JSON data, to store and give back to `Device.fromJSON` in this or any later release. It holds
 * secrets: the user keys and the seed. Fields other than the version belong to the format and are not part of the API.
 */
export interface DeviceSnapshot {
  readonly formatVersion: number;
}

const FORMAT_VERSION = 3;

const checkShape = record<DeviceState>({
  apiLevel: checkApiLevel,
  origin: oneOf(ORIGINS),
  ...USERS_SHAPE,
  ...PACKAGES_SHAPE,
  ...SETTINGS_SHAPE,
  ...PROCESSES_SHAPE,
});

export function toSnapshot(state: DeviceState): DeviceSnapshot {
  return { formatVersion: FORMAT_VERSION, ...state };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (cause) {
    throw new RangeError(`snapshot: expected JSON, got other text (${String(cause)})`, { cause });
  }
}

export function fromSnapshot(json: unknown): DeviceState {
  const { formatVersion, ...fields } = checkObject(typeof json === 'string' ? parseJson(json) : json, 'snapshot');
  if (formatVersion !== 1 && formatVersion !== 2 && formatVersion !== FORMAT_VERSION) {
    const message = expected('snapshot.formatVersion', `1 to ${FORMAT_VERSION}`, formatVersion);
    if (typeof formatVersion !== 'number') throw new TypeError(message);
    throw new RangeError(formatVersion > FORMAT_VERSION ? `${message}; it needs a newer android-identity` : message);
  }
  const read = (stored: unknown): DeviceState => checkShape(stored, 'snapshot');
  const state =
    formatVersion === 1 ? fromFormat1(fields, read) : read(formatVersion === 2 ? toFormat3(fields) : fields);
  for (const check of [checkUsers, checkPackages, checkSettings])
    check(state, state.apiLevel, state.origin !== 'model');
  checkProcesses(state);
  crossCheck(state);
  return state;
}
