/** The output and exit code of a command. */
export interface ShellResult {
  readonly stdout: string;
  readonly stderr: string;
  readonly exitCode: number;
}

/** The exit code when a system service's shell command returns -1. */
export const SERVICE_ERROR = 255;

export function printed(stdout: string, exitCode: number = 0): ShellResult {
  return { stdout, stderr: '', exitCode };
}

export function failed(stderr: string, exitCode: number = 1): ShellResult {
  return { stdout: '', stderr, exitCode };
}

/**
 * Throws the RangeError for anything that `adbShell` does not model. `alternative` tells the caller what to do instead.
 */
export function refuseUnmodelled(what: string, alternative: string): never {
  throw new RangeError(`adbShell does not model ${what}. ${alternative}`);
}
