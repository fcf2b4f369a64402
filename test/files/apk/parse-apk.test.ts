import { X509Certificate } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { deviceFromFiles, parseApk } from '../../../src/files/index.js';
import { computeSsaid } from '../../../src/index.js';
import { manifestOf } from '../../support/apk.js';
import { deviceOn, thrown } from '../../support/device.js';
import { swept, upTo } from '../../support/random.js';
import { KEY, systemFiles } from '../../support/system-files.js';
import { NEWEST, tsv, vector } from '../../support/vectors.js';
import { littleEndian as le, signingBlockOf, unzip, zip } from '../../support/zip.js';

const apk = (name) => vector(`apk/${name}.apk`);

/** Certificates q and r are a with the key algorithm of ML-DSA-65 and ML-DSA-87, whose names are as long as RSA's. */
function der(letter) {
  const algorithm = { q: '608648016503040312', r: '608648016503040313' }[letter];
  if (algorithm) return Buffer.from(der('a').toString('hex').replace('2a864886f70d010101', algorithm), 'hex');
  return new X509Certificate(vector(`apk/${letter}.pem`)).raw;
}

const hex = (letter) => der(letter).toString('hex');
const permission = (name) => `android.permission.${name}`;
const NO_CERTIFICATES = 'INSTALL_PARSE_FAILED_NO_CERTIFICATES';
const MANIFEST = 'AndroidManifest.xml';

