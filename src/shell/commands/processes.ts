// Implements `ps`, `pidof`, `cat /proc/PID/status` and `am force-stop`. These commands see only the processes that
// `device.startProcess` has started.
import { show } from '../../core/check.js';
import { type Device, viewOf } from '../../device/device.js';
import { ZYGOTE_PID } from '../../files/commands/fake-process.js';
import { formatProcStatus } from '../../files/commands/proc-status.js';
import { formatPs } from '../../files/commands/ps.js';
import { fileRules } from '../../files/rules.js';
import type { Arguments, Command } from '../command.js';
import { type ShellResult, failed, printed, refuseUnmodelled } from '../result.js';

const STATUS_PATH = /^\/proc\/([1-9]\d{0,9})\/status$/;
/** The pids of init and the zygote. Every phone has these processes, but the model does not. */
const PIDS_OF_SYSTEM = [1, ZYGOTE_PID];

function listProcesses(device: Device, args: Arguments): ShellResult {
  const isToolbox = fileRules(device.apiLevel).ps === 'toolbox';
  // Up to API 25 `ps` is toolbox's. It always lists every process, and parses an unknown option such as `-A` as a pid.
  if (isToolbox && args.has('-A')) return failed("bad pid '-A'\n");
  if (!isToolbox && !args.has('-A')) {
    refuseUnmodelled("`ps` without -A from API 26, which lists only the shell's own processes", 'It models `ps -A`');
  }
  return printed(formatPs(device));
}

export const PS: Command = { name: 'ps', usage: '[-A]', flags: ['-A'], run: listProcesses };

function printPids(device: Device, args: Arguments): ShellResult {
  const processes = viewOf(device).processes();
  const pids = processes.filter(({ processName }) => processName === args.operand).map(({ pid }) => pid);
  return pids.length === 0 ? printed('', 1) : printed(`${pids.join(' ')}\n`);
}

export const PIDOF: Command = { name: 'pidof', usage: 'NAME', operands: [1, 1], run: printPids };

function printStatus(device: Device, args: Arguments): ShellResult {
  const path = args.operand;
  const digits = STATUS_PATH.exec(path)?.[1] ?? args.refuse(`the file ${show(path)}`);
  const pid = Number(digits);
  const process = device.processes.list().find((each) => each.pid === pid);
  if (process !== undefined) return printed(formatProcStatus(process));

  if (PIDS_OF_SYSTEM.includes(pid)) args.refuse(`the system's own process ${pid}`);
  return failed(`cat: ${path}: No such file or directory\n`);
}

export const CAT: Command = { name: 'cat', usage: '/proc/PID/status', operands: [1, 1], run: printStatus };

/**
 * Kills the app's processes, in every user unless `--user` is given. Prints nothing, even for an unknown app or user.
 */
function forceStop(device: Device, args: Arguments): ShellResult {
  const wantedUserId = args.id('--user');
  for (const { pid, packageName, userId } of viewOf(device).processes()) {
    const isOfWantedUser = wantedUserId === undefined || userId === wantedUserId;
    if (packageName === args.operand && isOfWantedUser) device.killProcess(pid);
  }
  return printed('');
}

export const FORCE_STOP: Command = {
  name: 'am force-stop',
  usage: '[--user N] NAME',
  valueOptions: ['--user'],
  operands: [1, 1],
  run: forceStop,
};
