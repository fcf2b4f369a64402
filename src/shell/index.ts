export { adbShell } from './adb-shell.js';
export type { ShellResult } from './result.js';
