import { rulesByApiLevel } from '../core/api-level.js';
import { APP_ZYGOTE, ISOLATED, type Range, SHARED_GID, between } from './ranges.js';

export interface UidRules {
  readonly keepsNegativeAppId: boolean;
  /**
   * Whether `getSharedAppGid` and `getCacheAppGid` check that the app id is in range. Without the check, they convert
   * any id as if it were an app's: the shared gid of 1000 is 41000.
   */
  readonly checksGidRanges: boolean;
  readonly hasAppZygote: boolean;
  /** The app ids for which `isIsolated` returns true. */
  readonly isolatedRange: Range;
  readonly hasSdkSandbox: boolean;
  readonly checksSdkSandboxUid: boolean;
  /** Whether the release has Private Compute Core, which gives an app a second uid for on-device processing. */
  readonly hasPcc: boolean;
  /** Whether apps get cache and external storage gids. Bionic names the external storage gids only from API 30. */
  readonly hasStorageGids: boolean;
  /** The gids that `getAppIdFromSharedAppGid` accepts. */
  readonly sharedGidRange: Range;
  /** Whether `getAppIdFromSharedAppGid` throws for a gid outside `sharedGidRange`, instead of returning -1. */
  readonly throwsForOtherGids: boolean;
}

export const FIRST_API_LEVEL_WITH_GID_CHECKS = 28;

/**
 * The gids that `getAppIdFromSharedAppGid` accepts from API 24. That method subtracts 40000 from the gid, and accepts
 * any result from 0 to 49999.
 */
export const WIDE_SHARED_GID: Range = { first: 40_000, last: 89_999 };

export const uidRules: (apiLevel: number) => UidRules = rulesByApiLevel((apiLevel) => ({
  keepsNegativeAppId: apiLevel >= 34,
  checksGidRanges: apiLevel >= FIRST_API_LEVEL_WITH_GID_CHECKS,
  hasAppZygote: apiLevel >= 29,
  isolatedRange: apiLevel >= 29 ? between(APP_ZYGOTE.first, ISOLATED.last) : ISOLATED,
  hasSdkSandbox: apiLevel >= 33,
  checksSdkSandboxUid: apiLevel >= 35,
  hasPcc: apiLevel >= 37,
  hasStorageGids: apiLevel >= 26,
  sharedGidRange: apiLevel >= 24 ? WIDE_SHARED_GID : SHARED_GID,
  throwsForOtherGids: apiLevel < 24,
}));
