import { rulesByApiLevel } from '../core/api-level.js';
import { APP_ZYGOTE, ISOLATED, type Range, SHARED_GID, between } from './ranges.js';

export interface UidRules {
  readonly keepsNegativeAppId: boolean;
  /** Whether the shared and cache gids look at the range of the app id. Otherwise they add their offset to anything. */
  readonly checksGidRanges: boolean;
  readonly hasAppZygote: boolean;
  /** What `isIsolated` accepts. */
  readonly isolatedRange: Range;
  readonly hasSdkSandbox: boolean;
  readonly checksSdkSandboxUid: boolean;
  /** Private Compute Core: a second uid for an app's on-device processing. */
  readonly hasPcc: boolean;
  /** Whether cache and external gids are given out. Bionic learnt the names of the external ones later. */
  readonly hasStorageGids: boolean;
  /** What `getAppIdFromSharedAppGid` accepts. */
  readonly sharedGidRange: Range;
  /** Whether that function throws for a gid outside its range, and does not return -1. */
  readonly throwsForOtherGids: boolean;
}

export const FIRST_LEVEL_WITH_GID_CHECKS = 28;

/** From API 24 `getAppIdFromSharedAppGid` subtracts 40000, and accepts any result from 0 to 49999. */
export const WIDE_SHARED_GID: Range = { first: 40_000, last: 89_999 };

export const uidRules: (apiLevel: number) => UidRules = rulesByApiLevel((apiLevel) => ({
  keepsNegativeAppId: apiLevel >= 34,
  checksGidRanges: apiLevel >= FIRST_LEVEL_WITH_GID_CHECKS,
  hasAppZygote: apiLevel >= 29,
  isolatedRange: apiLevel >= 29 ? between(APP_ZYGOTE.first, ISOLATED.last) : ISOLATED,
  hasSdkSandbox: apiLevel >= 33,
  checksSdkSandboxUid: apiLevel >= 35,
  hasPcc: apiLevel >= 37,
  hasStorageGids: apiLevel >= 26,
  sharedGidRange: apiLevel >= 24 ? WIDE_SHARED_GID : SHARED_GID,
  throwsForOtherGids: apiLevel < 24,
}));
