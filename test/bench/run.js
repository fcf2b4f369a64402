// `npm run bench [-- peers | limits | growth | baseline]`. It prints ratios, and never fails on them.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { baseline } from './baseline.js';
import { hostileRuns } from './in-processes.js';
import { duration, growth } from './measure.js';
import { peers } from './peers.js';
import { WORKLOADS } from './workloads.js';

function limits() {
  console.log('\nHostile input with a heap of 512 MB (target: none aborts, and too many parts are refused within 2 s)');
  for (const { name, ms, outcome } of hostileRuns())
    console.log(`${name.padEnd(30)} ${(ms / 1000).toFixed(2)} s  ${outcome}`);
}

function growths() {
  const row = (name, ...cells) => console.log(name.padEnd(44) + cells.map((cell) => cell.padStart(14)).join(''));
  const mark = (ratio) => `${ratio > 13 ? 'MISSED ' : ''}${ratio.toFixed(1)}`;
  row('\nFull size / a tenth of it (target 13)', 'full size', 'time', 'memory');
  for (const [name, size, prepare, { keepsNothing } = {}] of WORKLOADS) {
    const { ms, time, memory } = growth(prepare, size);
    row(`${name} (${size})`, duration(ms), mark(time), keepsNothing ? '-' : mark(memory));
  }
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}\n`);
const wanted = (part) => (process.argv[2] ?? part) === part;
// This comes first, since the other parts would train V8 on one of the two builds alone.
if (wanted('baseline')) baseline();

const folder = mkdtempSync(join(tmpdir(), 'android-identity-bench-'));
try {
  if (wanted('peers')) await peers(folder);
} finally {
  rmSync(folder, { recursive: true });
}
if (wanted('limits')) limits();
if (wanted('growth')) growths();
