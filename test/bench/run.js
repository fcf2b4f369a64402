// `npm run bench [-- peers | growth]`. It prints ratios, and never fails on them.
import { execSync } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Device, computeSsaid, uidToName } from 'android-identity';
import { parsePackagesXml, parseXml } from 'android-identity/files';
import { noSamples, sample } from '../support/samples.js';
import { toAbx, toText } from '../support/xml.js';
import { certificate, packagesTree, times, withTypes } from './inputs.js';
import { compare, growth, retainedBy, sink } from './measure.js';
import { WORKLOADS, fullDevice } from './workloads.js';

const TXML = 'txml@6.0.3';

async function loadTxml() {
  const folder = mkdtempSync(join(tmpdir(), 'android-identity-bench-'));
  try {
    writeFileSync(join(folder, 'package.json'), '{}');
    writeFileSync(join(folder, 'peer.mjs'), "export { parse } from 'txml';");
    execSync(`npm install --ignore-scripts ${TXML}`, { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
    return await import(pathToFileURL(join(folder, 'peer.mjs')));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const duration = (ms) => (ms < 0.1 ? `${(ms * 1000).toPrecision(3)} µs` : `${ms.toPrecision(3)} ms`);
const verdict = (value, target) => `${value.toFixed(2)} (target ${target}: ${value <= target ? 'met' : 'MISSED'})`;

function report(name, target, ours, theirs) {
  const result = compare(ours, theirs);
  console.log(
    `${name.padEnd(58)} ${duration(result.ours).padStart(9)} / ${duration(result.theirs).padEnd(9)} = ${verdict(result.ratio, target)}`,
  );
}

function reportXml(txml, name, text) {
  const abx = toAbx(withTypes(parseXml(text)[0]));
  if (JSON.stringify(parsePackagesXml(abx)) !== JSON.stringify(parsePackagesXml(text)))
    throw new Error('the two encodings differ');
  const label = `${name}, ${(text.length / 1e6).toFixed(2)} MB`;
  report(
    `parsePackagesXml / ${TXML}: ${label}`,
    0.67,
    () => parsePackagesXml(text),
    () => txml.parse(text.toString()),
  );
  report(
    `as ABX / as text: ${label}`,
    0.67,
    () => parsePackagesXml(abx),
    () => parsePackagesXml(text),
  );
}

async function peers() {
  const txml = await loadTxml();
  if (!noSamples) reportXml(txml, 'redroid', sample('redroid-8.1/packages.xml'));
  reportXml(txml, 'generated', toText(packagesTree(430)));

  const signer = certificate(0);
  const key = certificate(1).subarray(0, 32);
  const bareHmac = () => createHmac('sha256', key).update(signer).digest('hex');
  report('computeSsaid / bare HMAC', 1.2, () => computeSsaid(key, [signer]), bareHmac);
  report(
    'new Device and one install / bare HMAC',
    10,
    () => new Device().install({ packageName: 'org.demo' }),
    bareHmac,
  );

  const uids = times(1000, (index) => (index % 4) * 1_000_000 + 10_000 + index * 7);
  const template = (uid) => `u${Math.floor(uid / 100000)}_a${(uid % 100000) - 10000}`;
  report(
    'uidToName / template string, 1000 uids',
    2,
    () => {
      for (const uid of uids) sink.value = uidToName(uid);
    },
    () => {
      for (const uid of uids) sink.value = template(uid);
    },
  );
  console.log(`${'A full device, MB'.padEnd(82)} ${verdict(retainedBy(fullDevice, 1) / 1e6, 100)}`);
}

function growths() {
  const print = (name, ...cells) => console.log(name.padEnd(44) + cells.map((cell) => cell.padStart(14)).join(''));
  const mark = (ratio) => `${ratio > 13 ? 'MISSED ' : ''}${ratio.toFixed(1)}`;
  print('\nFull size / a tenth of it (target 13)', 'full size', 'time', 'time, alone', 'memory');
  for (const [name, size, prepare, { keepsNothing } = {}] of WORKLOADS) {
    const { ms, time, alone, memory } = growth(prepare, size);
    print(`${name} (${size})`, duration(ms), mark(time), mark(alone), keepsNothing ? '-' : mark(memory));
  }
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}\n`);
const [part] = process.argv.slice(2);
if (part !== 'growth') await peers();
if (part !== 'peers') growths();
