import { X509Certificate } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { deviceFromFiles, parseApk } from '../../src/files/index.js';
import { computeSsaid } from '../../src/index.js';
import { manifestOf } from '../support/apk.js';
import { deviceOn, thrown } from '../support/device.js';
import { KEY, systemFiles } from '../support/system-files.js';
import { tsv, vector } from '../support/vectors.js';
import { littleEndian as le, signingBlockOf, unzip, zip } from '../support/zip.js';

const apk = (name) => vector(`apk/${name}.apk`);
const der = (letter) => new X509Certificate(vector(`apk/${letter}.pem`)).raw;
const hex = (letter) => der(letter).toString('hex');
const permission = (name) => `android.permission.${name}`;
const NO_CERTIFICATES = 'INSTALL_PARSE_FAILED_NO_CERTIFICATES';
const MANIFEST = 'AndroidManifest.xml';

/** What the release sees, in the words of signers.tsv. */
function signersOf(bytes, apiLevel) {
  const letter = (certificate) => ['a', 'b', 'c'].find((each) => hex(each) === certificate);
  try {
    const { certificates, pastCertificates } = parseApk(bytes, { apiLevel });
    return [
      certificates.map(letter),
      pastCertificates.map((past) => `${letter(past.certificate)}:${past.capabilities}`),
    ].map(String);
  } catch (error) {
    if (error.code === NO_CERTIFICATES) return ['', ''];
    throw error;
  }
}

it.each(tsv('apk/signers.tsv'))(
  '%s on API %s, by scheme %s, is signed by %j after %j',
  (file, level, _, signers, past) => {
    expect(signersOf(vector(`apk/${file}`), Number(level))).toEqual([signers, past]);
  },
);

it.each([
  [
    'shared-user',
    22,
    { packageName: 'org.demo.core', sharedUserId: 'org.demo.shared', coreApp: true, targetSdk: 29 },
    'INTERNET BLUETOOTH',
  ],
  ['shared-user', 23, {}, 'INTERNET BLUETOOTH READ_LOGS'],
  ['shared-user', 30, {}, 'INTERNET BLUETOOTH READ_LOGS'],
  ['shared-user', 31, {}, 'INTERNET READ_LOGS'],
  [
    'leaving-shared-user',
    35,
    { packageName: 'org.demo.leaving', sharedUserId: 'org.demo.shared', sharedUserMaxSdkVersion: 32, targetSdk: 34 },
    '',
  ],
  ['no-target', 35, { packageName: 'org.demo.old', targetSdk: 19 }, ''],
  ...['v1', 'v2', 'v3', 'v1v2v3', 'two-signers', 'rotated-from-28', 'rotated-from-33', 'rotated-twice'].map((name) => [
    name,
    35,
    { packageName: 'org.demo.mail', targetSdk: 29 },
    'INTERNET',
  ]),
])('%s on API %i has its manifest', (name, apiLevel, fields, names) => {
  expect(parseApk(apk(name), { apiLevel })).toMatchObject({
    ...fields,
    permissions: names.split(' ').filter(Boolean).map(permission),
  });
});

it('gives the rotated APKs one ANDROID_ID on API 27, 28 and 33 under one key', () => {
  const ids = [27, 28, 33].flatMap((apiLevel) =>
    ['rotated-from-28', 'rotated-from-33', 'rotated-twice'].map((name) => {
      const { device } = deviceFromFiles(
        { 'users/0/settings_ssaid.xml': systemFiles()['users/10/settings_ssaid.xml'] },
        { apiLevel },
      );
      return device.androidId(device.install(parseApk(apk(name), device)).packageName);
    }),
  );
  expect(ids).toEqual(Array(9).fill(computeSsaid(KEY, [der('a')])));
});

it('installs an APK that leaves its shared user by the release', () => {
  const sharedUsers = [32, 33]
    .map(deviceOn)
    .map((device) => device.install(parseApk(apk('leaving-shared-user'), device)).sharedUserId);
  expect(sharedUsers).toEqual(['org.demo.shared', undefined]);
});

