import { DEFAULT_API_LEVEL, type ReleaseOptions, checkApiLevel } from '../core/api-level.js';
import { checkBoolean, checkId, checkOneOf, checkOptions, optional } from '../core/check.js';
import { appIdOf, userIdOf } from '../uid/arithmetic.js';
import { APP, CORE } from '../uid/ranges.js';
import { APP_PAIR, USER_PAIR, toPair } from './categories.js';
import { type LevelFrom, selinuxRules } from './rules.js';

/** What the policy asks about an app. The default is an ordinary app that targets the release. */
export interface SelinuxLevelOptions extends ReleaseOptions {
  /** The app's `targetSdkVersion`. For a member of a shared user, the lowest among the members. */
  readonly targetSdk?: number | undefined;
  /** Whether it is signed with the platform's key, or is a privileged app on the system image. */
  readonly privileged?: boolean | undefined;
  /** Overrides the policy, as it does itself for a few system packages. */
  readonly levelFrom?: LevelFrom | undefined;
}

/**
 * The SELinux level of a uid's processes and private files: the part of their label from `s0` on. An app cannot open
 * files that have another app's level.
 * @example selinuxLevel(1110412) // 's0:c156,c257,c523,c768'
 * @throws RangeError for a negative uid.
 */
export function selinuxLevel(uid: number, options?: SelinuxLevelOptions): string {
  const appId = appIdOf(checkId(uid, 'uid'));
  const fields = checkOptions(options, ['targetSdk', 'privileged', 'levelFrom', 'apiLevel']);
  const apiLevel = optional(fields.apiLevel, 'apiLevel', checkApiLevel) ?? DEFAULT_API_LEVEL;
  const targetSdk = optional(fields.targetSdk, 'targetSdk', checkId) ?? apiLevel;
  const privileged = optional(fields.privileged, 'privileged', checkBoolean) ?? false;
  const rules = selinuxRules(apiLevel);
  const [range, usual] = rules.classes.find(([{ first }]) => appId >= first) ?? [CORE, 'none'];
  const isSetApart =
    range === APP
      ? !privileged && targetSdk >= rules.firstTargetWithAppPair
      : rules.systemIdsWithCategories.includes(appId);
  const { levelFrom = isSetApart ? 'all' : usual } = fields;

  const app = toPair(APP_PAIR, appId - range.first);
  const user = toPair(USER_PAIR, userIdOf(uid));
  const levels = { all: `s0:${app},${user}`, user: `s0:${user}`, app: `s0:${app}`, none: 's0' };
  const choice = checkOneOf(levelFrom, 'levelFrom', ['all', 'user', 'app', 'none']);
  if (appId - range.first > 0xffff && (choice === 'all' || choice === 'app')) {
    throw new RangeError(`uid: expected one that the policy can label, got ${uid}`);
  }
  return levels[choice];
}
