import { type ReleaseOptions, checkApiLevel } from '../../core/api-level.js';
import { checkBoolean, checkOptions, checkString, optional } from '../../core/check.js';
import { USER_LIMIT_KEYS, type UserLimitOptions, parseUserConfig } from '../../users/user-options.js';

/** The options of the loaders. Most of them supply facts that the loaded files or dumps do not state. */
export interface LoadOptions extends UserLimitOptions {
  /** The API level of the device. The default is the API level that the loaded files or dumps are from. */
  readonly apiLevel?: ReleaseOptions['apiLevel'];
  /**
   * A seed for generating the user keys, certificates and legacy ids that were not loaded. Without a seed, `androidId`
   * throws when it needs a missing value.
   */
  readonly seed?: string | undefined;
  /** If true, a file that cannot be read causes a warning instead of an error, and the other files are loaded. */
  readonly skipDamaged?: boolean | undefined;
}

/** The one option that is needed to read the system files. */
export type DamageOptions = Pick<LoadOptions, 'skipDamaged'>;

/** Validates the options. The loaders call this before they read any input, so that a wrong option fails at once. */
export function checkLoadOptions(options: unknown): LoadOptions {
  const fields = checkOptions(options, ['apiLevel', 'seed', 'skipDamaged', ...USER_LIMIT_KEYS]);
  optional(fields.apiLevel, 'apiLevel', checkApiLevel);
  optional(fields.seed, 'seed', checkString);
  optional(fields.skipDamaged, 'skipDamaged', checkBoolean);
  parseUserConfig(fields);
  return fields;
}
