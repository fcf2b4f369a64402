import { type ReleaseOptions, apiLevelOption } from '../core/api-level.js';
import { checkString } from '../core/check.js';
import { APP, CORE, PCC, PER_USER_RANGE, type Range, SDK_SANDBOX } from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';
import { APP_PAIR, USER_PAIR, fromPair } from './categories.js';

/** The ids that are encoded in the categories of an SELinux level. */
export interface SelinuxLevelDescription {
  readonly userId?: number;
  readonly appId?: number;
  /** Present only if both `userId` and `appId` are present. */
  readonly uid?: number;
}

/**
 * An SELinux level such as `s0:c512,c768`, or a whole context such as `u:r:untrusted_app:s0:c512,c768`. A final NUL is
 * allowed, because /proc/PID/attr/current ends in one.
 */
const CONTEXT = /^(?:\w+:\w+:(?<domain>[\w.-]+):)?s0(?::(?<categories>c\d{1,4}(?:,c\d{1,4})+))?\0?$/;

/** The prefixes of the SELinux domains and file types of apps, as in `untrusted_app_27` and `app_data_file`. */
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

/** The SELinux domains and file types of the system ids (below 10000) that have categories. */
const CORE_DOMAINS = [
  'secure_element',
  'network_stack',
  'shared_relro',
  'device_as_webcam',
  'system_app_data_file',
  'radio_data_file',
];

/**
 * Returns the range of app ids for an SELinux domain or file type, such as 10000 to 19999 for `untrusted_app`. The
 * categories hold only an offset into that range, such as 405 for the app id 10405.
 */
function rangeOf(domain: string | undefined, apiLevel: number | undefined): Range | undefined {
  if (domain === undefined) return APP;
  if (domain.startsWith('isolated_app')) {
    // The start of the isolated range changed in API 29, so the range is unknown without an API level.
    return apiLevel === undefined ? undefined : uidRules(apiLevel).isolatedRange;
  }
  if (APP_PREFIXES.some((prefix) => domain.startsWith(prefix))) return APP;
  if (domain.startsWith('sdk_sandbox')) return SDK_SANDBOX;
  if (domain.startsWith('pcc_')) return PCC;
  if (CORE_DOMAINS.includes(domain)) return CORE;
  return undefined;
}

/** Parses a list of categories: `c512,c768` becomes `[512, 768]`. */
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
 * Decodes the user id, app id and uid from an SELinux level, or from a whole context as `ls -Z` and `ps -Z` print it.
 * The result has only the ids that the categories determine. It is `undefined` if the text cannot be parsed.
 *
 * An SELinux level without a context is assumed to be an app's. For an unknown domain, the result has no app id. For an
 * isolated process, it has an app id only if you pass `apiLevel`.
 * @example describeSelinuxLevel('u:object_r:app_data_file:s0:c149,c257,c512,c768') // { userId: 0, appId: 10405, uid: 10405 }
 */
export function describeSelinuxLevel(level: string, options?: ReleaseOptions): SelinuxLevelDescription | undefined {
  const apiLevel = apiLevelOption(options);
  const text = checkString(level, 'level').trim();
  const parts = CONTEXT.exec(text)?.groups;
  if (parts === undefined) return undefined;

  // The app's pair of categories comes first and the user's pair last. Either may be absent, but any other category
  // makes the text invalid.
  const categories = parseCategories(parts.categories);
  const offset = fromPair(APP_PAIR, categories);
  const userId = fromPair(USER_PAIR, categories.slice(-2));
  const pairs = [offset, userId].filter((pair) => pair !== undefined);
  if (categories.length !== pairs.length * 2) return undefined;

  const appId = appIdAt(rangeOf(parts.domain, apiLevel), offset);
  if (appId === undefined) return userId === undefined ? {} : { userId };
  return userId === undefined ? { appId } : { userId, appId, uid: userId * PER_USER_RANGE + appId };
}