/** What the release sees, in the words of signers.tsv. */
function signersOf(bytes, apiLevel) {
  const letter = (certificate) => [...'abcdemqr'].find((each) => hex(each) === certificate);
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

it.each([...tsv('apk/signers.tsv'), ...tsv('apk/signers-hybrid.tsv')])(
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

it.each([
  ['hybrid', 'd'],
  ['hybrid-no-lineage', 'e'],
])('gives %s.apk the ANDROID_ID of %s, before Android reads its post-quantum signer and after', (name, letter) => {
  const ids = [36, NEWEST].map((apiLevel) => computeSsaid(KEY, parseApk(apk(name), { apiLevel })));
  expect(ids).toEqual(Array(2).fill(computeSsaid(KEY, [der(letter)])));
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
    [[-1], true],
    [[0], undefined],
    [[{ reference: 0x7f010000 }], undefined],
    [[0, -1], undefined],
  ])('takes the values %j of defaultToDeviceProtectedStorage in its <application> elements for %s', (values, flag) => {
    const children = values.map((value) => ['application', { defaultToDeviceProtectedStorage: value }]);
    const app = read(manifestOf({ package: 'a.b' }, children));
    const device = deviceOn(35);
    device.install({ ...app, system: true });
    expect([app.defaultToDeviceProtectedStorage, device.dataOwnership('a.b').dataDir]).toEqual([
      flag,
      flag ? '/data/user_de/0/a.b' : '/data/user/0/a.b',
    ]);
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

  /** The block's certificate with its last byte changed, which tells the signers apart. */
  const marked = (index) => {
    const block = Buffer.from(entries[name]);
    block[block.indexOf(der('a')) + der('a').length - 1] = index;
    return block;
  };

  it.each(swept(tsv('apk/v1-order.tsv'), 40))(
    'by %s, beside %s other files, is in the order of a Hashtable',
    (list, others, ...orders) => {
      const signers = list.split(',');
      const files = [
        [MANIFEST, entries[MANIFEST]],
        ['META-INF/MANIFEST.MF', ''],
        ...signers.flatMap((signer, index) => [
          [`META-INF/${signer}.SF`, ''],
          [`META-INF/${signer}.RSA`, marked(index)],
        ]),
        ...upTo(Number(others)).map((index) => [`META-INF/${index}.version`, '']),
      ];
      const bytes = zip(files, { stored: true });
      const orderOn = (apiLevel) =>
        parseApk(bytes, { apiLevel })
          .certificates.map((hex) => signers[Number.parseInt(hex.slice(-2), 16)])
          .join();
      expect([34, 35].map(orderOn)).toEqual(orders);
    },
  );

  it('counts once for two blocks of one .SF file, and in lower case only on API 19', () => {
    expect(signersOf(zip({ ...entries, [name.replace('RSA', 'DSA')]: entries[name] }), 35)[0]).toBe('a');
    const lower = zip(Object.entries(entries).map(([path, bytes]) => [path.replace('.RSA', '.rsa'), bytes]));
    expect([19, 21].map((apiLevel) => signersOf(lower, apiLevel)[0])).toEqual(['a', '']);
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

const sized = (...parts) => Buffer.concat([le([4, Buffer.concat(parts).length]), ...parts]);
const signer = (letter, min, max, ...attributes) => {
  const range = le([4, min], [4, max]);
  return sized(sized(sized(), sized(sized(der(letter))), range, sized(...attributes)), range);
};
const pair = (id, ...signers) => Buffer.concat([le([8, 4 + sized(...signers).length], [4, id]), sized(...signers)]);
const V3 = pair(0xf05368c0, signer('a', 28, 99));

function withPairs(...parts) {
  const size = le([8, Buffer.concat(parts).length + 24]);
  return zip(unzip(apk('unsigned')), { block: Buffer.concat([size, ...parts, size, Buffer.from('APK Sig Block 42')]) });
}

describe('a v3.2 signature', () => {
  const hybrid = (...signers) => pair(0x70e1c89f, ...signers);
  const lineage = (...nodes) =>
    sized(
      le([4, 0x3ba06f8c], [4, 1]),
      ...nodes.map(([letter, flags]) => sized(sized(sized(der(letter))), le([4, flags]))),
    );
  const [B, Q] = [signer('b', 37, 99), signer('q', 37, 99)];
  const [AFTER_A, Q_AFTER_A] = [
    signer('b', 37, 99, lineage(['a', 21], ['b', 7])),
    signer('q', 37, 99, lineage(['a', 21], ['q', 23])),
  ];

  it.each([
    ['on its first release', [hybrid(B, Q), V3], 37, ['q', 'b:23']],
    ['with no lineage', [hybrid(B, Q), V3], NEWEST, ['q', 'b:23']],
    ['in the other order', [hybrid(Q, B), V3], NEWEST, ['q', 'b:23']],
    ['by the larger kind of ML-DSA key', [hybrid(signer('r', 37, 99), B), V3], NEWEST, ['r', 'b:23']],
    ['as the only block', [hybrid(B, Q)], NEWEST, ['q', 'b:23']],
    ['after v3.1 in the file', [pair(0x1b93ad61, signer('c', 33, 99)), hybrid(B, Q), V3], NEWEST, ['q', 'b:23']],
    ['with a lineage', [hybrid(AFTER_A, Q_AFTER_A), V3], NEWEST, ['q', 'a:21,b:7']],
    ['on an older release', [hybrid(signer('b', 33, 99), signer('q', 33, 99)), V3], 36, ['a', '']],
    ['for a later release', [hybrid(signer('b', 38, 99), signer('q', 38, 99)), V3], 37, ['a', '']],
    [
      'for a preview',
      [hybrid(...['b', 'q'].map((key) => signer(key, 37, 99, sized(le([4, 0xc2a6b3ba]))))), V3],
      37,
      ['a', ''],
    ],
  ])('%s gives its signers', (_, pairs, apiLevel, signers) => {
    expect(signersOf(withPairs(...pairs), apiLevel)).toEqual(signers);
  });

  it('gives the ANDROID_ID of the classical key', () => {
    const device = deviceOn(NEWEST);
    const id = device.androidId(device.install(parseApk(withPairs(hybrid(Q, B), V3), device)).packageName);
    expect(id).toBe(computeSsaid(device.settings.userKey(0), [der('b')]));
  });

  it.each([
    ['one signer', [Q]],
    ['three signers', [B, Q, signer('c', 37, 99)]],
    ['two classical signers', [B, signer('c', 37, 99)]],
    ['two post-quantum signers', [Q, signer('r', 37, 99)]],
    ['signers for different releases', [B, signer('q', 37, 98)]],
    ['one lineage', [AFTER_A, Q]],
    ['lineages that differ', [AFTER_A, signer('q', 37, 99, lineage(['a', 23], ['q', 23]))]],
  ])('with %s is refused', (_, signers) => {
    expect(thrown(() => parseApk(withPairs(hybrid(...signers), V3), { apiLevel: NEWEST })).code).toBe(NO_CERTIFICATES);
  });
});

it.each([Buffer.alloc(3), Buffer.alloc(8), Buffer.alloc(4096), Buffer.alloc(20, 0xff)])(
  'passes over what follows the last pair: case %#',
  (rest) => {
    expect(signersOf(withPairs(V3, rest), 35)).toEqual(['a', '']);
  },
);

describe('a v3.1 signature', () => {
  const signed = (...signers) => withPairs(pair(0x1b93ad61, ...signers), V3);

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
    { stored: true, claim: { method: 12 } },
    { claim: { flags: 1 } },
    { claim: { crc: 1 } },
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
    ['larger than it claims', zip(entries, { claim: { size: 10 } }), /size/],
    ['past the limit', zip(entries, { claim: { size: 2 ** 30 } }), /limit of 16 MiB/],
    ['ambiguous', zip([...Object.entries(entries), [MANIFEST, 'x']]), /twice/],
    ['copied as text', Buffer.concat([Buffer.from('\r\n'), apk('v2')]), /copied as text/],
  ])('that is %s is refused with its cause', (_, bytes, cause) => {
    expect(thrown(() => parseApk(bytes))).toMatchObject({ name: 'FormatError', message: expect.stringMatching(cause) });
  });

  it("finds the manifest among names that start alike, and not in another entry's name", () => {
    const others = [
      ['AndroidManifest.xml.bak', 'x'],
      ['Androi', 'x'],
      ['res/AndroidManifest.xml', 'x'],
    ];
    expect(parseApk(zip([...others, ...Object.entries(entries), ...others]))).toEqual(parseApk(apk('v1')));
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
