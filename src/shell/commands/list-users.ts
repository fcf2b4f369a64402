// Implements `pm list users`, `cmd user list`, `dumpsys user` and `pm get-max-users`.
import { INT32_MAX, show } from '../../core/check.js';
import { type Device, viewOf } from '../../device/device.js';
import { formatDumpsysUser, formatPmListUsers, formatVerboseUserList } from '../../files/dumps/format-users.js';
import { fileRules } from '../../files/rules.js';
import { type Arguments, type Command, hasLineBreak } from '../command.js';
import { currentUserIfKnown } from '../current-user.js';
import { type ShellResult, printed, refuseUnmodelled } from '../result.js';
import { shellRules } from '../rules.js';

/**
 * Throws if a user's name contains a line break. Android prints names unescaped, so a tool would mistake the rest of
 * such a name for another line of Android's output.
 */
function checkNamesFitOneLine({ users }: Device): void {
  const user = users.list().find(({ name }) => hasLineBreak(name));
  if (user === undefined) return;
  refuseUnmodelled(
    `the name ${show(user.name)} of user ${user.id}, which has a line break`,
    'It prints names of one line',
  );
}

function listUsers(device: Device, args: Arguments): ShellResult {
  checkNamesFitOneLine(device);
  const isVerbose = args.has('-v') && fileRules(device.apiLevel).hasVerboseUserList;
  return printed(isVerbose ? formatVerboseUserList(device, currentUserIfKnown(device)) : formatPmListUsers(device));
}

function dumpUsers(device: Device): ShellResult {
  checkNamesFitOneLine(device);
  return printed(formatDumpsysUser(device));
}

/** Prints the user limit. Android's limit is a Java int, so a device with no limit prints the largest int. */
function printMaxUsers(device: Device): ShellResult {
  const limit = Math.min(viewOf(device).maxUsers(), INT32_MAX);
  return printed(`Maximum supported ${shellRules(device.apiLevel).countedUsers}: ${limit}\n`);
}

export const PM_LIST_USERS: Command = { name: 'pm list users', usage: '', run: listUsers };
export const USER_LIST: Command = { name: 'cmd user list', usage: '[-v]', flags: ['-v'], run: listUsers };
export const DUMPSYS_USER: Command = { name: 'dumpsys user', usage: '', run: dumpUsers };
export const GET_MAX_USERS: Command = { name: 'pm get-max-users', usage: '', run: printMaxUsers };
