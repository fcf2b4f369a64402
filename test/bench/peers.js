// Each main job beside a peer, or beside the least work that it could take. Real input is used wherever there is any.
import { execSync } from 'node:child_process';
import { X509Certificate, createHmac } from 'node:crypto';
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inflateRawSync } from 'node:zlib';
import { Device, computeSsaid, uidToName } from 'android-identity';
import {
  deviceFromBugreport,
  loadDevice,
  parseApk,
  parseDumpsysPackage,
  parsePackagesXml,
  parsePmListPackages,
  parsePs,
  parseXml,
} from 'android-identity/files';
import { adbShell } from 'android-identity/shell';
import { Zip } from '../../dist/files/formats/zip.js';
import { noSamples, sample } from '../support/samples.js';
import { toAbx, toText } from '../support/xml.js';
import { zip } from '../support/zip.js';
import { importTime, peakOfLoading } from './in-processes.js';
import { apkWithEntries, bugreportOf, certificate, packagesTree, times, withTypes } from './inputs.js';
import { compare, compareWithAsync, duration, median, retainedBy, sink } from './measure.js';
import { deviceWithThreeUsers, fullDevice } from './workloads.js';

const TXML = 'txml@6.0.3';
const APK_READER = '@devicefarmer/adbkit-apkreader@3.2.4';
const WITH_APKS = 'io.appium.settings@8.0.10 android-apidemos@5.0.0 appium-uiautomator2-server@10.6.6';
/** A folder of zips from `adb bugreport`. */
const REPORTS = process.env.ANDROID_IDENTITY_REPORTS;

