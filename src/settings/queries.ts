import { checkId, checkInt32, checkObject, checkOneOf, checkString, optional } from '../core/check.js';
import { ANDROID_ID, USER_KEY } from './records.js';
import type { Caller, SettingsProvider } from './settings-provider.js';

/** Questions for a device's settings provider. */
export interface SettingsQueries {
  /** The user's own ANDROID_ID: every app's before API 26, and what root, the system and the shell read since. */
  legacyAndroidId(userId: number): string | undefined;
  /** The secret behind the user's SSAIDs, in upper-case hex. It is made when the first one is needed, and not before. */
  userKey(userId: number): string | undefined;
  /**
   * A setting as an app reads it. Both tables answer for `'android_id'`. Other names are known only in the secure table
   * of a loaded device, as they are stored. Android gives a profile some of its parent's settings, and the model does not.
   * ANDROID_ID is never inherited in that way.
   * @throws AndroidError where `device.androidId` does.
   */
  getString(
    table: 'secure' | 'system',
    name: string,
    caller: { readonly packageName: string; readonly userId?: number | undefined },
  ): string | undefined;
}

export function settingsQueries(
  provider: SettingsProvider,
  findCaller: (packageName: string, userId: number | undefined) => Caller,
): SettingsQueries {
  return {
    legacyAndroidId: (userId: number): string | undefined =>
      provider.stored(checkInt32(userId, 'userId'), 'secure', ANDROID_ID),
    userKey: (userId: number): string | undefined => provider.stored(checkInt32(userId, 'userId'), 'ssaid', USER_KEY),
    getString(table: unknown, name: unknown, caller: unknown): string | undefined {
      const { packageName, userId } = checkObject(caller, 'caller ({ packageName, userId })', [
        'packageName',
        'userId',
      ]);
      return provider.getString(
        checkOneOf(table, 'table', ['secure', 'system']),
        checkString(name, 'name'),
        findCaller(checkString(packageName, 'packageName'), optional(userId, 'userId', checkId)),
      );
    },
  };
}
