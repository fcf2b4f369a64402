import { rulesByApiLevel } from '../core/api-level.js';
import type { BootScope } from '../core/vocabulary.js';
import { APP } from '../uid/ranges.js';

/** How settings differ between releases. Each field names the Android method that decides it. */
export interface SettingsRules {
  /** Whether apps get an SSAID instead of the user's legacy id. See `SettingsProvider.getSsaidSettingLocked`. */
  readonly hasSsaid: boolean;
  /**
   * Whether a bug report includes each user's legacy id. Before API 23 it does not, and the settings are in a database.
   * See `SettingsProvider.dump`.
   */
  readonly reportsLegacyId: boolean;
  /**
   * Whether the lower-case hex digits `a` to `f` in a user key are all read as `F`, as on API 26 and 27.
   * See `ByteStringUtils.fromHexToByteArray`.
   */
  readonly misreadsLowerCaseKey: boolean;
  /**
   * Whether a boot also keeps the SSAID rows of these uninstalled apps:
   * - apps that were uninstalled with their data kept
   * - system apps that were uninstalled for the user
   *
   * See `SettingsProvider.syncSsaidTableOnStart`.
   */
  readonly countsKeptData: boolean;
  /**
   * Whether a boot keeps more SSAID rows when user 0 has a profile. If so, each user keeps the row of every package
   * that is still on the device, even a package that this user has uninstalled. See
   * `ComputerEngine.updateFlagsForPackage`.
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

/**
 * Whether an app with this app id reads an SSAID as its ANDROID_ID. An app id below 10000 belongs to the system, and
 * reads the user's legacy id on every release.
 */
export function readsSsaid(appId: number, apiLevel: number): boolean {
  return settingsRules(apiLevel).hasSsaid && appId >= APP.first;
}

/** Returns which packages keep their SSAID rows at boot. `hasProfile` is whether user 0 has a profile. */
export function scopeAtBoot(apiLevel: number, { hasProfile }: { hasProfile: boolean }): BootScope {
  const { profileKeepsAllRows, countsKeptData } = settingsRules(apiLevel);
  if (profileKeepsAllRows && hasProfile) return 'any';
  return countsKeptData ? 'kept' : 'installed';
}
