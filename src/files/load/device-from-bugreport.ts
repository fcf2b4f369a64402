import { asBuffer, refuseAsBytes } from '../../core/bytes.js';
import { isBytes } from '../../core/check.js';
import { isZip } from '../formats/zip.js';
import { FormatError } from '../input/format-error.js';
import type { Input } from '../input/input.js';
import { refuseOtherArchive } from '../input/other-bytes.js';
import { type LoadedDevice, buildDevice } from './assemble/device.js';
import { type LoadOptions, checkLoadOptions } from './options.js';
import { findReport } from './search/find-device.js';
import { ZipCollection } from './search/zip-collection.js';
import { inventoryOfBugreport } from './sources/bugreport.js';

/** The first bytes of a zip, as they look once the file has been read as text. */
const ZIP_SIGNATURE_AS_TEXT = 'PK\x03\x04';

/** Returns the text of the bug report. If the input is a zip, the report is extracted from the zip. */
function reportTextOf(input: unknown): string | Buffer {
  if (typeof input === 'string') {
    if (input.startsWith(ZIP_SIGNATURE_AS_TEXT)) {
      throw new FormatError('this is a zip that was read as text; pass its bytes');
    }
    return input;
  }

  if (!isBytes(input)) refuseAsBytes('input', 'a string or a Uint8Array', input);
  const bytes = asBuffer(input);
  refuseOtherArchive(bytes);
  return isZip(bytes) ? findReport(new ZipCollection(bytes)) : bytes;
}

/**
 * Builds a device from the zip that `adb bugreport` makes, or from the report's text. The device gets the release,
 * packages, users, user limit and legacy ANDROID_IDs. A report holds no certificates or keys. So from API 26,
 * `androidId` throws `MISSING_DATA` for an app unless you pass the option `seed`.
 * @throws FormatError if the text is over 1 GiB, or if the `dumpsys package` section is missing, timed out or cut
 * short. Damage to any other section causes at most a warning.
 */
export function deviceFromBugreport(input: Input, options?: LoadOptions): LoadedDevice {
  const checked = checkLoadOptions(options);
  return buildDevice(inventoryOfBugreport(reportTextOf(input)), checked);
}