async function installPeers(folder) {
  writeFileSync(join(folder, 'package.json'), '{}');
  writeFileSync(
    join(folder, 'peers.mjs'),
    "export * as txml from 'txml'; export { default as ApkReader } from '@devicefarmer/adbkit-apkreader';",
  );
  execSync(`npm install --ignore-scripts ${TXML} ${APK_READER} ${WITH_APKS}`, {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return import(pathToFileURL(join(folder, 'peers.mjs')));
}

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(ending))
    .map((path) => [basename(path), readFileSync(join(folder, path))]);

const verdict = (value, target) =>
  value.toFixed(2) + (target === undefined ? '' : ` (target ${target}: ${value <= target ? 'met' : 'MISSED'})`);
const printValue = (name, target, value) => console.log(`${name.padEnd(82)} ${verdict(value, target)}`);

function print(name, target, { ours, theirs, ratio }) {
  const both = `${duration(ours).padStart(9)} / ${duration(theirs).padEnd(9)}`;
  console.log(`${name.slice(0, 58).padEnd(58)} ${both} = ${verdict(ratio, target)}`);
  return ratio;
}

const report = (name, target, ours, theirs, batchMs) => print(name, target, compare(ours, theirs, batchMs));

async function reportApks(ApkReader, folder) {
  console.log(`\nparseApk / ${APK_READER}`);
  const generated = ['10000 entries, manifest first', apkWithEntries(10_000, 100)];
  const ratios = [];
  for (const [name, apk] of [...filesIn(folder, '.apk'), generated]) {
    const theirs = async () => (await ApkReader.open(apk)).readManifest();
    if ((await theirs()).package !== parseApk(apk).packageName) throw new Error(`the two readers differ on ${name}`);
    ratios.push(
      print(`${(apk.length / 1e6).toFixed(1)} MB, ${name}`, 0.7, await compareWithAsync(() => parseApk(apk), theirs)),
    );
  }
  printValue('Their median', 0.2, median(ratios));
  const [small, large] = [2000, 200_000].map((size) => apkWithEntries(500, size));
  report(
    'parseApk, 100 MB / 1 MB',
    1.2,
    () => parseApk(large),
    () => parseApk(small),
  );
}

/** The largest entry of a zip, as it lies there. */
function packedText(bytes) {
  const [{ offset, packedSize }] = new Zip(bytes).entries.toSorted((a, b) => b.size - a.size);
  const start = offset + 30 + bytes.readUInt16LE(offset + 26) + bytes.readUInt16LE(offset + 28);
  return bytes.subarray(start, start + packedSize);
}

/** Repeats the logs of a report, so that it deflates as before. */
function grownTo(size, text) {
  const end = text.indexOf('\n------ SYSTEM PROPERTIES');
  return Buffer.concat([Buffer.alloc(size - text.length, text.subarray(0, end)), text]);
}

async function reportBugreports(folder) {
  console.log('\ndeviceFromBugreport / inflateRawSync');
  if (REPORTS === undefined) console.log('No real reports: ANDROID_IDENTITY_REPORTS names a folder of their zips.');
  const zips = REPORTS ? filesIn(REPORTS, '.zip') : [['generated', zip({ 'bugreport.txt': bugreportOf(20) })]];
  // These have little but the sections that are read, which is the worst case for the ratio.
  const cutReports = (noSamples ? [] : ['sailfish-10', 'atv-14']).map((name) => [
    `${name} without its logs`,
    zip({ 'bugreport.txt': sample(`${name}/bugreport-cut.txt`) }),
  ]);
  const texts = [];
  const ratios = [...cutReports, ...zips].map(([name, bytes]) => {
    const packed = packedText(bytes);
    texts.push(inflateRawSync(packed));
    const label = `${(texts.at(-1).length / 1e6).toFixed(1)} MB, ${name}`;
    // With one call a batch, either side can end up paying for the fresh memory of both.
    return report(
      label,
      undefined,
      () => deviceFromBugreport(bytes),
      () => inflateRawSync(packed),
      250,
    );
  });
  printValue('The median of the whole reports', undefined, median(ratios.slice(cutReports.length)));
  const [largest] = texts.toSorted((a, b) => b.length - a.length);
  const text = grownTo(200e6, largest);
  const peak = peakOfLoading(zip({ 'bugreport.txt': text }), folder);
  printValue('Peak memory / text, the largest grown to 200 MB', 1.5, peak / text.length);
  await reportSearch(folder, largest);
}

/** A report in a folder with 1 GB of APKs, against the report in a folder of its own. */
async function reportSearch(folder, text) {
  console.log('\nloadDevice of a report beside 1 GB of APKs / of the report alone');
  const [alone, crowded] = ['alone', 'crowded'].map((name) => join(folder, name));
  for (const each of [alone, crowded]) mkdirSync(each);
  const apk = apkWithEntries(500, 10_000);
  for (let index = 0; index < 200; index++) writeFileSync(join(crowded, `app${index}.apk`), apk);

  async function timeOf(path) {
    const start = performance.now();
    sink.value = await loadDevice(path);
    return performance.now() - start;
  }
  for (const name of ['bugreport.txt', 'no-usual-name']) {
    for (const each of [alone, crowded]) writeFileSync(join(each, name), text);
    const ratios = [];
    while (ratios.length < 21) ratios.push((await timeOf(crowded)) / (await timeOf(alone)));
    printValue(`${(text.length / 1e6).toFixed(1)} MB, ${name}`, 2, median(ratios));
    for (const each of [alone, crowded]) rmSync(join(each, name));
  }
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

function reportNames(name, uids) {
  const template = (uid) => `u${Math.floor(uid / 100000)}_a${(uid % 100000) - 10000}`;
  const onEach = (nameOf) => () => {
    for (const uid of uids) sink.value = nameOf(uid);
  };
  report(`uidToName / template string, ${uids.length} ${name}`, 2, onEach(uidToName), onEach(template));
}

/** Each command beside the reader of its output. */
function reportShell() {
  const device = deviceWithThreeUsers(300);
  const readers = { 'pm list packages -U': parsePmListPackages, 'dumpsys package': parseDumpsysPackage };
  for (const [command, parse] of Object.entries(readers)) {
    const { stdout } = adbShell(device, command);
    // V8 joins the pieces of a string when it is first read, so the time includes a search of the output.
    const answer = () => adbShell(device, command).stdout.indexOf('\0');
    report(`${command} / ${parse.name}`, 1, answer, () => parse(stdout));
  }
}

export async function peers(folder) {
  const { txml, ApkReader } = await installPeers(folder);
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

  reportNames(
    "apps' uids",
    times(1000, (index) => (index % 4) * 1_000_000 + 10_000 + index * 7),
  );
  if (!noSamples)
    reportNames(
      'uids of a real ps',
      parsePs(sample('andlogview/ps-A-T-Z-android14.txt')).flatMap(({ uid }) => uid ?? []),
    );
  reportShell();
  printValue('A full device, MB', 100, retainedBy(fullDevice, 1) / 1e6);
  for (const entry of [
    'android-identity',
    'android-identity/uid',
    'android-identity/files',
    'android-identity/shell',
  ]) {
    console.log(`${`import '${entry}'`.padEnd(58)} ${duration(importTime(entry)).padStart(9)}`);
  }
  await reportApks(ApkReader, folder);
  await reportBugreports(folder);
}
