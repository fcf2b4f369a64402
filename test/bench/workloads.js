// What is run at two sizes, to show that its cost grows in proportion.
import { Device } from 'android-identity';
import * as files from 'android-identity/files';
import { adbShell } from 'android-identity/shell';
import { element as e, toAbx, toText } from '../support/xml.js';
import { certificate, dumpOf, lines, packageName, packagesTree, settingsTree, times } from './inputs.js';

function each(count, device, call) {
  for (let index = 0; index < count; index++) call(index);
  return device;
}

const installAll = (device, count) =>
  each(count, device, (index) => device.install({ packageName: packageName(index) }));
const stocked = (count) => installAll(new Device(), count);

/** 10000 apps with a certificate each, in 4 users, with every SSAID read. */
export function fullDevice() {
  const device = new Device();
  const userIds = [0, ...times(3, () => device.createUser().id)];
  return each(10_000, device, (index) => {
    device.install({ packageName: packageName(index), certificates: [certificate(index)] });
    for (const userId of userIds) {
      device.installExisting(packageName(index), { userId });
      device.androidId(packageName(index), { userId });
    }
  });
}

/** Apps with a certificate each, which all three users have. */
export function deviceWithThreeUsers(count) {
  const device = new Device();
  const userIds = times(2, () => device.createUser().id);
  return each(count, device, (index) => {
    device.install({ packageName: packageName(index), certificates: [certificate(index)] });
    for (const userId of userIds) device.installExisting(packageName(index), { userId });
  });
}

/** Builds the input once for each size. */
function reading(read, make) {
  const inputs = new Map();
  return (size) => {
    if (!inputs.has(size)) inputs.set(size, make(size));
    return () => read(inputs.get(size));
  };
}

/** The same with ten inputs of each size in turn. V8 stores a property name once, so results of one input would share them. */
function readingUnlike(read, make) {
  const copies = times(10, (copy) => reading(read, (size) => make(size, copy)));
  let turn = 0;
  return (size) => copies[turn++ % copies.length](size);
}

function onStocked(call) {
  return (size) => {
    const device = stocked(size);
    return () => each(size, device, (index) => call(device, packageName(index)));
  };
}

const listRow = (index) =>
  `${packageName(index)} ${10000 + index} 0 /data/user/0/${packageName(index)} default 3003 0 1 1 @null`;
const manyAttributes = (size, copy) =>
  e('a', Object.fromEntries(times(size, (index) => [`a${copy}_${index}`, 'value'])));

export const WORKLOADS = [
  ['install', 10_000, (size) => () => stocked(size)],
  // An emptied device holds too little for a ratio of memory to mean anything, so this one keeps the data.
  ['uninstall, keeping data', 10_000, onStocked((device, name) => device.uninstall(name, { keepData: true }))],
  ['uninstall', 10_000, onStocked((device, name) => device.uninstall(name)), { keepsNothing: true }],
  [
    'createUser',
    21_460,
    (size) => () => {
      const device = new Device({ apiLevel: 34, maxUsers: Infinity });
      return each(size, device, () => device.createUser());
    },
  ],
  [
    'install and reboot, one shared user',
    10_000,
    (size) => () => {
      const device = new Device();
      each(size, device, (index) => device.install({ packageName: packageName(index), sharedUserId: 'org.shared' }));
      device.reboot();
      return device;
    },
  ],
  ['androidId', 10_000, onStocked((device, name) => device.androidId(name))],
  ...['pm list packages -U', 'dumpsys package'].map((command) => [
    command,
    3000,
    reading((device) => Buffer.from(adbShell(device, command).stdout), deviceWithThreeUsers),
  ]),
  ['snapshot, there and back', 10_000, reading((device) => Device.fromJSON(JSON.stringify(device)), stocked)],
  ...[
    ['text', toText],
    ['ABX', toAbx],
  ].flatMap(([encoding, encode]) => [
    [`parseXml, ${encoding}`, 2000, reading(files.parseXml, (size) => encode(packagesTree(size)))],
    [
      `parseXml, ${encoding}, many attributes`,
      200_000,
      readingUnlike(files.parseXml, (size, copy) => encode(manyAttributes(size, copy))),
    ],
    [`parsePackagesXml, ${encoding}`, 2000, reading(files.parsePackagesXml, (size) => encode(packagesTree(size)))],
    [`parseSettings, ${encoding}`, 20_000, reading(files.parseSettings, (size) => encode(settingsTree(size)))],
    [
      `setSetting, ${encoding}`,
      20_000,
      reading(
        (input) => files.setSetting(input, { name: 'name_5', value: 'x' }),
        (size) => encode(settingsTree(size)),
      ),
    ],
  ]),
  [
    'parseXml, one huge attribute',
    1_000_000,
    reading(files.parseXml, (size) => Buffer.from(`<a b="${'some text &amp; '.repeat(size)}"/>`)),
  ],
  ['parsePackagesList', 20_000, reading(files.parsePackagesList, (size) => lines(size, listRow))],
  [
    'parsePs',
    20_000,
    reading(files.parsePs, (size) =>
      lines(
        size,
        (index) => `u0_a${index % 900} ${index} 1 100 20 0 0 S ${packageName(index)}`,
        'USER PID PPID VSZ RSS WCHAN ADDR S NAME\n',
      ),
    ),
  ],
  [
    'parseProcStatus',
    200_000,
    reading(
      files.parseProcStatus,
      (size) => `Name:\ta\nPid:\t1\nUid:\t1 1 1 1\nGid:\t1 1 1 1\nGroups:\t${times(size, String).join(' ')}`,
    ),
  ],
  [
    'parseId',
    200_000,
    reading(files.parseId, (size) => `uid=0 gid=0 groups=${times(size, (index) => `${index}(name)`).join()}`),
  ],
  [
    'parsePmListPackages',
    20_000,
    reading(files.parsePmListPackages, (size) =>
      lines(size, (index) => `package:${packageName(index)} uid:${10000 + index}`),
    ),
  ],
  [
    'parsePmListUsers',
    20_000,
    reading(files.parsePmListUsers, (size) =>
      lines(size, (index) => `\tUserInfo{${index}:Name:400} running`, 'Users:\n'),
    ),
  ],
  ['parseDumpsysPackage', 5000, reading(files.parseDumpsysPackage, dumpOf)],
  ['deviceFromAdb', 5000, reading((packages) => files.deviceFromAdb({ packages }), dumpOf)],
  [
    'deviceFromFiles',
    10_000,
    reading(files.deviceFromFiles, (size) => ({
      'packages.xml': toAbx(packagesTree(size, 2)),
      'packages.list': lines(size, listRow),
    })),
  ],
];
