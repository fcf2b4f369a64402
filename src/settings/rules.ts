import { rulesByLevel } from '../core/api-level.js';

export interface SettingsRules {
  readonly hasSsaid: boolean;
  /** API 26 and 27 know only upper-case hex, and take any other digit of the user key for F. */
  readonly misreadsLowerCaseKey: boolean;
  /** Whether a package that was uninstalled with its data kept counts as present at boot. */
  readonly countsKeptData: boolean;
}

export const settingsRules: (apiLevel: number) => SettingsRules = rulesByLevel((level) => ({
  hasSsaid: level >= 26,
  misreadsLowerCaseKey: level < 28,
  countsKeptData: level >= 28,
}));
