// The rules of seapp_contexts, the SELinux policy's table of app domains, on each release.
import { APP, CORE, NETWORK_STACK_UID, PCC, type Range, SDK_SANDBOX, SE_UID } from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';

/** Which pairs of categories an SELinux level has: both (`'all'`), only the user's, only the app's, or neither. */
export type LevelFrom = 'all' | 'user' | 'app' | 'none';

const SHARED_RELRO_UID = 1037;

/**
 * Returns the range that an app id belongs to for SELinux, such as `APP` (from 10000) for 10405. The app's categories
 * encode only the offset into that range, here 405. An id between two ranges belongs to the lower one.
 */
export function classOf(appId: number, apiLevel: number): Range {
  const { isolatedRange, hasPcc, hasSdkSandbox } = uidRules(apiLevel);
  if (appId >= isolatedRange.first) return isolatedRange;
  if (hasPcc && appId >= PCC.first) return PCC;
  if (hasSdkSandbox && appId >= SDK_SANDBOX.first) return SDK_SANDBOX;
  if (appId >= APP.first) return APP;
  return CORE;
}

/**
 * The system ids whose processes can have categories, but whose files never do. Their entries in seapp_contexts name no
 * file type, so those entries apply only to processes. No other entry matches their files.
 */
export const IDS_WITHOUT_FILE_ENTRY: readonly number[] = [SE_UID, SHARED_RELRO_UID];

/** Whether the SELinux level of a system id has categories. Most system ids have none. */
function hasCategories(systemId: number, apiLevel: number): boolean {
  if (systemId === SE_UID) return apiLevel >= 28;
  if (systemId === NETWORK_STACK_UID) return apiLevel === 29 || apiLevel === 30;
  return systemId === SHARED_RELRO_UID && apiLevel >= 31;
}

/**
 * Returns which categories an app id gets when the policy has no entry for its package name. `countsAsPrivileged` is
 * true for a privileged app. It is also true if the policy has an entry for the app's signer, as for the platform key.
 */
export function usualLevelFrom(
  appId: number,
  apiLevel: number,
  targetSdk: number,
  countsAsPrivileged: boolean,
): LevelFrom {
  const range = classOf(appId, apiLevel);
  if (range === CORE) return hasCategories(appId, apiLevel) ? 'all' : 'none';
  if (apiLevel < 23) return 'none';
  if (apiLevel < 28) return 'user';
  if (range === APP) return countsAsPrivileged || targetSdk < 28 ? 'user' : 'all';
  const isIsolated = range === uidRules(apiLevel).isolatedRange;
  return isIsolated && apiLevel >= 30 ? 'user' : 'all';
}
