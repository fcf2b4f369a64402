import type { Input } from '../input/input.js';
import { type LoadedDevice, buildDevice } from './assemble/device.js';
import { type LoadOptions, checkLoadOptions } from './options.js';
import { openersOf } from './sources/file-set.js';
import { PATH_ADVICE, isKnownPath } from './sources/paths.js';
import { inventoryOfFiles } from './sources/system-files.js';

/**
 * Builds a device from any subset of the files of `/data/system`. Each key of `files` is a path relative to that
 * folder:
 * - `packages.xml` and `packages.list`
 * - `users/userlist.xml` and `users/N.xml`
 * - `users/N/settings_secure.xml`, `users/N/settings_ssaid.xml` and `users/N/package-restrictions.xml`
 *
 * You may also pass backup copies, such as `packages-backup.xml`. They are tried in the same order as on Android. The
 * device allocates ids as if it had just booted.
 * @throws FormatError if a file is damaged and `skipDamaged` is not set. The error names that file.
 */
export function deviceFromFiles(
  files: Readonly<Record<string, Input | undefined>> | ReadonlyMap<string, Input | undefined>,
  options?: LoadOptions,
): LoadedDevice {
  const checked = checkLoadOptions(options);
  const openers = openersOf(files);
  const inventory = inventoryOfFiles(openers, checked);
  const { device, warnings } = buildDevice(inventory, checked);

  const hasKnownFile = [...openers.keys()].some(isKnownPath);
  if (hasKnownFile) return { device, warnings };
  return { device, warnings: [`nothing was read, so the device is empty; ${PATH_ADVICE}`] };
}
