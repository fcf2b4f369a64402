// Builds a device from the facts that were read from system files, command output or a bug report. Warns about the
// facts that had to be assumed.
import { type Device, deviceFromState } from '../../../device/device.js';
import { NO_PROCESSES } from '../../../processes/records.js';
import type { UserConfig } from '../../../users/records.js';
import { parseUserConfig } from '../../../users/user-options.js';
import { checkDeviceSize } from '../budget.js';
import type { Inventory } from '../inventory.js';
import type { LoadOptions } from '../options.js';
import { buildPackages } from './packages.js';
import { releaseOf } from './release.js';
import { buildSettings } from './settings.js';
import { buildUsers } from './users.js';

/** The result of a loader: a device that was built from a real phone's files or output, and any warnings. */
export interface LoadedDevice {
  /**
   * The device. It differs from the phone in these rare cases:
   * - The input never says which app started an isolated process. `describeUid` finds that app only from a name such as
   *   `u0a211i7`.
   * - The input never says which apps are core apps. So a boot that loads only core apps (see `device.reboot`) loads
   *   only the package `android`.
   * - Half-removed users are loaded as they are stored, and so are the SSAID rows of removed apps. `reboot` deletes
   *   both.
   * - A release below API 19 is loaded as API 19. A release above API 37 keeps its number, and has the rules of API 37.
   * - Without `packages.list`, a shared user gets the SELinux level that it would have after a boot. The level depends
   *   on the shared user's current target SDK, which only that file states.
   * - Up to API 34, `reboot` does not change the SELinux level of a shared user that was loaded from system files. The
   *   new level would depend on each member's own target SDK, which those files lack.
   * - If the input states an unusual data folder for an app, the loader warns and uses the usual folder.
   * - Up to API 33, if you load system files without `packages.list`, every app's `dataDir` is its credential-protected
   *   folder.
   * - Without the option `seed`, the device generates no keys or ids, even for a user whom you create later. An upgrade
   *   to API 26 then throws if a user's legacy id is not known.
   */
  readonly device: Device;
  /**
   * Human-readable sentences that say what is missing or inconsistent in the input, and how to fix that. Complete,
   * undamaged input usually gives no warning. One exception is a user who has no `settings_ssaid.xml`, because none of
   * its apps has read ANDROID_ID yet.
   */
  readonly warnings: readonly string[];
}

/** Returns the user limits. The caller's options take precedence over the limits that the source states. */
function userConfigOf({ userLimits }: Inventory, options: LoadOptions): UserConfig {
  return parseUserConfig({
    maxUsers: options.maxUsers ?? userLimits?.maxUsers,
    lowRam: options.lowRam ?? userLimits?.lowRam,
    multiUserUi: options.multiUserUi ?? userLimits?.multiUserUi,
  });
}

export function buildDevice(inventory: Inventory, options: LoadOptions): LoadedDevice {
  checkDeviceSize(inventory);

  const { apiLevel, warnings } = releaseOf(inventory, options.apiLevel);
  const usersState = buildUsers(inventory, apiLevel);
  const packagesState = buildPackages(inventory, apiLevel);
  const userConfig = userConfigOf(inventory, options);
  const settings = buildSettings(inventory, usersState.users, packagesState.packages, apiLevel);

  const device = deviceFromState({
    apiLevel,
    origin: inventory.origin,
    userConfig,
    ...usersState,
    ...packagesState,
    random: options.seed === undefined ? null : { seed: options.seed, position: 0 },
    stableIds: null,
    settings,
    ...NO_PROCESSES,
  });
  return { device, warnings: [...warnings, ...inventory.warnings.list()] };
}