describe('a manifest', () => {
  const block = signingBlockOf(apk('v2'));
  const read = (manifest, apiLevel) => parseApk(zip({ [MANIFEST]: manifest }, { block }), { apiLevel });
  const uses = (name, more) => ['uses-permission', { name: permission(name), ...more }];

  it.each([true, false])('with UTF-8 strings: %s, and no attribute names, reads by resource id', (utf8) => {
    const long = `org.démo.${'x'.repeat(200)}`;
    const children = [
      ['uses-sdk', { targetSdkVersion: 28 }],
      uses('A'),
      uses('A'),
      ['application', {}, [uses('NESTED')]],
      ['uses-permission', { name: 'INTERNET' }],
    ];
    expect(read(manifestOf({ package: 'a.b', sharedUserId: long }, children, utf8))).toStrictEqual({
      packageName: 'a.b',
      sharedUserId: long,
      permissions: [permission('A')],
      targetSdk: 28,
      certificates: [hex('a')],
      pastCertificates: [],
    });
  });

  it.each([
    [33, ['LATER', 'ZERO']],
    [34, []],
    [35, ['LATER']],
  ])("on API %i a permission's range leaves %j", (apiLevel, names) => {
    const manifest = manifestOf({ package: 'a.b' }, [
      uses('LATER', { minSdkVersion: 35 }),
      uses('ZERO', { maxSdkVersion: 0 }),
    ]);
    expect(read(manifest, apiLevel).permissions).toEqual(names.map(permission));
  });

  it.each([
    [[], 0],
    [[['uses-sdk', {}]], 1],
    [[['uses-sdk', { targetSdkVersion: 'Baklava' }]], 10000],
  ])('with %j targets %i', (children, targetSdk) => {
    expect(read(manifestOf({ package: 'a.b' }, children)).targetSdk).toBe(targetSdk);
  });

  it.each([
    [manifestOf({ package: 'a.b', split: 'config.arm64_v8a' }), /split APK.*base\.apk/],
    [manifestOf({ package: 'a.b', sharedUserId: { reference: 0x7f010000 } }), /sharedUserId.*resource/],
    [manifestOf({}), /<manifest package/],
    [manifestOf({ package: 'a.b' }).subarray(0, -24), /ends before/],
    ['<?xml version="1.0"?><manifest/>', /plain text/],
  ])('is refused with its cause: case %#', (manifest, cause) => {
    expect(thrown(() => read(manifest))).toMatchObject({ name: 'FormatError', message: expect.stringMatching(cause) });
  });
});

describe('a v1 signature', () => {
  const entries = unzip(apk('v1'));
  const name = Object.keys(entries).find((each) => each.endsWith('.RSA'));
  const value = (tag, ...parts) => {
    const body = Buffer.concat(parts);
    return Buffer.concat([Buffer.of(tag, 0x82, body.length >> 8, body.length & 255), body]);
  };
  const openEnded = (tag, ...parts) => Buffer.concat([Buffer.of(tag, 0x80), ...parts, Buffer.of(0, 0)]);

  /** The same signature, with other certificates in its bag. */
  function withBag(wrap, ...letters) {
    const block = entries[name];
    const bag = block.indexOf(der('a'));
    const fields = [
      block.subarray(23, bag - 4),
      wrap(0xa0, ...letters.map(der)),
      block.subarray(bag + der('a').length),
    ];
    return zip({ ...entries, [name]: wrap(0x30, block.subarray(4, 15), wrap(0xa0, wrap(0x30, ...fields))) });
  }

  it.each([value, openEnded])('is by the certificate that it names, not the first in the bag: %#', (wrap) => {
    expect(signersOf(withBag(wrap, 'b', 'c', 'a'), 35)).toEqual(['a', '']);
    expect(thrown(() => parseApk(withBag(wrap, 'b'))).code).toBe(NO_CERTIFICATES);
  });

  it('does not count without its .SF file', () => {
    expect(signersOf(zip({ [MANIFEST]: entries[MANIFEST], [name]: entries[name] }), 35)).toEqual(['', '']);
  });

  it.each([
    [29, 30, 'a'],
    [30, 29, 'a'],
    [30, 30, ''],
  ])('alone, on API %i for target %i, gives %j', (apiLevel, targetSdkVersion, signer) => {
    const manifest = manifestOf({ package: 'a.b' }, [['uses-sdk', { targetSdkVersion }]]);
    expect(signersOf(zip({ ...entries, [MANIFEST]: manifest }), apiLevel)[0]).toBe(signer);
  });
});

