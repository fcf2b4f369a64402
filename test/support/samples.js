import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Files from other people's devices. They cannot be redistributed, so they lie outside the repository.
export const SAMPLES =
  process.env.ANDROID_IDENTITY_SAMPLES ?? fileURLToPath(new URL('../../../shared/samples', import.meta.url));
export const noSamples = !existsSync(SAMPLES);

if (noSamples) console.warn('Skipping the real files: no samples folder. ANDROID_IDENTITY_SAMPLES names one.');

export function sample(path) {
  return readFileSync(join(SAMPLES, path));
}
