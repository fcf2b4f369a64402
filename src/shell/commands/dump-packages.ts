// Implements `dumpsys package`.
import { show } from '../../core/check.js';
import { PLATFORM_PACKAGE } from '../../core/platform.js';
import { type Device, viewOf } from '../../device/device.js';
import {
  formatDumpOfPackage,
  formatPackagesSection,
  formatWholeDump,
} from '../../files/dumps/format-dumpsys-package.js';
import type { Arguments, Command } from '../command.js';
import { type ShellResult, printed } from '../result.js';

function dumpPackages(device: Device, args: Arguments): ShellResult {
  const view = viewOf(device);
  if (args.operands.length === 0) return printed(formatWholeDump(view));

  const name = args.packageName;
  if (name === 'packages') return printed(formatPackagesSection(view));
  // Android treats a word with no dot, except `android`, as the name of a section of the dump, such as `permissions`.
  if (name !== PLATFORM_PACKAGE && !name.includes('.')) args.refuse(`the section ${show(name)}`);
  return printed(formatDumpOfPackage(view, name));
}

export const DUMPSYS_PACKAGE: Command = {
  name: 'dumpsys package',
  usage: '[NAME | packages]',
  operands: [0, 1],
  run: dumpPackages,
};
