// Implements `pm uninstall` and `pm install-existing`.
import { AndroidError, attempt } from '../../core/android-error.js';
import { type Device, viewOf } from '../../device/device.js';
import { canInstallExisting } from '../../packages/install.js';
import { packageRules } from '../../packages/rules.js';
import type { UninstallOptions } from '../../packages/uninstall.js';
import { isAvailableTo } from '../../packages/visibility.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import type { Arguments, Command } from '../command.js';
import { currentUserOf } from '../current-user.js';
import { illegalArgument } from '../exception.js';
import { type ShellResult, printed } from '../result.js';
import { shellRules } from '../rules.js';

function failure(reason: string): ShellResult {
  return printed(`Failure [${reason}]\n`, 1);
}

function uninstallWith(device: Device, packageName: string, options: UninstallOptions): ShellResult {
  const result = attempt(() => device.uninstall(packageName, options));
  return result instanceof AndroidError ? failure(result.code) : printed('Success\n');
}

function uninstall(device: Device, args: Arguments): ShellResult {
  const { apiLevel } = device;
  const rules = shellRules(apiLevel);
  const { packageName } = args;
  const userId = args.id('--user');
  const keepData = args.has('-k');
  const record = viewOf(device).package(packageName);
  // Android refuses to uninstall a static library while an app uses it, but the model does not know which apps do.
  if (record?.isStaticLibrary === true) args.refuse('a static library');

  if (userId === undefined) {
    if (record === undefined && rules.throwsForUnknownPackage) {
      return illegalArgument('uninstall', `Unknown package: ${packageName}`, apiLevel);
    }
    // Without `userId`, the only effect of `deleteSystemApp` is to skip the check that user 0 is an admin.
    return uninstallWith(device, packageName, { keepData, deleteSystemApp: rules.uninstallsAsAdmin });
  }

  if (rules.uninstallChecksUser && device.users.get(userId) === undefined) {
    return failure(`user ${userId} doesn't exist`);
  }
  if (record === undefined || !isAvailableTo(record, userId)) return failure(`not installed for ${userId}`);
  if (record.system && rules.onlyRootDeletesSystemApps) {
    return failure('only root can delete system app for a particular user');
  }
  return uninstallWith(device, packageName, { userId, keepData, deleteSystemApp: record.system });
}

export const UNINSTALL: Command = {
  name: 'pm uninstall',
  usage: '[-k] [--user N] NAME',
  flags: ['-k'],
  valueOptions: ['--user'],
  operands: [1, 1],
  run: uninstall,
};

/**
 * Installs an existing package for the user. Returns false only if the package was not found. Any other failure returns
 * true, because `pm` reports it as a success.
 */
function installIfFound(device: Device, packageName: string, userId: number): boolean {
  // For a user who does not exist, Android looks the package up as usual, and then changes nothing.
  if (device.users.get(userId) === undefined) {
    const record = viewOf(device).package(packageName);
    return record !== undefined && canInstallExisting(record, packageRules(device.apiLevel));
  }
  const result = attempt(() => device.installExisting(packageName, { userId }));
  const isMissing = result instanceof AndroidError && result.code === 'INSTALL_FAILED_INVALID_URI';
  return !isMissing;
}

function installExisting(device: Device, args: Arguments): ShellResult {
  const rules = shellRules(device.apiLevel);
  const { packageName } = args;
  const userId = args.id('--user') ?? (rules.installsForCurrentUser ? currentUserOf(device) : SYSTEM_USER_ID);
  if (rules.installExistingChecksUser && device.users.get(userId) === undefined) {
    return illegalArgument('install-existing', `The user ${userId} doesn't exist`, device.apiLevel);
  }

  const isFound = installIfFound(device, packageName, userId);
  if (!isFound) {
    return printed(
      `android.content.pm.PackageManager$NameNotFoundException: Package ${packageName} doesn't exist\n`,
      1,
    );
  }
  return printed(`Package ${packageName} installed for user: ${userId}\n`);
}

export const INSTALL_EXISTING: Command = {
  name: 'pm install-existing',
  usage: '[--user N] NAME',
  valueOptions: ['--user'],
  operands: [1, 1],
  run: installExisting,
};
