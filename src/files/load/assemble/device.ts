// Builds a device from the inventory of any source, and warns about every fact that had to be assumed.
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
   * - No source says which app owns an isolated process. `describeUid` finds the app only from a name such as `u0a211i7`.
   * - No source says which apps are core apps, so a core-only boot loads only the package `android`.
   * - Half-removed users, and the SSAID rows of removed apps, are loaded as they are stored. `reboot` deletes them.
   * - A release below API 19 is loaded as API 19. A release above API 37 keeps its number, and has the rules of API 37.
   * - Only `packages.list` states the target SDK of a shared user. With any other source, the shared user has the
   *   SELinux level that a boot would give it. Up to API 34 the system files lack each app's own target SDK, so `reboot`
   *   does not change that SELinux level.
   * - If the source states an unusual data folder for an app, the loader warns and uses the usual folder. Up to API 33,
   *   system files without `packages.list` give every app its credential-protected folder as `dataDir`.
   * - Without the option `seed`, the device generates no keys or ids, even for a user whom you create later. An upgrade
   *   to API 26 then throws if a user's legacy id is not known.
   */
  readonly device: Device;
  /**
   * Human-readable sentences that say what is missing or inconsistent in the input, and how to fix that. Complete,
   * undamaged input gives no warning, except for a user whose apps have not yet created `settings_ssaid.xml`.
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
