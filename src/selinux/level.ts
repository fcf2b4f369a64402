import { type ReleaseOptions, apiLevelOf } from '../core/api-level.js';
import { checkBoolean, checkId, checkOneOf, checkOptions, optional, refuseValue } from '../core/check.js';
import { appIdOf, userIdOf } from '../uid/arithmetic.js';
import { APP_PAIR, MAX_PAIR_VALUE, USER_PAIR, toPair } from './categories.js';
import { type LevelFrom, classOf, usualLevelFrom } from './rules.js';

/**
 * The facts about an app that the SELinux policy depends on. The default is an ordinary app that targets `apiLevel`.
 */
export interface SelinuxLevelOptions extends ReleaseOptions {
  /**
   * The app's `targetSdkVersion`. For a member of a shared user, pass the lowest target SDK that any member had at the
   * last boot.
   */
  readonly targetSdk?: number | undefined;
  /**
   * Whether the app is privileged or is signed with the platform key. From API 28, the members of a privileged shared
   * user count as privileged. From API 31, also pass `true` for an app that is signed with the media key.
   */
  readonly privileged?: boolean | undefined;
  /**
   * Overrides which categories the SELinux level has. The policy itself has such overrides for a few system packages.
   */
  readonly levelFrom?: LevelFrom | undefined;
}

function checkLevelFrom(value: unknown, name: string): LevelFrom {
  return checkOneOf(value, name, ['all', 'user', 'app', 'none']);
}

function appCategories(uid: number, apiLevel: number): string {
  const appId = appIdOf(uid);
  const offset = appId - classOf(appId, apiLevel).first;
  if (offset > MAX_PAIR_VALUE) refuseValue('uid', 'one that has a level', uid);
  return toPair(APP_PAIR, offset);
}

function userCategories(uid: number): string {
  return toPair(USER_PAIR, userIdOf(uid));
}

/**
 * Returns the SELinux level of a uid's processes and private files, which is the part of their label from `s0` on. An
 * app cannot open files that have another app's SELinux level. For an app on a `Device`, use `device.dataOwnership`,
 * which determines the options for you.
 * @example selinuxLevel(1110412) // 's0:c156,c257,c523,c768'
 * @throws RangeError for a negative uid.
 */
export function selinuxLevel(uid: number, options?: SelinuxLevelOptions): string {
  const appId = appIdOf(checkId(uid, 'uid'));
  const fields = checkOptions(options, ['targetSdk', 'privileged', 'levelFrom', 'apiLevel']);
  const apiLevel = apiLevelOf({ apiLevel: fields.apiLevel });
  const targetSdk = optional(fields.targetSdk, 'targetSdk', checkId) ?? apiLevel;
  const privileged = optional(fields.privileged, 'privileged', checkBoolean) ?? false;
  const chosen = optional(fields.levelFrom, 'levelFrom', checkLevelFrom);

  const levelFrom = chosen ?? usualLevelFrom(appId, apiLevel, targetSdk, privileged);
  switch (levelFrom) {
    case 'none':
      return 's0';
    case 'user':
      return `s0:${userCategories(uid)}`;
    case 'app':
      return `s0:${appCategories(uid, apiLevel)}`;
    case 'all':
      return `s0:${appCategories(uid, apiLevel)},${userCategories(uid)}`;
  }
}
