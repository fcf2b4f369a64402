import { AndroidError } from '../core/android-error.js';
import type { Origin } from '../core/origin.js';

const WITH_ROOT = 'With root, pull /data/system and pass it to loadDevice';

function adviceFor(origin: Origin, file: string): string {
  if (origin === 'files') return `it belongs in ${file}. Load that`;
  const source = origin === 'adb' ? 'the output of dumpsys and pm' : 'the bug report';
  return `${source} does not hold it. ${WITH_ROOT}`;
}

/** Refuses to make up what a loaded device's source did not have. `file` is where Android keeps it. */
export function refuseMissing(what: string, file: string, origin: Origin): never {
  const advice = adviceFor(origin, file);
  throw new AndroidError('MISSING_DATA', `${what} is not known: ${advice}, or pass a seed for made-up values`);
}
