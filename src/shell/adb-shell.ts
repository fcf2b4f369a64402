// Implements `adbShell`, which finds a command in the `COMMANDS` table and runs it.
import { show } from '../core/check.js';
import { type Device, checkDevice } from '../device/device.js';
import { Arguments, type Command, usageOf } from './command.js';
import { INSTALL_EXISTING, UNINSTALL } from './commands/change-packages.js';
import { CREATE_USER, REMOVE_USER } from './commands/change-users.js';
import { GETPROP, GET_CURRENT_USER, SETTINGS_GET } from './commands/device-values.js';
import { DUMPSYS_PACKAGE } from './commands/dump-packages.js';
import { LIST_PACKAGES, PATH } from './commands/list-packages.js';
import { DUMPSYS_USER, GET_MAX_USERS, PM_LIST_USERS, USER_LIST } from './commands/list-users.js';
import { CAT, FORCE_STOP, PIDOF, PS } from './commands/processes.js';
import { runAsCmd, runAsPm } from './pm-programs.js';
import { type ShellResult, refuseUnmodelled } from './result.js';
import { FIRST_SHELL_API_LEVEL, shellRules } from './rules.js';
import { wordsOf } from './words.js';

const COMMANDS: readonly Command[] = [
  LIST_PACKAGES,
  PATH,
  PM_LIST_USERS,
  USER_LIST,
  GET_MAX_USERS,
  DUMPSYS_PACKAGE,
  DUMPSYS_USER,
  UNINSTALL,
  INSTALL_EXISTING,
  CREATE_USER,
  REMOVE_USER,
  GETPROP,
  GET_CURRENT_USER,
  SETTINGS_GET,
  PS,
  PIDOF,
  CAT,
  FORCE_STOP,
];

function startsWith(words: readonly string[], name: string): boolean {
  return name.split(' ').every((word, index) => words[index] === word);
}

/**
 * Rewrites a command to the form that `COMMANDS` uses. `cmd package` becomes `pm`, and `settings --user N get` becomes
 * `settings get --user N`.
 */
function inTableForm(words: readonly string[]): readonly string[] {
  if (startsWith(words, 'cmd package')) return ['pm', ...words.slice(2)];
  const hasUserBeforeGet = startsWith(words, 'settings --user') && words[3] === 'get';
  return hasUserBeforeGet ? ['settings', 'get', ...words.slice(1, 3), ...words.slice(4)] : words;
}

/** Returns advice for the unsupported commands that tests try most often, or `''` for any other command. */
function adviceFor(words: readonly string[]): string {
  if (startsWith(words, 'adb')) return 'Pass only what follows `adb shell`. ';
  if (startsWith(inTableForm(words), 'pm install')) return 'To add an app, call `device.install`. ';
  return '';
}

function refuseCommand(words: readonly string[]): never {
  const list = COMMANDS.map((command) => `\n  ${usageOf(command)}`).join('');
  const modelled = `It models these, with \`cmd package\` for \`pm\`:${list}`;
  refuseUnmodelled(`the command ${show(words.join(' '))}`, adviceFor(words) + modelled);
}

/**
 * Simulates an `adb shell` command on the device, and returns what the device's release would print for the shell user.
 * It supports API 24 and later, and the identity-related commands of `pm`, `dumpsys`, `getprop`, `settings` and `ps`
 * that docs/shell.md lists. It opens no socket and starts no program.
 *
 * If Android would refuse the command, the result has Android's error text and exit code, and nothing is thrown.
 * @param command An array of words, or one line. A line is split into words as a shell does, with quotes and
 * backslashes.
 * @example adbShell(new Device(), 'pm list packages -U').stdout // 'package:android uid:1000\n'
 * @throws RangeError for a command, an option, a release or shell syntax that is not modelled. The device is then
 * unchanged.
 */
export function adbShell(device: Device, command: string | readonly string[]): ShellResult {
  const { apiLevel } = checkDevice(device);
  const givenWords = wordsOf(command);
  if (apiLevel < FIRST_SHELL_API_LEVEL) {
    refuseUnmodelled(`API ${apiLevel}`, `It models API ${FIRST_SHELL_API_LEVEL} and later`);
  }

  const words = inTableForm(givenWords);
  const found = COMMANDS.find(({ name }) => startsWith(words, name)) ?? refuseCommand(givenWords);
  const [program, ...restOfName] = found.name.split(' ');
  const args = new Arguments(found, words.slice(1 + restOfName.length));
  const run = (): ShellResult => found.run(device, args);
  if (program !== 'pm') return run();

  const runThrough = givenWords[0] === 'pm' ? runAsPm : runAsCmd;
  return runThrough(restOfName.join(' '), run, shellRules(apiLevel));
}
