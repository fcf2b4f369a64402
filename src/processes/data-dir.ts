import { PLATFORM_PACKAGE } from '../core/platform.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import type { ProcessRules } from './rules.js';

/** `ApplicationInfo.dataDir`. */
export function dataDirOf(packageName: string, userId: number, rules: ProcessRules): string {
  const isUserZero = userId === SYSTEM_USER_ID;
  if (packageName === PLATFORM_PACKAGE && (isUserZero || rules.platformHasOneDataDir)) return '/data/system';
  if (isUserZero && rules.userZeroUsesDataData) return `/data/data/${packageName}`;
  return `/data/user/${userId}/${packageName}`;
}
