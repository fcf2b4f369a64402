// Models the two ways to run a package manager command: `pm` and `cmd package`. From API 28, `pm` is only an alias of
// `cmd package`. Before API 28 it is a separate program, which implements some commands itself and forwards the others
// to a system service.
import { SERVICE_ERROR, type ShellResult, failed, printed } from './result.js';
import type { ShellRules } from './rules.js';

/**
 * The commands that `pm` forwards to a service before API 28. It does not wait for their result, and exits with 0.
 * `list users` goes to the user service, and the other two go to the package service.
 */
const PASSED_ON = ['list packages', 'list users', 'uninstall'];

/** Runs a command as `cmd package` does. `name` is the command's name without `pm`. */
export function runAsCmd(name: string, run: () => ShellResult, rules: ShellRules): ShellResult {
  const result = rules.unknownToService.includes(name) ? unknownToService(name) : run();
  return rules.passesOnExitCode ? result : { ...result, exitCode: 0 };
}

function unknownToService(name: string): ShellResult {
  const message = name === 'list users' ? "Error: unknown list type 'users'" : `Unknown command: ${name}`;
  return printed(`${message}\n`, SERVICE_ERROR);
}

/** Runs a command as `pm` does. The usage text that `pm` prints after an error before API 28 is omitted. */
export function runAsPm(name: string, run: () => ShellResult, rules: ShellRules): ShellResult {
  if (!rules.hasPmProgram) return run();
  if (name === 'install-existing') return failed(`Error: unknown command '${name}'\n`);
  return PASSED_ON.includes(name) ? { ...run(), exitCode: 0 } : run();
}
