import { expect, it } from 'vitest';
import {
  FormatError,
  auditSsaids,
  deviceFromAdb,
  deviceFromBugreport,
  deviceFromFiles,
  listAndroidIds,
  parseApk,
  parsePackagesXml,
  parseSettings,
  parseXml,
  setSetting,
} from '../../src/files/index.js';
import { AndroidError } from '../../src/index.js';
import { manifestOf } from '../support/apk.js';
import { deviceOn, restored } from '../support/device.js';
import { USER_DUMP, bugreport, packageDump } from '../support/dumps.js';
import { FUZZ_TIMEOUT, SEED, generator, rounds } from '../support/random.js';
import { LINE_READERS, XML_READERS, systemFiles } from '../support/system-files.js';
import { vector } from '../support/vectors.js';
import { toAbx, toText } from '../support/xml.js';
import { unzip, zip } from '../support/zip.js';

function mutate({ below, pick }, bytes) {
  const at = below(bytes.length);
  const from = below(bytes.length);
  const replace = (length, piece) => Buffer.concat([bytes.subarray(0, at), piece, bytes.subarray(at + length)]);
  return pick([
    () => bytes.subarray(0, at),
    () => replace(below(20), Buffer.of()),
    () => replace(1, Buffer.of(bytes[at] ^ (1 << below(8)))),
    () => replace(1, Buffer.of(below(256))),
    () => replace(below(3), Buffer.from(pick(['-', '0', '99999', '"', '&#', '\n', ' ']))),
    () => replace(below(40), bytes.subarray(from, from + below(80))),
  ])();
}

function readAndEdit(bytes) {
  const before = parseSettings(bytes).settings;
  for (const name of ['android_id', 'added']) {
    const value = 'a"\n😀';
    let after;
    try {
      after = parseSettings(setSetting(bytes, { name, value, packageName: 'p' })).settings;
    } catch (cause) {
      throw new Error('a file that reads could not be edited', { cause });
    }
    const others = (rows) => JSON.stringify(rows.filter((row) => row.name !== name));
    if (after.find((row) => row.name === name).value !== value || others(after) !== others(before))
      throw new Error('an edit did not read back');
  }
}

function use({ device }) {
  auditSsaids(device);
  listAndroidIds(device);
  restored(device).reboot();
  device.reboot();
  restored(device);
}

/** A signature or a name that Android refuses counts as a refusal here. */
function installApk(bytes) {
  try {
    deviceOn(35).install(parseApk(bytes));
  } catch (error) {
    throw error instanceof AndroidError ? new FormatError(error.message) : error;
  }
}

// A change to a zip mostly ends at a checksum, so its entries are also changed before they are packed.
const V1_ENTRIES = unzip(vector('apk/v1.apk'));
const withEntry = (name) => (bytes) => installApk(zip({ ...V1_ENTRIES, [name]: bytes }));
const BLOCK = Object.keys(V1_ENTRIES).find((name) => name.endsWith('.RSA'));

/** Changes that keep the length, and so reach past the zip's directory into the signing block. */
const withTail = (apk) => (bytes) =>
  installApk(Buffer.concat([bytes, apk.subarray(bytes.length)]).subarray(0, apk.length));

const REPORT = bugreport(34, { packages: packageDump(34, '', true) });

const cases = [
  ...['v1', 'two-signers', 'rotated-from-33'].map((name) => [
    `parseApk of ${name}`,
    withTail(vector(`apk/${name}.apk`)),
    vector(`apk/${name}.apk`),
  ]),
  ['parseApk of a manifest', withEntry('AndroidManifest.xml'), V1_ENTRIES['AndroidManifest.xml']],
  [
    'parseApk of a UTF-8 manifest',
    withEntry('AndroidManifest.xml'),
    manifestOf({ package: 'a.b', sharedUserId: 'c.d' }, [['uses-sdk', { targetSdkVersion: 28 }]]),
  ],
  ['parseApk of a signature block', withEntry(BLOCK), V1_ENTRIES[BLOCK]],
  [
    'deviceFromAdb with a dump',
    (packages) => use(deviceFromAdb({ packages, users: USER_DUMP })),
    Buffer.from(packageDump(35, '', true)),
  ],
  [
    'deviceFromAdb with users',
    (users) => use(deviceFromAdb({ packages: 'package:a.b uid:10001', users })),
    Buffer.from(USER_DUMP),
  ],
  [
    'deviceFromAdb with a list',
    (packages) => use(deviceFromAdb({ packages })),
    Buffer.from('package:a.b uid:10001,1010001\npackage:c.d uid:1000'),
  ],
  ['deviceFromBugreport of text', (bytes) => use(deviceFromBugreport(bytes)), REPORT],
  [
    'deviceFromBugreport of a zip',
    (bytes) => use(deviceFromBugreport(bytes)),
    zip({ 'bugreport.txt': REPORT }, { wide: true }),
  ],
  ...[...XML_READERS, ...LINE_READERS].map(({ name, read, input }) => [name, read, Buffer.from(input)]),
  ...['types', 'tokens', 'unicode-4byte'].map((name) => [
    `parseXml of ${name}.abx`,
    parseXml,
    vector(`framework/abx/${name}.abx`),
  ]),
  ['parsePackagesXml of ABX', parsePackagesXml, systemFiles(toAbx)['packages.xml']],
  ['setSetting of ABX', readAndEdit, vector('framework/abx/settings_secure.abx')],
  ['setSetting of text', readAndEdit, systemFiles()['users/0/settings_secure.xml']],
  ...[toText, toAbx].flatMap((encode) => {
    const files = systemFiles(encode);
    return Object.keys(files)
      .filter((path) => !path.startsWith('users/10/'))
      .map((path) => [
        `deviceFromFiles with ${path} by ${encode.name}`,
        (bytes) => use(deviceFromFiles({ ...files, [path]: bytes })),
        Buffer.from(files[path]),
      ]);
  }),
];

// These two show that a case reaches its reader. A random change need not lead to either end, so none is asked to.
it.each(cases)('%s reads the clean input, and refuses one that is overwritten', (_, read, clean) => {
  expect(() => read(clean)).not.toThrow();
  expect(() => read(Buffer.alloc(clean.length, 0x01))).toThrow(FormatError);
});

it.each(cases)(
  `%s returns or throws FormatError (FUZZ_SEED=${SEED})`,
  (name, read, clean) => {
    const random = generator(SEED * 1000 + cases.findIndex(([other]) => other === name));
    const crashes = [];
    for (let round = 0; round < (name.startsWith('device') ? rounds(400, 30) : rounds(2000, 60)); round++) {
      let bytes = clean;
      for (let count = 1 + random.below(3); count > 0; count--) bytes = mutate(random, bytes);
      try {
        read(bytes);
      } catch (error) {
        if (!(error instanceof FormatError)) crashes.push({ round, error, input: bytes.toString('base64') });
      }
    }
    expect(crashes.slice(0, 1)).toEqual([]);
  },
  FUZZ_TIMEOUT,
);
