import { rulesByApiLevel } from '../core/api-level.js';
import type { BootScope } from '../core/vocabulary.js';
import { APP } from '../uid/ranges.js';

/** Each fact names the method that decides it, which is SettingsProvider's unless it says otherwise. */
export interface SettingsRules {
  /** getSsaidSettingLocked */
  readonly hasSsaid: boolean;
  /** Whether a bug report has each user's legacy id. Before API 23 the settings were in a database. dump */
  readonly reportsLegacyId: boolean;
  /** API 26 and 27 know only upper-case hex, and take any other digit of the user key for F. ByteStringUtils.fromHexToByteArray */
  readonly misreadsLowerCaseKey: boolean;
  /** Whether a boot keeps the rows of kept data, and of a system app that was taken away from the user. syncSsaidTableOnStart */
  readonly countsKeptData: boolean;
  /**
   * Whether a profile of user 0 makes a boot keep every row whose package is on the device.
   * ComputerEngine.updateFlagsForPackage
   */
  readonly profileKeepsAllRows: boolean;
}

export const settingsRules: (apiLevel: number) => SettingsRules = rulesByApiLevel((apiLevel) => ({
  hasSsaid: apiLevel >= 26,
  reportsLegacyId: apiLevel >= 23,
  misreadsLowerCaseKey: apiLevel < 28,
  countsKeptData: apiLevel >= 28,
  profileKeepsAllRows: apiLevel >= 28 && apiLevel < 36,
}));

/** The system's own uids read the user's legacy id on every release. */
export function readsSsaid(appId: number, apiLevel: number): boolean {
  return settingsRules(apiLevel).hasSsaid && appId >= APP.first;
}

/** `hasProfile` says whether user 0 has a profile. */
export function scopeAtBoot(apiLevel: number, { hasProfile }: { hasProfile: boolean }): BootScope {
  const { profileKeepsAllRows, countsKeptData } = settingsRules(apiLevel);
  if (profileKeepsAllRows && hasProfile) return 'any';
  return countsKeptData ? 'kept' : 'installed';
}
