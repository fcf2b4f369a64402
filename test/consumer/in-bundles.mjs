// Bundles the package for Node with each bundler, and runs the result where the package is not installed.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import esbuild from 'esbuild';
import * as vite from 'vite';
import webpack from 'webpack';

const entry = resolve('bundled.mjs');
const out = resolve('../bundles');
const forNode = { bundle: true, platform: 'node' };
const run = (file) => execFileSync(process.execPath, [`${out}/${file}`, 'app.apk'], { encoding: 'utf8' }).trim();

await esbuild.build({ ...forNode, entryPoints: [entry], format: 'esm', outfile: `${out}/esbuild.mjs` });
await esbuild.build({ ...forNode, entryPoints: [entry], format: 'cjs', outfile: `${out}/esbuild.cjs` });
const output = { path: out, filename: 'webpack.cjs' };
const stats = await promisify(webpack)({ mode: 'production', target: 'node', entry, output });
assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString());
await vite.build({
  logLevel: 'warn',
  ssr: { noExternal: true },
  build: { ssr: entry, outDir: out, emptyOutDir: false, rollupOptions: { output: { entryFileNames: 'vite.mjs' } } },
});
for (const file of ['esbuild.mjs', 'esbuild.cjs', 'webpack.cjs', 'vite.mjs']) assert.equal(run(file), 'works', file);
console.log('Node bundles by esbuild, webpack and Vite run.');

for (const name of ['android-identity', 'android-identity/uid']) {
  const stdin = { contents: `import { uidToName } from '${name}'; console.log(uidToName(1410106));`, resolveDir: '.' };
  await esbuild.build({ ...forNode, stdin, format: 'esm', minify: true, outfile: `${out}/one.mjs` });
  const { size } = statSync(`${out}/one.mjs`);
  assert.equal(run('one.mjs'), 'u14_a106');
  assert.ok(size < 8000, `uidToName from ${name} takes ${size} bytes`);
  console.log(`uidToName alone, from ${name}, bundles in ${size} bytes.`);
}
