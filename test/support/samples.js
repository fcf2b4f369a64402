import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

// Files from other people's devices. They cannot be redistributed, so they lie outside the repository.
export const SAMPLES = process.env.ANDROID_IDENTITY_SAMPLES;
export const noSamples = !SAMPLES;

if (noSamples) {
  console.warn("Skipping the tests on real devices' files. Set ANDROID_IDENTITY_SAMPLES to their folder to run them.");
} else if (!existsSync(SAMPLES)) {
  throw new Error(`ANDROID_IDENTITY_SAMPLES names ${SAMPLES}, which does not exist`);
}

export function sample(path) {
  return readFileSync(join(SAMPLES, path));
}
