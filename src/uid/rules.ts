import { rulesByLevel } from '../core/api-level.js';
import { APP_ZYGOTE, ISOLATED, type Range, SHARED_GID } from './ranges.js';

export interface UidRules {
  readonly keepsNegativeAppId: boolean;
  readonly hasAppZygote: boolean;
  /** What `isIsolated` accepts. */
  readonly isolatedRange: Range;
  readonly hasSdkSandbox: boolean;
  readonly checksSdkSandboxUid: boolean;
  /** Private Compute Core: a second uid for an app's on-device processing. */
  readonly hasPcc: boolean;
  /** Whether the shared and cache gids look at the range of the app id, or add their offset to anything. */
  readonly checksAppIdForGids: boolean;
  /** What `getAppIdFromSharedAppGid` accepts. */
  readonly sharedGidRange: Range;
  readonly throwsForOtherGids: boolean;
}

/** From API 24 the range test is made on the result, against the wrong bounds. */
export const WIDE_SHARED_GID: Range = { first: 40_000, last: 89_999 };

export const uidRules: (apiLevel: number) => UidRules = rulesByLevel((level) => ({
  keepsNegativeAppId: level >= 34,
  hasAppZygote: level >= 29,
  isolatedRange: level >= 29 ? { first: APP_ZYGOTE.first, last: ISOLATED.last } : ISOLATED,
  hasSdkSandbox: level >= 33,
  checksSdkSandboxUid: level >= 35,
  hasPcc: level >= 37,
  checksAppIdForGids: level >= 28,
  sharedGidRange: level >= 24 ? WIDE_SHARED_GID : SHARED_GID,
  throwsForOtherGids: level < 24,
}));