describe('a v3.1 signature', () => {
  const sized = (...parts) => Buffer.concat([le([4, Buffer.concat(parts).length]), ...parts]);
  const signer = (letter, min, max, ...attributes) => {
    const range = le([4, min], [4, max]);
    return sized(sized(sized(), sized(sized(der(letter))), range, sized(...attributes)), range);
  };
  const pair = (id, ...signers) => Buffer.concat([le([8, 4 + sized(...signers).length], [4, id]), sized(...signers)]);
  function signed(...signers) {
    const pairs = Buffer.concat([pair(0x1b93ad61, ...signers), pair(0xf05368c0, signer('a', 28, 99))]);
    const size = le([8, pairs.length + 24]);
    return zip(unzip(apk('unsigned')), { block: Buffer.concat([size, pairs, size, Buffer.from('APK Sig Block 42')]) });
  }

  it('has a signer for each range of releases, and leaves the others to v3', () => {
    const bytes = signed(signer('b', 34, 34), signer('c', 35, 99));
    expect([33, 34, 35].map((apiLevel) => signersOf(bytes, apiLevel)[0])).toEqual(['a', 'b', 'c']);
  });

  it("for a preview is passed over on the release that has the preview's level", () => {
    const bytes = signed(signer('b', 33, 99, sized(le([4, 0xc2a6b3ba]))));
    expect([33, 34].map((apiLevel) => signersOf(bytes, apiLevel)[0])).toEqual(['a', 'b']);
  });

  it('is refused with two signers for one release, or a lineage that ends elsewhere', () => {
    const lineage = sized(le([4, 0x3ba06f8c], [4, 1]), sized(sized(sized(der('a'))), le([4, 23])));
    expect(() => parseApk(signed(signer('b', 33, 99), signer('c', 33, 99)))).toThrow('several signers');
    expect(() => parseApk(signed(signer('b', 33, 99, lineage)))).toThrow('does not end with the signer');
  });
});

describe('the zip', () => {
  const entries = unzip(apk('v1'));

  it.each([
    { wide: true },
    { stored: true },
    { comment: 'PK\x05\x06 a comment that is long enough' },
    { claim: { method: 21 } },
  ])('reads with %j', (options) => {
    expect(parseApk(new Uint8Array(zip(entries, options)))).toEqual(parseApk(apk('v1')));
  });

  it.each([
    ['a bundle', zip({ 'BundleConfig.pb': '', 'base/manifest/AndroidManifest.xml': '' }), /\.aab.*base\.apk/],
    ['a set', zip({ 'toc.pb': '', 'splits/base-master.apk': apk('v2') }), /\.apks.*unzip/],
    ['an xapk', zip({ 'manifest.json': '{}', 'org.demo.apk': apk('v2') }), /\.xapk.*unzip/],
    ['another zip', zip({ a: '' }), /no AndroidManifest/],
    ['no zip', vector('apk/a.pem'), /not a zip/],
    ['cut', apk('v2').subarray(0, -5), /cut short/],
    ['encrypted', zip(entries, { claim: { flags: 1 } }), /encrypted/],
    ['altered', zip(entries, { claim: { crc: 1 } }), /checksum/],
    ['larger than it claims', zip(entries, { claim: { size: 10 } }), /size/],
    ['past the limit', zip(entries, { claim: { size: 2 ** 30 } }), /limit of 16 MiB/],
    ['in another method', zip(entries, { stored: true, claim: { method: 12 } }), /method 12/],
    ['ambiguous', zip([...Object.entries(entries), [MANIFEST, 'x']]), /twice/],
    ['copied as text', Buffer.concat([Buffer.from('\r\n'), apk('v2')]), /copied as text/],
  ])('that is %s is refused with its cause', (_, bytes, cause) => {
    expect(thrown(() => parseApk(bytes))).toMatchObject({ name: 'FormatError', message: expect.stringMatching(cause) });
  });

  it('must be bytes of at most 2 GiB', () => {
    expect(() => parseApk('app.apk')).toThrow(TypeError);
    expect(() => parseApk(new Uint8Array(2 ** 31 + 1))).toThrow('limit of 2 GiB');
  });
});

it('refuses an APK whose certificate has a false length', () => {
  const bytes = Buffer.from(apk('v2'));
  bytes[bytes.indexOf(der('a')) + 3] += 1;
  expect(thrown(() => parseApk(bytes))).toMatchObject({
    name: 'FormatError',
    reason: expect.stringContaining('damaged'),
  });
});
