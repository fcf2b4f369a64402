// The labels in levels.tsv are those that Android's own libselinux gave. The others were read in seapp_contexts.
import { expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { Device, describeSelinuxLevel, selinuxLevel } from '../../src/index.js';
import { APP, OTHER, deviceOn, levelOf } from '../support/device.js';
import { LEVELS, NEWEST, levelsFrom, tsv } from '../support/vectors.js';

const table = tsv('selinux/levels.tsv');
const NEWEST_RECORDED = Math.max(...table.map(([, last]) => Number(last)));

const rows = table.map(([first, last, uid, seinfo, packageName, process, data]) => ({
  // What holds on the newest level that was recorded is expected of later ones too.
  levels: LEVELS.filter((level) => level >= Number(first) && Math.min(level, NEWEST_RECORDED) <= Number(last)),
  span: `${first} to ${last}`,
  uid: Number(uid),
  userId: Math.floor(Number(uid) / 100000),
  appId: Number(uid) % 100000,
  seinfo,
  packageName,
  process,
  data,
}));

const levelIn = (label) => label.slice(label.indexOf('s0'));

function levelOfFiles({ packageName, userId, appId, seinfo }, apiLevel) {
  const line = `${packageName} ${appId} 0 /data/user/0/${packageName} ${seinfo}:complete none\n`;
  const { device } = deviceFromFiles({ 'packages.list': line }, { apiLevel });
  if (userId !== 0) {
    device.createUser({ id: userId });
    device.installExisting(packageName, { userId });
  }
  return device.dataOwnership(packageName, { userId }).selinuxLevel;
}

const [ALL, USER] = ['s0:c0,c256,c512,c768', 's0:c512,c768'];
const PRIVILEGED = { system: true, privileged: true };
const PLATFORM = { certificates: ['f0'] };

function levelAfter(apiLevel, ...specs) {
  const device = deviceOn(apiLevel, { platformCertificates: ['f0'] });
  const [{ packageName }] = specs.map((spec) => device.install({ packageName: APP, ...spec }));
  return levelOf(device, packageName);
}

it.each(rows.filter(({ data }) => data !== '-'))(
  'labels the files of $packageName, with uid $uid and $seinfo, on API $span',
  (row) => {
    expect(row.levels.map((apiLevel) => [apiLevel, levelOfFiles(row, apiLevel)])).toEqual(
      row.levels.map((apiLevel) => [apiLevel, levelIn(row.data)]),
    );
  },
);

// selinuxLevel knows no package, and no signer but the platform's.
const ofAnyPackage = rows.filter(
  ({ packageName, seinfo }) => packageName === 'org.example.app' && !seinfo.startsWith('media'),
);

it.each(ofAnyPackage.filter(({ process }) => process !== '-'))(
  'labels a process with uid $uid and $seinfo on API $span',
  ({ levels, uid, seinfo, process }) => {
    const privileged = seinfo.startsWith('platform') || seinfo.includes(':privapp');
    const targetSdk = Number(seinfo.split('=')[1]);
    expect(levels.map((apiLevel) => selinuxLevel(uid, { apiLevel, privileged, targetSdk }))).toEqual(
      levels.map(() => levelIn(process)),
    );
  },
);

const hasBothPairs = (label) => label.split(',').length === 4;
const telling = rows.flatMap((row) => [row.process, row.data].filter(hasBothPairs).map((label) => ({ ...row, label })));

it.each(telling)('reads uid $uid back from $label on API $span', ({ levels, label, uid, userId, appId }) => {
  expect(levels.map((apiLevel) => describeSelinuxLevel(label, { apiLevel }))).toEqual(
    levels.map(() => ({ uid, userId, appId })),
  );
});

it.each([
  ['com.google.android.adservices.api', 10106, 'default:targetSdkVersion=27', 's0:c512,c768'],
  ['com.android.providers.media.module', 10106, 'media:targetSdkVersion=27', 's0:c512,c768'],
  ['com.android.DeviceAsWebcam', 1000, 'default:privapp:targetSdkVersion=27', 's0'],
  ['com.android.rkpdapp', 1000, 'default:privapp:targetSdkVersion=27', 's0'],
])(
  'does not set %s apart with uid %i and %s, which fail a condition of its entry',
  (packageName, appId, seinfo, level) => {
    expect(levelOfFiles({ packageName, userId: 0, appId, seinfo }, NEWEST)).toBe(level);
  },
);

it.each([
  ['com.android.providers.media.module', 35, { privileged: true }, 's0:c0,c256,c512,c768'],
  ['com.android.networkstack', 30, { sharedUserId: 'android.uid.networkstack' }, 's0:c49,c260,c512,c768'],
])('takes %s to have a key of its own where no source names its signer', (packageName, apiLevel, spec, level) => {
  const device = new Device({ apiLevel });
  device.install({ packageName, system: true, ...spec });
  expect(device.dataOwnership(packageName).selinuxLevel).toBe(level);
});

it.each([
  ['a system app', { system: true }, ALL],
  ['a privileged app', PRIVILEGED, USER],
  ["an app with the platform's key", PLATFORM, USER],
  [
    "an app that has rotated away from the platform's key",
    { certificates: ['bb'], pastCertificates: [{ certificate: 'f0' }] },
    USER,
  ],
  ["an app with the platform's key and another", { certificates: ['f0', 'bb'] }, ALL],
])('%s has its level', (_, spec, level) => {
  expect(levelAfter(35, spec)).toBe(level);
});

it.each([
  ['com.android.traceur', PLATFORM, [28, 29, 30, ...levelsFrom(33)]],
  ['com.android.traceur', PRIVILEGED, [31, 32]],
  ['com.android.permissioncontroller', { ...PLATFORM, ...PRIVILEGED }, levelsFrom(30)],
  ['com.android.permissioncontroller', PRIVILEGED, []],
  ['com.google.android.permissioncontroller', PRIVILEGED, levelsFrom(30)],
  ['com.google.android.permissioncontroller', { ...PLATFORM, ...PRIVILEGED }, []],
  ['com.android.providers.media.module', PRIVILEGED, levelsFrom(30)],
  ['com.google.android.providers.media.module', PRIVILEGED, levelsFrom(30)],
  ['com.android.vzwomatrigger', PRIVILEGED, levelsFrom(30)],
  ['com.android.remoteprovisioner', PRIVILEGED, [31, 32, 33]],
  ['com.google.android.rkpdapp', PRIVILEGED, levelsFrom(35)],
  ['com.android.virtualization.vmlauncher', PRIVILEGED, [35]],
  ['com.android.virtualization.terminal', PRIVILEGED, levelsFrom(36)],
  ['com.google.android.gms', PRIVILEGED, []],
])('the policy gives %s as %j a level of its own on API %j', (packageName, spec, levels) => {
  const all = levelsFrom(27);
  expect(all.map((level) => levelAfter(level, { packageName, ...spec }))).toEqual(
    all.map((level) => (levels.includes(level) ? ALL : USER)),
  );
});

it("sets the webcam service apart within the system's uid", () => {
  const spec = {
    packageName: 'com.android.DeviceAsWebcam',
    sharedUserId: 'android.uid.system',
    ...PLATFORM,
    system: true,
  };
  expect([33, 34].map((level) => levelAfter(level, spec))).toEqual(['s0', 's0:c232,c259,c512,c768']);
});

it.each([
  [{ targetSdk: 28 }, ALL],
  [{ targetSdk: 27 }, ALL],
  [PRIVILEGED, USER],
])('a member of a shared user has its level when another joins with %j', (other, level) => {
  const sharedUserId = 'org.demo.shared';
  expect(levelAfter(35, { sharedUserId, targetSdk: 35 }, { packageName: OTHER, sharedUserId, ...other })).toBe(level);
});

it.each([
  ['android.uid.se', 28, 's0'],
  ['android.uid.se', 35, 's0'],
  ['android.uid.networkstack', 30, 's0:c49,c260,c512,c768'],
  ['android.uid.networkstack', 31, 's0'],
])('the files of %s on API %i have the level %s', (sharedUserId, apiLevel, level) => {
  expect(levelAfter(apiLevel, { sharedUserId, system: true })).toBe(level);
});
