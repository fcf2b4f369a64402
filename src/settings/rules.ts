import { rulesByLevel } from '../core/api-level.js';
import { APP } from '../uid/ranges.js';

export interface SettingsRules {
  readonly hasSsaid: boolean;
  /** Whether a bug report has each user's legacy id. Before API 23 the settings were in a database. */
  readonly reportsLegacyId: boolean;
  /** API 26 and 27 know only upper-case hex, and take any other digit of the user key for F. */
  readonly misreadsLowerCaseKey: boolean;
  /** Whether a boot keeps the rows of kept data, and of a system app that was taken away from the user. */
  readonly countsKeptData: boolean;
  /** If user 0 has a profile of this kind, a boot lets every user keep the row of any package that is on the device. */
  readonly keepsAllRowsWith: 'nothing' | 'work profile' | 'any profile';
}

function keepsAllRowsWith(level: number): SettingsRules['keepsAllRowsWith'] {
  if (level >= 33) return 'any profile';
  if (level >= 28) return 'work profile';
  return 'nothing';
}

export const settingsRules: (apiLevel: number) => SettingsRules = rulesByLevel((level) => ({
  hasSsaid: level >= 26,
  reportsLegacyId: level >= 23,
  misreadsLowerCaseKey: level < 28,
  countsKeptData: level >= 28,
  keepsAllRowsWith: keepsAllRowsWith(level),
}));

/** The system's own uids read the user's legacy id on every release. */
export function readsSsaid(appId: number, apiLevel: number): boolean {
  return settingsRules(apiLevel).hasSsaid && appId >= APP.first;
}

/**
 * Which packages a boot takes to be a user's. It deletes the rows of all others, and the upgrade to API 26 makes theirs.
 * - `installed`: those that the user has.
 * - `kept`: also every system app, and the apps whose data the user kept.
 * - `any`: every package on the device.
 */
export type BootScope = 'installed' | 'kept' | 'any';

/** `profiles` are those of user 0. */
export function scopeAtBoot(apiLevel: number, profiles: readonly { type: string }[]): BootScope {
  const rules = settingsRules(apiLevel);
  const hasWorkProfile = profiles.some(({ type }) => type === 'managed');
  if (rules.keepsAllRowsWith === 'work profile' && hasWorkProfile) return 'any';
  if (rules.keepsAllRowsWith === 'any profile' && profiles.length > 0) return 'any';
  return rules.countsKeptData ? 'kept' : 'installed';
}
