// Implements `pm list packages` and `pm path`.
import { type Device, viewOf } from '../../device/device.js';
import { apkPathOf } from '../../files/commands/fixed-values.js';
import { checkPrintableName, formatPmRow } from '../../files/commands/format-pm-packages.js';
import type { PackageView } from '../../packages/records.js';
import { packageRules } from '../../packages/rules.js';
import { matchesWithUninstalled, isVisibleTo } from '../../packages/visibility.js';
import { uidFor } from '../../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { listedUserIds, profileParentOf } from '../../users/records.js';
import type { Arguments, Command } from '../command.js';
import { currentUserOf } from '../current-user.js';
import { SERVICE_ERROR, type ShellResult, printed, refuseUnmodelled } from '../result.js';
import { shellRules } from '../rules.js';

/** Returns the users whose packages are listed. The result is empty if `--user` names a user that does not exist. */
function usersToList(device: Device, args: Arguments): number[] {
  const userId = args.id('--user');
  if (userId !== undefined) return device.users.get(userId) === undefined ? [] : [userId];
  if (!shellRules(device.apiLevel).listsAllUsers) return [SYSTEM_USER_ID];
  return listedUserIds(viewOf(device).users());
}

/** Returns a predicate for whether a package is listed for a user. With `-u`, it also matches uninstalled packages. */
function visibilityTestOf(device: Device, args: Arguments): (record: PackageView, userId: number) => boolean {
  if (!args.has('-u')) return isVisibleTo;
  const rules = packageRules(device.apiLevel);
  const userZeroHasProfile = viewOf(device)
    .users()
    .some((user) => profileParentOf(user) === SYSTEM_USER_ID);
  return (record, userId) => matchesWithUninstalled(record, userId, rules, { userZeroHasProfile });
}

/** Whether the package passes the filters `-s` (only system apps) and `-3` (only third-party apps). */
function isOfWantedKind({ packageName, system, mayBeSystem }: PackageView, args: Arguments): boolean {
  if (!args.has('-s') && !args.has('-3')) return true;
  if (mayBeSystem) {
    const what = `-s and -3 on this loaded device, whose source does not say whether ${packageName} is a system app`;
    refuseUnmodelled(what, 'Load the device from `dumpsys package` or `packages.xml`');
  }
  return system ? !args.has('-3') : !args.has('-s');
}

function listPackages(device: Device, args: Arguments): ShellResult {
  const { apiLevel, isLoaded, packages } = viewOf(device);
  const wantedUid = args.id('--uid');
  const userIds = usersToList(device, args);

  const unknownOption = args.options.find((option) => shellRules(apiLevel).unknownListOptions.includes(option));
  if (unknownOption !== undefined) return printed(`Error: Unknown option: ${unknownOption}\n`, SERVICE_ERROR);
  if (isLoaded && (args.has('-d') || args.has('-e'))) {
    refuseUnmodelled('-d and -e on a loaded device, which does not know its disabled apps', 'Leave them out');
  }
  // `-d` lists only disabled apps, and a fake device has none.
  if (args.has('-d')) return printed('');

  const [filter = ''] = args.operands;
  const isFound = visibilityTestOf(device, args);
  const fields = {
    showsPath: args.has('-f'),
    showsVersionCode: args.has('--show-versioncode'),
    showsInstaller: args.has('-i'),
    showsUids: args.has('-U') || wantedUid !== undefined,
  };

  const rows: string[] = [];
  for (const record of packages()) {
    if (!record.packageName.includes(filter)) continue;
    const uids = userIds
      .filter((userId) => isFound(record, userId))
      .map((userId) => uidFor(userId, record.appId))
      .filter((uid) => wantedUid === undefined || uid === wantedUid);
    if (uids.length > 0 && isOfWantedKind(record, args)) rows.push(formatPmRow(record, uids, fields));
  }
  return printed(rows.join(''));
}

export const LIST_PACKAGES: Command = {
  name: 'pm list packages',
  usage: '[-f] [-i] [-U] [-u] [-3] [-s] [-e] [-d] [--show-versioncode] [--uid N] [--user N] [FILTER]',
  flags: ['-f', '-i', '-U', '-u', '-3', '-s', '-e', '-d', '--show-versioncode'],
  valueOptions: ['--uid', '--user'],
  operands: [0, 1],
  run: listPackages,
};

function printPath(device: Device, args: Arguments): ShellResult {
  const { pathIsOfCurrentUser } = shellRules(device.apiLevel);
  const userId = args.id('--user') ?? (pathIsOfCurrentUser ? currentUserOf(device) : SYSTEM_USER_ID);
  const record = viewOf(device).package(args.packageName);
  if (record === undefined || !isVisibleTo(record, userId)) return printed('', 1);

  checkPrintableName(record.packageName, 'packageName');
  return printed(`package:${apkPathOf(record)}\n`);
}

export const PATH: Command = {
  name: 'pm path',
  usage: '[--user N] NAME',
  valueOptions: ['--user'],
  operands: [1, 1],
  run: printPath,
};
