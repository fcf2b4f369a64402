// What can only be measured in a fresh process: import time, peak memory, and whether a small heap is enough.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HOSTILE } from './hostile.js';
import { times } from './inputs.js';
import { median } from './measure.js';

const node = (...args) => JSON.parse(execFileSync(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'] }));
const script = (code) => node('--input-type=module', '--eval', code);

export function importTime(entry) {
  const code = `const start = performance.now(); await import('${entry}'); console.log(performance.now() - start);`;
  return median(times(21, () => script(code)));
}

/** The most memory that the whole process ever had, in bytes. Linux hands that mark down from the parent, so a small process goes between. */
export function peakOfLoading(bytes, folder) {
  const [path, program] = ['bugreport.zip', 'load.cjs'].map((name) => join(folder, name));
  writeFileSync(path, bytes);
  const entry = fileURLToPath(import.meta.resolve('android-identity/files'));
  writeFileSync(
    program,
    `require(${JSON.stringify(entry)}).loadDevice(${JSON.stringify(path)}).then(() => console.log(process.resourceUsage().maxRSS * 1024));`,
  );
  return node('--print', `child_process.execFileSync(process.execPath, [${JSON.stringify(program)}]).toString()`);
}

export function* hostileRuns() {
  for (const [index, [name]] of HOSTILE.entries()) {
    try {
      yield {
        name,
        ...node('--max-old-space-size=512', fileURLToPath(new URL('hostile.js', import.meta.url)), String(index)),
      };
    } catch {
      yield { name, ms: Number.NaN, outcome: 'ABORTED' };
    }
  }
}
