import { type Fields, checkObject, expected } from '../core/check.js';
import { record } from '../core/shape.js';
import { checkPackages } from '../packages/consistency.js';
import { checkProcesses } from '../processes/records.js';
import { checkSettings } from '../settings/consistency.js';
import { checkUsers } from '../users/consistency.js';
import { crossCheck } from './cross-checks.js';
import { fromFormat1, toFormat3, toFormat4 } from './migrations/early-formats.js';
import { fromFormat4 } from './migrations/format-4.js';
import { fromFormat5 } from './migrations/format-5.js';
import { DEVICE_SHAPE, type DeviceState } from './state.js';

/**
 * A whole device as JSON data. Store it, and pass it to `Device.fromJSON` in this or any later version of the library.
 * It contains secrets: the user keys and the seed. All fields except `formatVersion` are internal, and not part of the
 * API.
 */
export interface DeviceSnapshot {
  readonly formatVersion: number;
}

const FORMAT_VERSION = 6;
const BYTE_ORDER_MARK = /^\uFEFF/;

const checkShape = record<DeviceState>(DEVICE_SHAPE);

export function toSnapshot(state: DeviceState): DeviceSnapshot {
  return { formatVersion: FORMAT_VERSION, ...state };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(BYTE_ORDER_MARK, ''));
  } catch (cause) {
    throw new RangeError(`snapshot: expected JSON, got other text (${String(cause)})`, { cause });
  }
}

function refuseVersion(formatVersion: unknown): never {
  const message = expected('snapshot.formatVersion', `1 to ${FORMAT_VERSION}`, formatVersion);
  if (typeof formatVersion !== 'number') throw new TypeError(message);
  if (formatVersion > FORMAT_VERSION) throw new RangeError(`${message}; it needs a newer android-identity`);
  throw new RangeError(message);
}

function readAnyFormat({ formatVersion, ...fields }: Fields): DeviceState {
  switch (formatVersion) {
    case 1:
      return fromFormat1(fields);
    case 2:
      return fromFormat4(toFormat4(toFormat3(fields)));
    case 3:
      return fromFormat4(toFormat4(fields));
    case 4:
      return fromFormat4(fields);
    case 5:
      return fromFormat5(fields);
    case FORMAT_VERSION:
      return checkShape(fields, 'snapshot');
    default:
      refuseVersion(formatVersion);
  }
}

export function fromSnapshot(json: unknown): DeviceState {
  const snapshot = typeof json === 'string' ? parseJson(json) : json;
  const state = readAnyFormat(checkObject(snapshot, 'snapshot'));

  const isLoaded = state.origin !== 'model';
  checkUsers(state, state.apiLevel, isLoaded);
  checkPackages(state, state.apiLevel, isLoaded);
  checkSettings(state, state.apiLevel, isLoaded);
  checkProcesses(state);
  crossCheck(state);
  return state;
}
