import { type ReleaseOptions, apiLevelOption } from '../core/api-level.js';
import { checkString } from '../core/check.js';
import { APP, CORE, PCC, PER_USER_RANGE, type Range, SDK_SANDBOX } from '../uid/ranges.js';
import { isolatedRange } from '../uid/rules.js';
import { APP_PAIR, USER_PAIR, fromPair } from './categories.js';

/** What the categories of a level tell. */
export interface SelinuxLevelDescription {
  readonly userId?: number;
  readonly appId?: number;
  /** Present where both of the others are. */
  readonly uid?: number;
}

/** The app pair counts from the start of a range, and only the domain or file type tells which. */
const RANGES: readonly (readonly [RegExp, Range])[] = [
  [
    /^(untrusted|ephemeral|runas|priv|platform|gmscore|traceur|permissioncontroller)_app|^mediaprovider|^(priv)?app_data|^app_zygote/,
    APP,
  ],
  [/^sdk_sandbox/, SDK_SANDBOX],
  [/^pcc_component/, PCC],
  [/^(secure_element|network_stack|shared_relro)$/, CORE],
];

function rangeOf(domain: string | undefined, apiLevel: number | undefined): Range | undefined {
  if (domain === undefined) return APP;
  // The start of this range moved at API 29.
  if (domain.startsWith('isolated_app')) return apiLevel === undefined ? undefined : isolatedRange(apiLevel);
  return RANGES.find(([pattern]) => pattern.test(domain))?.[1];
}

/**
 * Whose level this is. It takes a level, or a whole context as `ls -Z` and `ps -Z` print it, and gives only what the
 * categories tell, or `undefined` for junk. A bare level is taken as an app's. An unknown domain gives no app id, and
 * an isolated process has one only with `apiLevel`.
 * @example describeSelinuxLevel('u:object_r:app_data_file:s0:c149,c257,c512,c768') // { userId: 0, appId: 10405, uid: 10405 }
 */
export function describeSelinuxLevel(level: string, options?: ReleaseOptions): SelinuxLevelDescription | undefined {
  const apiLevel = apiLevelOption(options);
  // /proc/PID/attr/current ends in a NUL.
  const match = /^(?:\w+:\w+:([\w.-]+):)?s0(?::(c\d{1,4}(?:,c\d{1,4})+))?\0?$/.exec(checkString(level, 'level').trim());
  if (match === null) return undefined;
  const categories = match[2]?.split(',').map((category) => Number(category.slice(1))) ?? [];
  const offset = fromPair(APP_PAIR, categories);
  const userId = fromPair(USER_PAIR, categories.slice(-2));
  if ([offset, userId].filter((pair) => pair !== undefined).length * 2 !== categories.length) return undefined;

  const range = rangeOf(match[1], apiLevel);
  const appId = range === undefined || offset === undefined ? Infinity : range.first + offset;
  if (appId > (range?.last ?? 0)) return userId === undefined ? {} : { userId };
  return userId === undefined ? { appId } : { userId, appId, uid: userId * PER_USER_RANGE + appId };
}
