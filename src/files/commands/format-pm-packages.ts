// Formats the rows of `pm list packages`, as PackageManagerShellCommand.runListPackages does.
import { AndroidError } from '../../core/android-error.js';
import { refuseValue, userIdOption } from '../../core/check.js';
import { type Device, type UserOptions, viewOf } from '../../device/device.js';
import { type PackageView, isParsed } from '../../packages/records.js';
import { isVisibleTo } from '../../packages/visibility.js';
import { uidFor } from '../../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { VERSION_CODE, apkPathOf } from './fixed-values.js';
import { fitsPmRow } from './pm-list-packages.js';

/** Which optional fields a row of `pm list packages` shows in addition to the package name. */
export interface RowFields {
  readonly showsPath?: boolean;
  readonly showsVersionCode?: boolean;
  readonly showsInstaller?: boolean;
  readonly showsUids?: boolean;
}

/**
 * Throws if `name` is not safe to print as one field of a row. A device loaded from files can contain any name, even
 * one with a space or a newline.
 */
export function checkPrintableName(name: string, field: string): string {
  if (!fitsPmRow(name)) refuseValue(field, 'a name that fits one column', name);
  return name;
}

export function formatPmRow(record: PackageView, uids: readonly number[], fields: RowFields): string {
  const parts = ['package:'];
  if (fields.showsPath === true) parts.push(`${isParsed(record) ? apkPathOf(record) : 'null'}=`);
  parts.push(checkPrintableName(record.packageName, 'packageName'));
  if (fields.showsVersionCode === true) parts.push(` versionCode:${VERSION_CODE}`);
  if (fields.showsInstaller === true) parts.push('  installer=null');
  if (fields.showsUids === true) parts.push(` uid:${uids.join(',')}`);
  parts.push('\n');
  return parts.join('');
}

/**
 * Returns what `pm list packages -U --user N` prints, for use with `deviceFromAdb` or a fake adb. Like `pm`, it omits
 * static libraries and the apps that are hidden for the user. Only a loaded device can have those.
 *
 * A real `pm` supports `-U` from API 26, and prints its rows in no fixed order.
 * @throws AndroidError for an unknown user.
 * @throws RangeError if a loaded device has a package name that could not be parsed back from the output.
 */
export function formatPmListPackages(device: Device, options?: UserOptions): string {
  const { packages } = viewOf(device);
  const userId = userIdOption(options) ?? SYSTEM_USER_ID;
  if (device.users.get(userId) === undefined) throw new AndroidError('UNKNOWN_USER', `there is no user ${userId}`);

  const listed = packages().filter((record) => isVisibleTo(record, userId));
  return listed.map((record) => formatPmRow(record, [uidFor(userId, record.appId)], { showsUids: true })).join('');
}
