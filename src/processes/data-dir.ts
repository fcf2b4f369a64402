import { PLATFORM_PACKAGE } from '../core/platform.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import type { ProcessRules } from './rules.js';

/** `ApplicationInfo.dataDir`. */
export function dataDirOf(packageName: string, userId: number, rules: ProcessRules): string {
  if (packageName === PLATFORM_PACKAGE && (userId === SYSTEM_USER_ID || rules.platformHasOneDataDir))
    return '/data/system';
  const isOldStyle = userId === SYSTEM_USER_ID && rules.userZeroUsesDataData;
  return isOldStyle ? `/data/data/${packageName}` : `/data/user/${userId}/${packageName}`;
}
