import { AndroidError } from '../core/android-error.js';
import { SERVICE_ERROR, type ShellResult, failed } from './result.js';
import { shellRules } from './rules.js';

/** Makes a call on the device, and returns its refusal instead of throwing it. */
export function attempt<T>(call: () => T): T | AndroidError {
  try {
    return call();
  } catch (error) {
    if (error instanceof AndroidError) return error;
    throw error;
  }
}

/** What Android prints when a command of `pm` throws. The frames of the stack are left out. */
export function illegalArgument(commandName: string, message: string, apiLevel: number): ShellResult {
  const named = shellRules(apiLevel).namesCommandInException ? ` '${commandName}'` : '';
  return failed(
    `\nException occurred while executing${named}:\njava.lang.IllegalArgumentException: ${message}\n`,
    SERVICE_ERROR,
  );
}
