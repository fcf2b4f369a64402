import { type ReleaseOptions, checkApiLevel } from '../../core/api-level.js';
import { checkOptions, checkString, optional } from '../../core/check.js';
import { type Device, deviceFromState } from '../../device/device.js';
import { NO_PROCESSES } from '../../processes/records.js';
import { USER_LIMIT_KEYS, type UserLimitOptions, parseUserConfig } from '../../users/user-options.js';
import type { Input } from '../input/input.js';
import { loadPackages } from './packages.js';
import { parseFiles } from './parsed-files.js';
import { releaseOf } from './release.js';
import { loadSettings } from './settings.js';
import { loadUsers } from './users.js';

/** What the files do not say. */
export interface LoadOptions extends UserLimitOptions {
  /** The default is the release that the files are from. */
  readonly apiLevel?: ReleaseOptions['apiLevel'];
  /** Asks for made-up keys, certificates and legacy ids where the files have none. Without it, `androidId` throws there. */
  readonly seed?: string | undefined;
}

/** A device that was read from files. */
export interface LoadedDevice {
  readonly device: Device;
  /** What is missing or inconsistent, in sentences for people. */
  readonly warnings: readonly string[];
}

/**
 * Builds a device from any subset of the files of `/data/system`, keyed by their paths in it: `packages.xml`,
 * `packages.list`, `users/userlist.xml`, `users/N.xml`, and `settings_secure.xml`, `settings_ssaid.xml` and
 * `package-restrictions.xml` in `users/N/`. It allocates ids as if it had just booted.
 * @throws FormatError that names the file, if one is damaged.
 */
export function deviceFromFiles(
  files: Readonly<Record<string, Input | undefined>>,
  options?: LoadOptions,
): LoadedDevice {
  const fields = checkOptions(options, ['apiLevel', 'seed', ...USER_LIMIT_KEYS]);
  const givenLevel = optional(fields.apiLevel, 'apiLevel', checkApiLevel);
  const seed = optional(fields.seed, 'seed', checkString);
  const userConfig = parseUserConfig(fields);
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);

  const parsed = parseFiles(files, warn);
  const apiLevel = releaseOf(parsed, givenLevel, warn);
  const users = loadUsers(parsed, apiLevel, warn);
  const userIds = users.users.map(({ id }) => id);
  const packages = loadPackages(parsed, userIds, apiLevel, warn);
  const device = deviceFromState({
    apiLevel,
    fromFiles: true,
    userConfig,
    ...users,
    reservedUserIds: [],
    ...packages,
    random: seed === undefined ? null : { seed, position: 0 },
    settings: userIds.map((userId) => loadSettings(parsed, userId, packages.packages, apiLevel, warn)),
    ...NO_PROCESSES,
  });
  return { device, warnings };
}
