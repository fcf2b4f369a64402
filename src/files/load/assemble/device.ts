// Makes a device from an inventory, whatever its source, and says what had to be assumed.
import { type Device, deviceFromState } from '../../../device/device.js';
import { NO_PROCESSES } from '../../../processes/records.js';
import { parseUserConfig } from '../../../users/user-options.js';
import { checkDeviceSize } from '../budget.js';
import type { Inventory } from '../inventory.js';
import type { LoadOptions } from '../options.js';
import { buildPackages } from './packages.js';
import { releaseOf } from './release.js';
import { buildSettings } from './settings.js';
import { buildUsers } from './users.js';

/** A device that was read from a real one. */
export interface LoadedDevice {
  readonly device: Device;
  /** What is missing or inconsistent, and how to mend it, in sentences for people. A healthy source gives none. */
  readonly warnings: readonly string[];
}

export function buildDevice(inventory: Inventory, options: LoadOptions): LoadedDevice {
  checkDeviceSize(inventory);
  const { origin, userLimits = {} } = inventory;
  const { maxUsers = userLimits.maxUsers, lowRam = userLimits.lowRam, multiUserUi } = options;
  const { apiLevel, doubts } = releaseOf(inventory, options.apiLevel);
  const users = buildUsers(inventory, apiLevel);
  const packages = buildPackages(inventory, apiLevel);
  const device = deviceFromState({
    apiLevel,
    origin,
    userConfig: parseUserConfig({ maxUsers, lowRam, multiUserUi }),
    ...users,
    reservedUserIds: [],
    ...packages,
    random: options.seed === undefined ? null : { seed: options.seed, position: 0 },
    settings: buildSettings(inventory, users.users, packages.packages, apiLevel),
    ...NO_PROCESSES,
  });
  return { device, warnings: [...doubts, ...inventory.warnings.list()] };
}
