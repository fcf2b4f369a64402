import { rulesByLevel } from '../core/api-level.js';
import { APP } from '../uid/ranges.js';

export interface SettingsRules {
  readonly hasSsaid: boolean;
  /** API 26 and 27 know only upper-case hex, and take any other digit of the user key for F. */
  readonly misreadsLowerCaseKey: boolean;
  /**
   * Whether a package that was uninstalled with its data kept counts as present at boot. If user 0 then has a
   * profile, the package manager widens that question to the packages of every user.
   */
  readonly countsKeptData: boolean;
}

export const settingsRules: (apiLevel: number) => SettingsRules = rulesByLevel((level) => ({
  hasSsaid: level >= 26,
  misreadsLowerCaseKey: level < 28,
  countsKeptData: level >= 28,
}));

/** The system's own uids read the user's legacy id on every release. */
export function readsSsaid(appId: number, apiLevel: number): boolean {
  return settingsRules(apiLevel).hasSsaid && appId >= APP.first;
}

/** Which packages a boot takes to be a user's: it deletes the rows of others, and the upgrade to API 26 makes theirs. */
export function scopeAtBoot(apiLevel: number, hasProfile: boolean): 'installed' | 'kept' | 'any' {
  if (!settingsRules(apiLevel).countsKeptData) return 'installed';
  return hasProfile ? 'any' : 'kept';
}
