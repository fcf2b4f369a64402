// What seapp_contexts, the policy's table of app domains, says on each release.
import { rulesByLevel } from '../core/api-level.js';
import { NETWORK_STACK_UID, SE_UID } from '../uid/process.js';
import { APP, CORE, PCC, type Range, SDK_SANDBOX } from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';

/** Which of the two pairs of categories a level has: the app's, the user's, both or neither. */
export type LevelFrom = 'all' | 'user' | 'app' | 'none';

/** A class of process. Its categories count from the start of its range, and it reaches up to the next class. */
export type UidClass = readonly [range: Range, levelFrom: LevelFrom];

export interface SelinuxRules {
  /** Highest first. An app's is that of an app with no better claim. */
  readonly classes: readonly UidClass[];
  /** From this target SDK, an app that is not privileged has categories of its own. */
  readonly firstTargetWithAppPair: number;
  readonly systemIdsWithCategories: readonly number[];
}

const SHARED_RELRO_UID = 1037;

export const selinuxRules: (apiLevel: number) => SelinuxRules = rulesByLevel((level) => {
  const { isolatedRange, hasPcc, hasSdkSandbox } = uidRules(level);
  const usual = level >= 23 ? 'user' : 'none';
  return {
    classes: [
      [isolatedRange, level === 28 || level === 29 ? 'all' : usual],
      ...(hasPcc ? [[PCC, 'all'] as const] : []),
      ...(hasSdkSandbox ? [[SDK_SANDBOX, 'all'] as const] : []),
      [APP, usual],
      [CORE, 'none'],
    ],
    firstTargetWithAppPair: level >= 28 ? 28 : Infinity,
    systemIdsWithCategories: [
      ...(level >= 28 ? [SE_UID] : []),
      ...(level === 29 || level === 30 ? [NETWORK_STACK_UID] : []),
      ...(level >= 31 ? [SHARED_RELRO_UID] : []),
    ],
  };
});
