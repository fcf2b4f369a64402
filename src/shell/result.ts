/** What a command printed, and how it ended. */
export interface ShellResult {
  readonly stdout: string;
  readonly stderr: string;
  readonly exitCode: number;
}

/** The exit code of a service's command that returned -1. */
export const SERVICE_ERROR = 255;

export function printed(stdout: string, exitCode: number = 0): ShellResult {
  return { stdout, stderr: '', exitCode };
}

export function failed(stderr: string, exitCode: number = 1): ShellResult {
  return { stdout: '', stderr, exitCode };
}

/** For whatever the shell has no answer of Android's to. `alternative` says what is modelled. */
export function refuseUnmodelled(what: string, alternative: string): never {
  throw new RangeError(`adbShell does not model ${what}. ${alternative}`);
}
