import { type ReleaseOptions, apiLevelOption } from '../core/api-level.js';
import { checkString } from '../core/check.js';
import { APP, CORE, PCC, PER_USER_RANGE, type Range, SDK_SANDBOX } from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';
import { APP_PAIR, USER_PAIR, fromPair } from './categories.js';

/** What the categories of a level tell. */
export interface SelinuxLevelDescription {
  readonly userId?: number;
  readonly appId?: number;
  /** Present where both of the others are. */
  readonly uid?: number;
}

/** `s0:c512,c768`, or a whole context such as `u:r:untrusted_app:s0:c512,c768`. /proc/PID/attr/current ends in a NUL. */
const CONTEXT = /^(?:\w+:\w+:(?<domain>[\w.-]+):)?s0(?::(?<categories>c\d{1,4}(?:,c\d{1,4})+))?\0?$/;

/** How the domains and file types of apps start, as in `untrusted_app_27` and `app_data_file`. */
const APP_PREFIXES = [
  'untrusted_app',
  'ephemeral_app',
  'runas_app',
  'priv_app',
  'platform_app',
  'gmscore_app',
  'traceur_app',
  'permissioncontroller_app',
  'mediaprovider',
  'rkpdapp',
  'remote_prov_app',
  'vzwomatrigger_app',
  'vmlauncher_app',
  'adservices',
  'app_data',
  'privapp_data',
  'app_zygote',
];

/** The domains and file types of those system ids that have categories. */
const CORE_DOMAINS = [
  'secure_element',
  'network_stack',
  'shared_relro',
  'device_as_webcam',
  'system_app_data_file',
  'radio_data_file',
];

/** The app pair counts from the start of a range, and only the domain or file type tells which. */
function rangeOf(domain: string | undefined, apiLevel: number | undefined): Range | undefined {
  if (domain === undefined) return APP;
  if (domain.startsWith('isolated_app')) {
    // The start of this range moved at API 29, so it cannot be told without the release.
    return apiLevel === undefined ? undefined : uidRules(apiLevel).isolatedRange;
  }
  if (APP_PREFIXES.some((prefix) => domain.startsWith(prefix))) return APP;
  if (domain.startsWith('sdk_sandbox')) return SDK_SANDBOX;
  if (domain.startsWith('pcc_')) return PCC;
  if (CORE_DOMAINS.includes(domain)) return CORE;
  return undefined;
}

/** The numbers in a text such as `c512,c768`. */
function parseCategories(text: string | undefined): number[] {
  if (text === undefined) return [];
  return text.split(',').map((category) => Number(category.slice('c'.length)));
}

function appIdAt(range: Range | undefined, offset: number | undefined): number | undefined {
  if (range === undefined || offset === undefined) return undefined;
  const appId = range.first + offset;
  return appId <= range.last ? appId : undefined;
}

/**
 * Whose level this is. It takes a level, or a whole context as `ls -Z` and `ps -Z` print it, and gives only what the
 * categories tell, or `undefined` for junk. A bare level is taken as an app's. An unknown domain gives no app id, and
 * an isolated process has one only with `apiLevel`.
 * @example describeSelinuxLevel('u:object_r:app_data_file:s0:c149,c257,c512,c768') // { userId: 0, appId: 10405, uid: 10405 }
 */
export function describeSelinuxLevel(level: string, options?: ReleaseOptions): SelinuxLevelDescription | undefined {
  const apiLevel = apiLevelOption(options);
  const text = checkString(level, 'level').trim();
  const parts = CONTEXT.exec(text)?.groups;
  if (parts === undefined) return undefined;

  // The app's pair comes first and the user's last. Either may be absent, but no category may be left over.
  const categories = parseCategories(parts.categories);
  const offset = fromPair(APP_PAIR, categories);
  const userId = fromPair(USER_PAIR, categories.slice(-2));
  const pairs = [offset, userId].filter((pair) => pair !== undefined);
  if (categories.length !== pairs.length * 2) return undefined;

  const appId = appIdAt(rangeOf(parts.domain, apiLevel), offset);
  if (appId === undefined) return userId === undefined ? {} : { userId };
  return userId === undefined ? { appId } : { userId, appId, uid: userId * PER_USER_RANGE + appId };
}
