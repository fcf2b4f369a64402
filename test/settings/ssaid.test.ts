import { X509Certificate } from 'node:crypto';
import { expect, it } from 'vitest';
import { computeSsaid, formatLegacyAndroidId } from '../../src/index.js';
import { noSamples, sample } from '../support/samples.js';
import { tsv } from '../support/vectors.js';

const rows = tsv('framework/ssaid.tsv');
const valid = rows.filter((row) => !row[2].startsWith('!'));
const bytes = (hex) => new Uint8Array(Buffer.from(hex, 'hex'));

it.each(valid)("gives Android's SSAID for row %#", (key, certificates, ssaid) => {
  expect(computeSsaid(key, certificates.split(','))).toBe(ssaid);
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

it.each(tsv('framework/legacy-android-id.tsv'))(
  'formats the legacy id for the random bytes %s',
  (_, long, androidId) => {
    expect(formatLegacyAndroidId(bytes(long))).toBe(androidId);
  },
);
