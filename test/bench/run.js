// `npm run bench [-- peers | limits | growth]`. It prints ratios, and never fails on them.
import { execSync } from 'node:child_process';
import { X509Certificate, createHmac } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inflateRawSync } from 'node:zlib';
import { Device, computeSsaid, uidToName } from 'android-identity';
import { deviceFromBugreport, parseApk, parsePackagesXml, parseXml } from 'android-identity/files';
import { noSamples, sample } from '../support/samples.js';
import { toAbx, toText } from '../support/xml.js';
import { zip } from '../support/zip.js';
import { hostileRuns, importTime, peakOfLoading } from './in-processes.js';
import { apkWithEntries, bugreportOf, certificate, packagesTree, times, withTypes } from './inputs.js';
import { compare, compareWithAsync, growth, retainedBy, sink } from './measure.js';
import { WORKLOADS, fullDevice } from './workloads.js';

const TXML = 'txml@6.0.3';
const APK_READER = '@devicefarmer/adbkit-apkreader@3.2.4';

async function loadPeers(folder) {
  writeFileSync(join(folder, 'package.json'), '{}');
  writeFileSync(
    join(folder, 'peers.mjs'),
    "export * as txml from 'txml'; export { default as ApkReader } from '@devicefarmer/adbkit-apkreader';",
  );
  execSync(`npm install --ignore-scripts ${TXML} ${APK_READER}`, {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return import(pathToFileURL(join(folder, 'peers.mjs')));
}

const duration = (ms) => (ms < 0.1 ? `${(ms * 1000).toPrecision(3)} µs` : `${ms.toPrecision(3)} ms`);
const verdict = (value, target) => `${value.toFixed(2)} (target ${target}: ${value <= target ? 'met' : 'MISSED'})`;

function print(name, target, result) {
  console.log(
    `${name.padEnd(58)} ${duration(result.ours).padStart(9)} / ${duration(result.theirs).padEnd(9)} = ${verdict(result.ratio, target)}`,
  );
}

const report = (name, target, ours, theirs, batchMs) => print(name, target, compare(ours, theirs, batchMs));

async function reportApk(ApkReader) {
  const [small, large] = [2000, 200_000].map(apkWithEntries);
  const theirs = async () => (await ApkReader.open(small)).readManifest();
  if ((await theirs()).package !== parseApk(small).packageName) throw new Error('the two readers differ');
  print('parseApk / adbkit-apkreader, 500 entries', 0.5, await compareWithAsync(() => parseApk(small), theirs));
  report(
    'parseApk, 100 MB / 1 MB',
    1.2,
    () => parseApk(large),
    () => parseApk(small),
  );
}

function reportBugreport(folder) {
  const zipped = zip({ 'bugreport.txt': bugreportOf(20) });
  const packed = zipped.subarray(30 + 'bugreport.txt'.length);
  report(
    'deviceFromBugreport / inflateRawSync, 20 MB',
    3,
    () => deviceFromBugreport(zipped),
    () => inflateRawSync(packed),
    // With one call a batch, either side can end up paying for the fresh memory of both.
    500,
  );
  const text = bugreportOf(200);
  const peak = peakOfLoading(zip({ 'bugreport.txt': text }), folder);
  console.log(`${'Peak memory / text, a zipped bug report of 200 MB'.padEnd(82)} ${verdict(peak / text.length, 1.5)}`);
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

async function peers(folder) {
  const { txml, ApkReader } = await loadPeers(folder);
  if (!noSamples) reportXml(txml, 'redroid', sample('redroid-8.1/packages.xml'));
  reportXml(txml, 'generated', toText(packagesTree(430)));

  const signer = new X509Certificate(readFileSync(new URL('../vectors/apk/a.pem', import.meta.url))).raw;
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
  await reportApk(ApkReader);
  reportBugreport(folder);
  for (const entry of ['android-identity', 'android-identity/uid', 'android-identity/files']) {
    console.log(`${`import '${entry}'`.padEnd(58)} ${duration(importTime(entry)).padStart(9)}`);
  }
}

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
const folder = mkdtempSync(join(tmpdir(), 'android-identity-bench-'));
try {
  if (wanted('peers')) await peers(folder);
} finally {
  rmSync(folder, { recursive: true });
}
if (wanted('limits')) limits();
if (wanted('growth')) growths();
