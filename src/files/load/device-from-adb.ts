import type { Input } from '../input/input.js';
import { type LoadedDevice, buildDevice } from './assemble/device.js';
import { type LoadOptions, checkLoadOptions } from './options.js';
import { inventoryOfAdb } from './sources/adb.js';

/** The output of `adb shell` commands, from which `deviceFromAdb` builds a device. */
export interface AdbOutputs {
  /** The output of `dumpsys package` or `pm list packages -U`, or an array of such outputs (say, one per user). */
  readonly packages: Input | readonly Input[];
  /**
   * The output of `dumpsys user`, `cmd user list -v` or `pm list users`. If this is omitted and the device has several
   * users, the loader warns. From API 26, `dumpsys user` also gives the ids of the users removed since the last boot.
   */
  readonly users?: Input | undefined;
}

/**
 * Builds a device from the output of commands that need no root. That output has no certificates or keys, so
 * `androidId` throws `MISSING_DATA` unless you pass the option `seed`.
 * @example deviceFromAdb({ packages: 'package:org.demo uid:10211' }).device.describeUid(10211).packageNames // ['org.demo']
 * @throws FormatError if an output cannot be parsed. The error names that output.
 */
export function deviceFromAdb(outputs: AdbOutputs, options?: LoadOptions): LoadedDevice {
  const checked = checkLoadOptions(options);
  return buildDevice(inventoryOfAdb(outputs), checked);
}
