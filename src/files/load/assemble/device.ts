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
  readonly device: Device;
  /**
   * Human-readable sentences that say what is missing or inconsistent in the input, and how to fix that. The list is
   * empty for complete, undamaged input.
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

  const { apiLevel, doubts } = releaseOf(inventory, options.apiLevel);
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
  return { device, warnings: [...doubts, ...inventory.warnings.list()] };
}
