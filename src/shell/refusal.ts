import { AndroidError } from '../core/android-error.js';
import { SERVICE_ERROR, type ShellResult, failed } from './result.js';
import { shellRules } from './rules.js';

/** Runs `call` and returns its result. If it throws an `AndroidError`, that error is returned instead. */
export function attempt<T>(call: () => T): T | AndroidError {
  try {
    return call();
  } catch (error) {
    if (error instanceof AndroidError) return error;
    throw error;
  }
}

/** Builds the output of a `pm` command that throws an `IllegalArgumentException`. The stack frames are omitted. */
export function illegalArgument(commandName: string, message: string, apiLevel: number): ShellResult {
  const named = shellRules(apiLevel).namesCommandInException ? ` '${commandName}'` : '';
  return failed(
    `\nException occurred while executing${named}:\njava.lang.IllegalArgumentException: ${message}\n`,
    SERVICE_ERROR,
  );
}
