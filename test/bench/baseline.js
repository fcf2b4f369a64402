// This build beside an earlier one, taking turns in one process. ANDROID_IDENTITY_BASELINE names a built checkout.
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { noSamples, sample } from '../support/samples.js';
import { packageName, times } from './inputs.js';
import { compare, duration } from './measure.js';

const HIGHEST_RATIO = 1.1;
const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const REPORTS = process.env.ANDROID_IDENTITY_REPORTS;

function buildIn(folder) {
  const load = createRequire(resolve(folder, 'package.json'));
  return { ...load('./dist/cjs/index.js'), ...load('./dist/cjs/files/index.js') };
}

const vector = (path) => readFileSync(join(ROOT, 'test/vectors', path));

/** About as many apps as a phone has, a tenth of them in shared users. */
const APPS = times(300, (index) => ({
  packageName: packageName(index),
  sharedUserId: index % 10 === 0 ? `org.shared${index % 30}` : undefined,
}));

function stocked({ Device }) {
  const device = new Device({ seed: 'baseline' });
  for (const app of APPS) device.install(app);
  return device;
}

function withWorkProfile(build) {
  const device = stocked(build);
  const { id: userId } = device.createUser({ type: 'managed' });
  for (const app of APPS) device.installExisting(app.packageName, { userId });
  return device;
}

const onDevice = (method) => (build) => {
  const device = withWorkProfile(build);
  return () => device[method]();
};

const MODEL_JOBS = [
  ['new Device()', (build) => () => new build.Device()],
  ['install, 300 apps', (build) => () => stocked(build)],
  ['reboot, 300 apps in 2 users', onDevice('reboot')],
  ['toJSON, 300 apps in 2 users', onDevice('toJSON')],
];

const reading = (reader, name, input) => [`${reader}, ${name}`, (build) => () => build[reader](input)];

function readerJobs() {
  const jobs = [
    reading('parsePackagesXml', 'API 35', vector('written/35/system/packages.xml')),
    reading('parseSettings', 'API 35', vector('written/settings-35/system/users/0/settings_ssaid.xml')),
    reading('parseDumpsysPackage', 'API 35', vector('written/35/dumpsys-package.txt')),
    reading('parsePmListPackages', 'API 35', vector('written/35/pm-list-packages-U-user-0.txt')),
    reading('parsePmListUsers', 'API 35', vector('written/users-35/dumpsys-user.txt')),
    reading('parseApk', 'a rotated key', vector('apk/rotated-twice.apk')),
  ];
  if (noSamples) return jobs;

  const pulled = ['packages.xml', 'packages.list', 'users/userlist.xml', 'users/0.xml'];
  const files = Object.fromEntries(pulled.map((path) => [path, sample(`redroid-8.1/${path}`)]));
  return [
    ...jobs,
    reading('parsePackagesXml', 'Android 8.1', files['packages.xml']),
    reading('parsePackagesList', 'Android 8.1', files['packages.list']),
    reading('deviceFromFiles', 'Android 8.1', files),
    reading('parsePs', 'Android 14', sample('andlogview/ps-A-T-Z-android14.txt')),
    reading('parseProcStatus', 'a real process', sample('appmanager/proc-1101-status.txt')),
    reading('deviceFromBugreport', 'Android 10', sample('sailfish-10/bugreport-cut.txt')),
    reading('deviceFromBugreport', 'Android 14', sample('atv-14/bugreport-cut.txt')),
  ];
}

function reportJobs() {
  const names = REPORTS === undefined ? [] : readdirSync(REPORTS).filter((name) => name.endsWith('.zip'));
  return names.map((name) => reading('deviceFromBugreport', basename(name), readFileSync(join(REPORTS, name))));
}

export function baseline() {
  const folder = process.env.ANDROID_IDENTITY_BASELINE;
  console.log(`\nThis build / an earlier one (target ${HIGHEST_RATIO})`);
  if (folder === undefined) {
    console.log('No earlier build: ANDROID_IDENTITY_BASELINE names a checkout in which dist/ is built.');
    return;
  }

  const [current, earlier] = [ROOT, folder].map(buildIn);
  for (const [name, prepare] of [...MODEL_JOBS, ...readerJobs(), ...reportJobs()]) {
    const { ours, theirs, ratio } = compare(prepare(current), prepare(earlier), 100);
    const both = `${duration(ours).padStart(9)} / ${duration(theirs).padEnd(9)}`;
    console.log(
      `${name.slice(0, 58).padEnd(58)} ${both} = ${ratio.toFixed(2)}${ratio > HIGHEST_RATIO ? ' MISSED' : ''}`,
    );
  }
}
