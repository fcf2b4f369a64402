import { X509Certificate } from 'node:crypto';
import { expect, it } from 'vitest';
import { parseApk, parsePackagesXml } from '../../src/files/index.js';
import { computeSsaid } from '../../src/index.js';
import { deviceOn } from '../support/device.js';
import { noSamples, sample } from '../support/samples.js';
import { CERTIFICATE, KEY, SSAID, systemFiles } from '../support/system-files.js';
import { tsv, vector } from '../support/vectors.js';

const rows = tsv('framework/ssaid.tsv');
const valid = rows.filter((row) => !row[2].startsWith('!'));
const bytes = (hex) => new Uint8Array(Buffer.from(hex, 'hex'));

it.each(valid)("gives Android's SSAID for row %#", (key, certificates, ssaid) => {
  expect(computeSsaid(key, certificates.split(','))).toBe(ssaid);
  expect(computeSsaid(key, { certificates: certificates.split(',') })).toBe(ssaid);
  expect(computeSsaid(bytes(key), certificates.split(',').map(bytes))).toBe(ssaid);
});

it.each(rows.filter((row) => !valid.includes(row)))('refuses the key %s, without quoting it', (key, certificates) => {
  expect(() => computeSsaid(key, [certificates])).toThrow(RangeError);
  expect(() => computeSsaid(key, [certificates])).not.toThrow(key);
  expect(() => computeSsaid(bytes(key), [certificates])).toThrow(RangeError);
});

it('takes a certificate in every form', () => {
  const [key, hex, ssaid] = valid.find((row) => !row[1].includes(','));
  const x509 = new X509Certificate(bytes(hex));
  const pem = x509.toString();
  const forms = [
    x509,
    pem,
    `Bag Attributes\r\n${pem.replaceAll('\n', '\r\n')}`,
    hex.toUpperCase(),
    bytes(`00${hex}00`).subarray(1, -1),
  ];
  expect(forms.map((form) => computeSsaid(key, [form]))).toEqual(forms.map(() => ssaid));
  expect(() => computeSsaid(key, [pem + pem])).toThrow('several');
  expect(() => computeSsaid(key, [pem.replace('\nM', '\n!')])).toThrow('base64');
});

it('reads a lower-case key as F digits on API 27, and rightly on 28', () => {
  const [key, certificates, ssaid] = valid[0];
  const on = (apiLevel, userKey) => computeSsaid(userKey, certificates.split(','), { apiLevel });
  expect(on(28, key.toLowerCase())).toBe(ssaid);
  expect(on(27, key)).toBe(ssaid);
  expect(on(27, 'a1'.repeat(16))).toBe(on(28, 'F1'.repeat(16)));
});

it.skipIf(noSamples)("reproduces a real device's SSAID", () => {
  const [, key] = /"userkey" value="(\w+)"/.exec(sample('appmanager/settings_ssaid.plain.xml').toString());
  expect(computeSsaid(key, [sample('appmanager/debug-signing-cert.der')])).toBe('55145d0ea8dfa144');
});

it("gives an app with a rotated key the id of its oldest certificate, as a query's result and from packages.xml", () => {
  const pastCertificates = [{ certificate: CERTIFICATE }, { certificate: 'bb' }];
  const info = deviceOn(35).install({ packageName: 'a.b', certificates: ['cc'], pastCertificates });
  const row = parsePackagesXml(systemFiles()['packages.xml']).packages.find((each) => each.pastCertificates.length > 0);
  expect([computeSsaid(KEY, info), computeSsaid(KEY, row)]).toEqual([SSAID, SSAID]);
});

// Each of these was first signed with a.pem: see signers.tsv.
it.each(['v1', 'rotated-from-28', 'rotated-from-33', 'rotated-twice'])(
  'gives %s.apk one id on every release',
  (name) => {
    const ids = [26, 28, 33, 35].map((apiLevel) =>
      computeSsaid(KEY, parseApk(vector(`apk/${name}.apk`), { apiLevel })),
    );
    expect(ids).toEqual(Array(4).fill(computeSsaid(KEY, [vector('apk/a.pem')])));
  },
);

it.each([
  ['an app from a dump', { certificates: [], pastCertificates: [] }, RangeError, /dump.*parseApk/],
  [
    'an app without certificates',
    { packageName: 'a.b' },
    TypeError,
    /certificates: expected an array, or an app.*parseApk/,
  ],
  [
    'a past certificate on its own',
    { certificates: ['aa'], pastCertificates: ['bb'] },
    TypeError,
    /pastCertificates\[0\]/,
  ],
  ["an APK's bytes", vector('apk/v2.apk'), TypeError, /parseApk\(bytes\)` /],
  ["an APK's bytes in an array", [vector('apk/v2.apk')], RangeError, /parseApk\(bytes\)` .*whole result/],
])('refuses %s', (_, app, kind, message) => {
  expect(() => computeSsaid(KEY, app)).toThrow(kind);
  expect(() => computeSsaid(KEY, app)).toThrow(message);
});
