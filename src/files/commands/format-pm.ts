// Models the lists of PackageManagerShellCommand and UserManagerServiceShellCommand.
import { AndroidError } from '../../core/android-error.js';
import { refuseValue, userIdOption } from '../../core/check.js';
import { type Device, type UserOptions, viewOf } from '../../device/device.js';
import { uidFor } from '../../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { fileRules } from '../rules.js';
import { fitsPmRow } from './pm-list-packages.js';

/**
 * What `pm list packages -U --user N` prints, for `deviceFromAdb` or a fake adb. A real `pm` has `-U` from API 26, and no
 * fixed order.
 * @throws AndroidError for an unknown user, and RangeError if a loaded device has a name that would not read back.
 */
export function formatPmListPackages(device: Device, options?: UserOptions): string {
  const { settings } = viewOf(device);
  const userId = userIdOption(options) ?? SYSTEM_USER_ID;
  if (!settings.has(userId)) throw new AndroidError('UNKNOWN_USER', `there is no user ${userId}`);
  const rows = device.packages.list({ userId }).map(({ packageName, appId }) => {
    if (!fitsPmRow(packageName)) refuseValue('packageName', 'a name that fits one column', packageName);
    return `package:${packageName} uid:${uidFor(userId, appId)}\n`;
  });
  return rows.join('');
}

/** What `pm list users` prints. The model does not start and stop users, so user 0 and the main user count as running. */
export function formatPmListUsers(device: Device): string {
  const { apiLevel, users } = viewOf(device);
  const running = fileRules(apiLevel).listsRunningUsers ? [SYSTEM_USER_ID, device.users.mainUser()?.id] : [];
  const rows = users()
    .filter(({ status }) => status !== 'partial' && status !== 'preCreated')
    .map(({ id, name, flags }) => {
      const mark = running.includes(id) ? ' running' : '';
      return `\tUserInfo{${id}:${name || 'null'}:${(flags >>> 0).toString(16)}}${mark}\n`;
    });
  return `Users:\n${rows.join('')}`;
}
