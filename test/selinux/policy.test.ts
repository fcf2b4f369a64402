// The labels are those that Android's own libselinux gave.
import { expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { Device, describeSelinuxLevel, selinuxLevel } from '../../src/index.js';
import { LEVELS, tsv } from '../support/vectors.js';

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
    expect(levelOfFiles({ packageName, userId: 0, appId, seinfo }, LEVELS.at(-1))).toBe(level);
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
