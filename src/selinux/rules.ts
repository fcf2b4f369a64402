// What seapp_contexts, the policy's table of app domains, says on each release.
import { APP, CORE, NETWORK_STACK_UID, PCC, type Range, SDK_SANDBOX, SE_UID } from '../uid/ranges.js';
import { hasPcc, hasSdkSandbox, isolatedRange } from '../uid/rules.js';

/** Which of the two pairs of categories a level has: the app's, the user's, both or neither. */
export type LevelFrom = 'all' | 'user' | 'app' | 'none';

const SHARED_RELRO_UID = 1037;

/** The class of process that an app id is in. Its categories count from the start of this, and it reaches up to the next. */
export function classOf(appId: number, level: number): Range {
  const classes = [isolatedRange(level), hasPcc(level) && PCC, hasSdkSandbox(level) && SDK_SANDBOX, APP];
  return classes.find((range) => range && appId >= range.first) || CORE;
}

function isSetApart(systemId: number, level: number): boolean {
  if (systemId === SE_UID) return level >= 28;
  if (systemId === NETWORK_STACK_UID) return level === 29 || level === 30;
  return systemId === SHARED_RELRO_UID && level >= 31;
}

export function usualLevelFrom(appId: number, level: number, targetSdk: number, privileged: boolean): LevelFrom {
  const range = classOf(appId, level);
  if (range === CORE) return isSetApart(appId, level) ? 'all' : 'none';
  if (level < 28) return level < 23 ? 'none' : 'user';
  if (range === APP) return privileged || targetSdk < 28 ? 'user' : 'all';
  return range === isolatedRange(level) && level >= 30 ? 'user' : 'all';
}
