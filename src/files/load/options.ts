import { type ReleaseOptions, checkApiLevel } from '../../core/api-level.js';
import { checkBoolean, checkOptions, checkString, optional } from '../../core/check.js';
import { USER_LIMIT_KEYS, type UserLimitOptions, parseUserConfig } from '../../users/user-options.js';

/** What the source does not say. */
export interface LoadOptions extends UserLimitOptions {
  /** The default is the release that the source is from. */
  readonly apiLevel?: ReleaseOptions['apiLevel'];
  /** Asks for made-up keys, certificates and legacy ids where the source has none. Without it, `androidId` throws there. */
  readonly seed?: string | undefined;
  /** Turns a file that cannot be read from an error into a warning, and loads the others. */
  readonly skipDamaged?: boolean | undefined;
}

/** The one option that the reading of files depends on. */
export type DamageOptions = Pick<LoadOptions, 'skipDamaged'>;

/** Called before any input is read, so that a mistake in the options shows at once. */
export function checkLoadOptions(options: unknown): LoadOptions {
  const fields = checkOptions(options, ['apiLevel', 'seed', 'skipDamaged', ...USER_LIMIT_KEYS]);
  optional(fields.apiLevel, 'apiLevel', checkApiLevel);
  optional(fields.seed, 'seed', checkString);
  optional(fields.skipDamaged, 'skipDamaged', checkBoolean);
  parseUserConfig(fields);
  return fields;
}
