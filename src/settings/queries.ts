import { checkId, checkInt32, checkObject, checkOneOf, checkString, optional } from '../core/check.js';
import { ANDROID_ID, USER_KEY } from './records.js';
import type { Caller, SettingsProvider } from './settings-provider.js';

/** Read-only queries about a device's settings provider. */
export interface SettingsQueries {
  /**
   * The user's own ANDROID_ID. Every app reads it before API 26. From API 26, root, the system and the shell still do.
   */
  legacyAndroidId(userId: number): string | undefined;
  /**
   * The secret from which the user's SSAIDs are computed, in hex. A generated key is in upper case. The key does not
   * exist until the user's first SSAID is computed.
   */
  userKey(userId: number): string | undefined;
  /**
   * Returns a setting as an app would read it. `'android_id'` works in both tables. Other settings exist only on a
   * loaded device, and only in the `secure` table. They are returned as they are stored.
   *
   * In the model, a profile inherits no settings from its parent. On Android it inherits some, but never ANDROID_ID.
   * @throws AndroidError in the same cases as `device.androidId`.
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
