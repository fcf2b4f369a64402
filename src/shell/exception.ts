import { SERVICE_ERROR, type ShellResult, failed } from './result.js';
import { shellRules } from './rules.js';

/** Builds the output of a `pm` command that throws an `IllegalArgumentException`. The stack frames are omitted. */
export function illegalArgument(commandName: string, message: string, apiLevel: number): ShellResult {
  const named = shellRules(apiLevel).namesCommandInException ? ` '${commandName}'` : '';
  return failed(
    `\nException occurred while executing${named}:\njava.lang.IllegalArgumentException: ${message}\n`,
    SERVICE_ERROR,
  );
}
