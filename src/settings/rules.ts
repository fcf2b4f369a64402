import { rulesByLevel } from '../core/api-level.js';
import { APP } from '../uid/ranges.js';

export interface SettingsRules {
  readonly hasSsaid: boolean;
  /** API 26 and 27 know only upper-case hex, and take any other digit of the user key for F. */
  readonly misreadsLowerCaseKey: boolean;
  /**
   * Whether kept data, and a system app that was taken away from the user, count as present at boot. If user 0 then has
   * a profile, the package manager widens that question to the packages of every user.
   */
  readonly countsKeptData: boolean;
  /** Whether only a work profile has that effect, and not a profile of any type. */
  readonly onlyWorkProfileWidens: boolean;
}

export const settingsRules: (apiLevel: number) => SettingsRules = rulesByLevel((level) => ({
  hasSsaid: level >= 26,
  misreadsLowerCaseKey: level < 28,
  countsKeptData: level >= 28,
  onlyWorkProfileWidens: level < 33,
}));

/** The system's own uids read the user's legacy id on every release. */
export function readsSsaid(appId: number, apiLevel: number): boolean {
  return settingsRules(apiLevel).hasSsaid && appId >= APP.first;
}

/** Which packages a boot takes to be a user's: it deletes the rows of others, and the upgrade to API 26 makes theirs. */
export function scopeAtBoot(apiLevel: number, profiles: readonly { type: string }[]): 'installed' | 'kept' | 'any' {
  const { countsKeptData, onlyWorkProfileWidens } = settingsRules(apiLevel);
  if (!countsKeptData) return 'installed';
  const widens = onlyWorkProfileWidens ? profiles.some(({ type }) => type === 'managed') : profiles.length > 0;
  return widens ? 'any' : 'kept';
}
