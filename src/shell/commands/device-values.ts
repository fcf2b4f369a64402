// Implements the commands that print one value of the device: `getprop`, `am get-current-user` and `settings get`.
import { versionOfApiLevel } from '../../core/api-level.js';
import { show } from '../../core/check.js';
import type { Device } from '../../device/device.js';
import { ANDROID_ID } from '../../settings/records.js';
import type { Arguments, Command } from '../command.js';
import { currentUserOf } from '../current-user.js';
import { type ShellResult, printed, refuseUnmodelled } from '../result.js';

const SDK = 'ro.build.version.sdk';
const RELEASE = 'ro.build.version.release';

function printProperty({ apiLevel }: Device, args: Arguments): ShellResult {
  if (args.operand === SDK) return printed(`${apiLevel}\n`);
  if (args.operand !== RELEASE) args.refuse(`the property ${show(args.operand)}`);
  const version = versionOfApiLevel(apiLevel) ?? args.refuse(`the version of API ${apiLevel}`);
  return printed(`${version}\n`);
}

export const GETPROP: Command = { name: 'getprop', usage: `${SDK} | ${RELEASE}`, operands: [1, 1], run: printProperty };

export const GET_CURRENT_USER: Command = {
  name: 'am get-current-user',
  usage: '',
  run: (device) => printed(`${currentUserOf(device)}\n`),
};

/**
 * Prints the user's legacy ANDROID_ID. The shell has a system uid, so on every release it gets the legacy id. It never
 * gets an SSAID, the ANDROID_ID that apps read from API 26.
 */
function printAndroidId(device: Device, args: Arguments): ShellResult {
  const [table, name] = args.operands;
  if (table !== 'secure' || name !== ANDROID_ID) args.refuse(`the setting ${show(args.operands.join(' '))}`);
  const userId = args.id('--user') ?? currentUserOf(device);
  if (device.users.get(userId) === undefined) args.refuse(`the user ${userId}, who does not exist,`);

  const legacyId = device.settings.legacyAndroidId(userId);
  if (legacyId === undefined) {
    const what = `the ${ANDROID_ID} of user ${userId}, which the source of this loaded device lacks`;
    refuseUnmodelled(what, 'Load a source that has it, or pass the loader a `seed`');
  }
  return printed(`${legacyId}\n`);
}

export const SETTINGS_GET: Command = {
  name: 'settings get',
  usage: `[--user N] secure ${ANDROID_ID}`,
  valueOptions: ['--user'],
  operands: [2, 2],
  run: printAndroidId,
};
