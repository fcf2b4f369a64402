// What seapp_contexts, the policy's table of app domains, says on each release.
import { APP, CORE, NETWORK_STACK_UID, PCC, type Range, SDK_SANDBOX, SE_UID } from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';

/** Which of the two pairs of categories a level has: the app's, the user's, both or neither. */
export type LevelFrom = 'all' | 'user' | 'app' | 'none';

const SHARED_RELRO_UID = 1037;

/** The class of process that an app id is in. Its categories count from the start of this, and it reaches up to the next. */
export function classOf(appId: number, apiLevel: number): Range {
  const { isolatedRange, hasPcc, hasSdkSandbox } = uidRules(apiLevel);
  if (appId >= isolatedRange.first) return isolatedRange;
  if (hasPcc && appId >= PCC.first) return PCC;
  if (hasSdkSandbox && appId >= SDK_SANDBOX.first) return SDK_SANDBOX;
  if (appId >= APP.first) return APP;
  return CORE;
}

/** The policy's entries for these ids name no type of file, so their files match none, and have no categories. */
export const IDS_WITHOUT_FILE_ENTRY: readonly number[] = [SE_UID, SHARED_RELRO_UID];

/** Whether one of the system's own ids has categories, which most of them do not. */
function isSetApart(systemId: number, apiLevel: number): boolean {
  if (systemId === SE_UID) return apiLevel >= 28;
  if (systemId === NETWORK_STACK_UID) return apiLevel === 29 || apiLevel === 30;
  return systemId === SHARED_RELRO_UID && apiLevel >= 31;
}

/** An app that has the platform's key counts as privileged here. */
export function usualLevelFrom(
  appId: number,
  apiLevel: number,
  targetSdk: number,
  countsAsPrivileged: boolean,
): LevelFrom {
  const range = classOf(appId, apiLevel);
  if (range === CORE) return isSetApart(appId, apiLevel) ? 'all' : 'none';
  if (apiLevel < 23) return 'none';
  if (apiLevel < 28) return 'user';
  if (range === APP) return countsAsPrivileged || targetSdk < 28 ? 'user' : 'all';
  const isIsolated = range === uidRules(apiLevel).isolatedRange;
  return isIsolated && apiLevel >= 30 ? 'user' : 'all';
}
