import { randomUUID } from 'node:crypto';
import { DEFAULT_API_LEVEL, type ReleaseOptions, checkApiLevel } from '../core/api-level.js';
import { type Certificate, certificateHex, checkSigners } from '../certificates/certificate.js';
import { checkBoolean, checkOptions, checkString, optional } from '../core/check.js';
import { ORIGINS, type Origin } from '../core/origin.js';
import { type Shape, oneOf } from '../core/shape.js';
import { initialPackages } from '../packages/first-boot.js';
import { DEFAULT_PLATFORM_CERTIFICATE } from '../packages/package-spec.js';
import type { PackagesState } from '../packages/records.js';
import { PACKAGES_SHAPE } from '../packages/stored.js';
import { NO_PROCESSES, PROCESSES_SHAPE, type ProcessesState } from '../processes/records.js';
import { SETTINGS_SHAPE, type SettingsState } from '../settings/records.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import { initialUsers } from '../users/boot.js';
import { USERS_SHAPE, type UsersState } from '../users/records.js';
import { userRules } from '../users/rules.js';
import { USER_LIMIT_KEYS, type UserLimitOptions, parseUserConfig } from '../users/user-options.js';

/** The options of `new Device`. */
export interface DeviceOptions extends ReleaseOptions, UserLimitOptions {
  /** Makes every generated key and id reproducible, on any machine. The default is a random seed from `node:crypto`. */
  readonly seed?: string | undefined;
  /**
   * Derives each user's key and legacy ANDROID_ID from only the seed and the user's id. Reading another ANDROID_ID or
   * creating another user then does not change them. A user who reuses a removed user's id, and every user after a
   * factory reset, still gets new values.
   *
   * The default is false: values are generated from the seed in the order in which they are needed.
   */
  readonly stableIds?: boolean | undefined;
  /**
   * The certificates that sign the package `android`, and therefore the shared user `android.uid.system`. The default
   * is a placeholder certificate.
   */
  readonly platformCertificates?: readonly Certificate[] | undefined;
  /**
   * Creates a headless device, such as a car, which needs API 30 or later. User 0 only runs the system, and people use
   * the users from 10 up. From API 34 the device starts with a main user 10, who cannot be removed. Methods still
   * default to user 0 when no `userId` is given.
   */
  readonly headless?: boolean | undefined;
}

/**
 * The complete state of a device, as plain data. It has one part for each subsystem: users, packages, settings and
 * processes.
 */
export interface DeviceState extends UsersState, PackagesState, SettingsState, ProcessesState {
  readonly apiLevel: number;
  readonly origin: Origin;
}

export const DEVICE_SHAPE: Shape<DeviceState> = {
  apiLevel: checkApiLevel,
  origin: oneOf(ORIGINS),
  ...USERS_SHAPE,
  ...PACKAGES_SHAPE,
  ...SETTINGS_SHAPE,
  ...PROCESSES_SHAPE,
};

const KEYS = ['apiLevel', 'seed', 'stableIds', 'platformCertificates', 'headless', ...USER_LIMIT_KEYS];

function platformSigners(given: unknown): string[] {
  if (given === undefined) return [DEFAULT_PLATFORM_CERTIFICATE];
  return checkSigners(given, 'platformCertificates', certificateHex);
}

export function initialState(options: unknown): DeviceState {
  const fields = checkOptions(options, KEYS);
  const apiLevel = optional(fields.apiLevel, 'apiLevel', checkApiLevel) ?? DEFAULT_API_LEVEL;
  // Generate a seed if none is given, so that a device restored from a snapshot generates the same values as this one.
  const seed = optional(fields.seed, 'seed', checkString) ?? randomUUID();
  const hasStableIds = optional(fields.stableIds, 'stableIds', checkBoolean) ?? false;
  const headless = optional(fields.headless, 'headless', checkBoolean) ?? false;
  if (headless && !userRules(apiLevel).canBeHeadless) {
    throw new RangeError(`headless: expected API 30 or later, got API ${apiLevel}`);
  }
  return {
    apiLevel,
    origin: 'model',
    ...initialUsers(apiLevel, parseUserConfig(fields), headless),
    ...initialPackages(platformSigners(fields.platformCertificates), apiLevel),
    random: { seed, position: 0 },
    stableIds: hasStableIds ? { resets: 0, removals: [] } : null,
    settings: [{ userId: SYSTEM_USER_ID, secure: [], ssaid: [] }],
    ...NO_PROCESSES,
  };
}
