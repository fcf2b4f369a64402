import { checkApiLevel } from '../core/api-level.js';
import { type Fields, checkObject, expected } from '../core/check.js';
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
import { fromFormat1, toFormat3, toFormat4 } from './migrations.js';
import type { DeviceState } from './state.js';

/**
 * A whole device as JSON data, to store and give back to `Device.fromJSON` in this or any later release. It holds
 * secrets: the user keys and the seed. Fields other than the version belong to the format and are not part of the API.
 */
export interface DeviceSnapshot {
  readonly formatVersion: number;
}

const FORMAT_VERSION = 4;
const BYTE_ORDER_MARK = /^\uFEFF/;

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

function readCurrentFormat(fields: Fields): DeviceState {
  return checkShape(fields, 'snapshot');
}

function readAnyFormat({ formatVersion, ...fields }: Fields): DeviceState {
  switch (formatVersion) {
    case 1:
      return fromFormat1(fields, readCurrentFormat);
    case 2:
      return readCurrentFormat(toFormat4(toFormat3(fields)));
    case 3:
      return readCurrentFormat(toFormat4(fields));
    case FORMAT_VERSION:
      return readCurrentFormat(fields);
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
