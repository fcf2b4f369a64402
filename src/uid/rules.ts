// Each fact is a function of the API level, and not a field of a table as elsewhere, so that a minifier can shorten its name.
import { APP_ZYGOTE, ISOLATED, type Range, SHARED_GID, between } from './ranges.js';

type Fact = (apiLevel: number) => boolean;

export const keepsNegativeAppId: Fact = (level) => level >= 34;
export const hasAppZygote: Fact = (level) => level >= 29;
export const hasSdkSandbox: Fact = (level) => level >= 33;
export const checksSdkSandboxUid: Fact = (level) => level >= 35;
/** Private Compute Core: a second uid for an app's on-device processing. */
export const hasPcc: Fact = (level) => level >= 37;
/** Whether cache and external gids are given out. Bionic learnt the names of the external ones later. */
export const hasStorageGids: Fact = (level) => level >= 26;
export const throwsForOtherGids: Fact = (level) => level < 24;

/** From here the shared and cache gids look at the range of the app id. Before, they add their offset to anything. */
export const FIRST_LEVEL_WITH_GID_CHECKS = 28;

/** From API 24 the range test is made on the result, against the wrong bounds. */
export const WIDE_SHARED_GID: Range = between(40_000, 89_999);
const ALL_ISOLATED = between(APP_ZYGOTE.first, ISOLATED.last);

/** What `isIsolated` accepts. */
export function isolatedRange(level: number): Range {
  return hasAppZygote(level) ? ALL_ISOLATED : ISOLATED;
}

/** What `getAppIdFromSharedAppGid` accepts. */
export function sharedGidRange(level: number): Range {
  return level >= 24 ? WIDE_SHARED_GID : SHARED_GID;
}
