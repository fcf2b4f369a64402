import { X509Certificate, createHash, createHmac } from 'node:crypto';
import { rootCertificates } from 'node:tls';
import { describe, expect, it } from 'vitest';
import { computeSsaid } from '../../src/index.js';
import { APP, deviceOn, thrown } from '../support/device.js';
import { vector } from '../support/vectors.js';

const KEY = Buffer.alloc(32, 7);
const CAUSE_AND_REMEDY = { name: 'RangeError', message: expect.stringMatching(/through text.*keep it as bytes/) };
const ALL_REFUSED = Array(8).fill(CAUSE_AND_REMEDY);

/** SettingsProvider.generateSsaidLocked, for one signer. */
function ssaidOf(bytes) {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(bytes.length);
  return createHmac('sha256', KEY).update(length).update(bytes).digest('hex').slice(0, 16);
}

const derOf = (path) => new X509Certificate(vector(`${path}.pem`)).raw;
const pemOf = (bytes) => `-----BEGIN CERTIFICATE-----\n${bytes.toString('base64')}\n-----END CERTIFICATE-----\n`;

const latin1 = (bytes) => bytes.toString('latin1');
const decoded = (encoding, bytes) => new TextDecoder(encoding).decode(bytes);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const replaced = (bytes, pattern, text) => Buffer.from(latin1(bytes).replace(pattern, text), 'latin1');
const asPowerShell = (text) => `\uFEFF${text.split(/\r\n|\r|\n/).join('\r\n')}\r\n`;

const RE_ENCODINGS = Object.entries({
  'UTF-8': (der) => Buffer.from(der.toString()),
  'UTF-8, then Latin-1': (der) => Buffer.from(der.toString(), 'latin1'),
  'Latin-1, then UTF-8': (der) => Buffer.from(latin1(der)),
  'the same twice, with a mark': (der) => Buffer.from(latin1(Buffer.from(`\uFEFF${latin1(der)}`))),
  'code page 1250, then UTF-8': (der) => Buffer.from(decoded('windows-1250', der)),
  'code page 932, then UTF-8': (der) => Buffer.from(decoded('shift_jis', der)),
  'code page 936, then UTF-16': (der) => utf16(decoded('gbk', der)),
  "code page 866 and PowerShell's >": (der) => utf16(asPowerShell(decoded('ibm866', der))),
  'UTF-16LE': (der) => utf16(latin1(der)),
  'UTF-16LE with a mark': (der) => utf16(`\uFEFF${der}`),
  'UTF-16BE': (der) => utf16(latin1(der)).swap16(),
  'UTF-16BE with a mark': (der) => utf16(asPowerShell(latin1(der))).swap16(),
  'ASCII, which drops the high bit': (der) => Buffer.from(der.toString('ascii')),
  'ASCII, which gives question marks': (der) => replaced(der, /[\x80-\xff]/g, '?'),
  'ASCII, which drops the rest': (der) => replaced(der, /[\x80-\xff]/g, ''),
  'every line end made CRLF': (der) => replaced(der, /\r\n|\r|\n/g, '\r\n'),
  'CR made LF': (der) => replaced(der, /\r/g, '\n'),
  'CR dropped': (der) => replaced(der, /\r/g, ''),
  'a mark added': (der) => Buffer.concat([Buffer.from('\uFEFF'), der]),
  'a line before it': (der) => Buffer.concat([Buffer.from('Enter keystore password:\n'), der]),
  'LF added': (der) => Buffer.concat([der, Buffer.from('\n')]),
  'CRLF added': (der) => Buffer.concat([der, Buffer.from('\r\n')]),
});

/** What computeSsaid and install throw for the bytes, their hex, and PEM around them as a string and as a file. */
function errorsOf(bytes) {
  return [bytes, bytes.toString('hex'), pemOf(bytes), Buffer.from(pemOf(bytes))].flatMap((certificate) => [
    thrown(() => computeSsaid(KEY, [certificate])),
    thrown(() => deviceOn(35).install({ packageName: APP, certificates: [certificate] })),
  ]);
}

describe.each(['apk/a', 'apk/d', 'apk/m', 'keys/v1-rsa', 'keys/v1-ec', 'keys/v1-ed25519'])('%s', (path) => {
  const der = derOf(path);

  it('is taken as it is, and from PEM that was wrapped in PEM again', () => {
    const forms = [der, pemOf(der), pemOf(Buffer.from(pemOf(der)))];
    expect(forms.map((form) => computeSsaid(KEY, [form]))).toEqual(forms.map(() => ssaidOf(der)));
  });

  it.each(RE_ENCODINGS)('is refused after %s', (_, reEncode) => {
    expect(errorsOf(reEncode(der))).toMatchObject(ALL_REFUSED);
  });

  it('is refused as the string that it was read into', () => {
    expect(thrown(() => computeSsaid(KEY, [der.toString()]))).toMatchObject(CAUSE_AND_REMEDY);
  });

  it('is refused when it is cut short before its times', () => {
    expect(() => computeSsaid(KEY, [der.subarray(0, 36)])).toThrow('cut short');
  });

  it('is refused as a file of hex, or of base64 with no PEM lines', () => {
    const texts = [
      der.toString('hex'),
      der.toString('hex').replace(/../g, '$& '),
      der.toString('base64'),
      Buffer.from(pemOf(der)).toString('base64'),
    ];
    for (const text of texts) expect(() => computeSsaid(KEY, [Buffer.from(text)])).toThrow('other text');
  });
});

describe.each(['apk/a', 'apk/d', 'keys/v1-rsa', 'keys/v1-ec'])('%s, which has an LF among its lengths', (path) => {
  it.each([
    ['LF made CRLF', (der) => replaced(der, /\n/g, '\r\n')],
    ['LF made CR', (der) => replaced(der, /\n/g, '\r')],
  ])('is refused after %s', (_, reEncode) => {
    expect(errorsOf(reEncode(derOf(path)))).toMatchObject(ALL_REFUSED);
  });
});

it.each(['apk/a', 'apk/d', 'keys/v1-rsa'])('refuses %s when it was read as UTF-16 and saved as UTF-8', (path) => {
  expect(errorsOf(Buffer.from(derOf(path).toString('utf16le')))).toMatchObject(ALL_REFUSED);
});

it("takes every one of Node's root certificates", () => {
  const ders = rootCertificates.map((pem) => new X509Certificate(pem).raw);
  expect(ders.length).toBeGreaterThan(50);
  expect(ders.map((der) => computeSsaid(KEY, [der]))).toEqual(ders.map(ssaidOf));
});

it.each([
  ['one byte', Buffer.from('aa', 'hex')],
  ['text with a time in it', Buffer.from('a key of 250101000000Z, '.padEnd(200, 'for tests '))],
  ['text in UTF-16', utf16('\uFEFFmy test certificate'.repeat(20))],
  ['a long run of bytes', createHash('shake256', { outputLength: 5000 }).digest()],
  ["such a run after a certificate's start", Buffer.concat([derOf('apk/a').subarray(0, 13), Buffer.alloc(702, 0x5a)])],
])('keeps %s as a stand-in', (_, bytes) => {
  expect(computeSsaid(KEY, [bytes])).toBe(ssaidOf(bytes));
});
