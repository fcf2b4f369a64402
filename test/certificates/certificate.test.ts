import { X509Certificate, createHmac, generateKeyPairSync } from 'node:crypto';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Device, computeSsaid } from '../../src/index.js';
import { APP, deviceOn, thrown } from '../support/device.js';
import { vector } from '../support/vectors.js';

const KEY = Buffer.alloc(32, 7);
const PEM = vector('apk/a.pem').toString();
const DER = new X509Certificate(PEM).raw;
const SSAID = createHmac('sha256', KEY)
  .update(Buffer.of(0, 0, DER.length >> 8, DER.length & 255))
  .update(DER)
  .digest('hex')
  .slice(0, 16);

const rsa = generateKeyPairSync('rsa', { modulusLength: 1024 });
const ec = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const PRIVATE_PEM = rsa.privateKey.export({ type: 'pkcs8', format: 'pem' });
const locked = { cipher: 'aes-128-cbc', passphrase: 'x' };

it.each([
  ['a PEM file', Buffer.from(PEM)],
  ['a PEM file with a BOM and CRLF', Buffer.from(`\uFEFF${PEM.replaceAll('\n', '\r\n')}`)],
  ["PowerShell's UTF-16", Buffer.from(`\uFEFF别名: 键\r\n${PEM}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(PEM, 'utf16le').swap16()],
  ['text and a key around it', Buffer.from(`Bag Attributes\n  friendlyName: é\n${PRIVATE_PEM}subject=x\n${PEM}\ndone`)],
  ['the same as a string', `${PEM}${PRIVATE_PEM}`],
  ['the hex of a PEM file', Buffer.from(PEM).toString('hex')],
  ['DER', DER],
])('%s is the certificate in it', (_, certificate) => {
  expect(computeSsaid(KEY, [certificate])).toBe(SSAID);
  const device = deviceOn(35);
  device.install({ packageName: APP, certificates: [PEM] });
  expect(device.install({ packageName: APP, certificates: [certificate] }).certificates).toEqual([DER.toString('hex')]);
});

describe.each([
  ['an APK', vector('apk/v2.apk'), /APK.*parseApk/],
  ['JKS', vector('keys/a.jks'), /keystore.*keytool/],
  ['JCEKS', vector('keys/a.jceks'), /keystore.*keytool/],
  ['PKCS #12', vector('keys/a.p12'), /keystore.*keytool/],
  ['BKS', Buffer.concat([Buffer.from('0000000200000014', 'hex'), DER]), /keystore.*keytool/],
  ['a signature block', vector('keys/a.p7b'), /PKCS #7.*openssl/],
  ['a .pk8', rsa.privateKey.export({ type: 'pkcs8', format: 'der' }), /private key/],
  ['a PKCS #1 key', rsa.privateKey.export({ type: 'pkcs1', format: 'der' }), /private key/],
  ['an EC key', ec.privateKey.export({ type: 'sec1', format: 'der' }), /private key/],
  ['an encrypted key', ec.privateKey.export({ type: 'pkcs8', format: 'der', ...locked }), /a key/],
  ['a public key', rsa.publicKey.export({ type: 'spki', format: 'der' }), /a key/],
  ['a key in PEM', Buffer.from(PRIVATE_PEM), /private key/],
  ['a chain', Buffer.from(PEM + vector('apk/b.pem')), /several/],
  ['two in DER', Buffer.concat([DER, DER]), /others follow/],
  ['DER that is cut short', DER.subarray(0, 300), /cut short/],
  ['PEM that is cut short', Buffer.from(PEM.slice(0, 300)), /damaged/],
  ['bare base64', Buffer.from(DER.toString('base64')), /other text/],
  ["keytool's listing", Buffer.from(`Owner: a\n\t SHA256: ${new X509Certificate(PEM).fingerprint256}`), /fingerprint/],
])('%s', (_, bytes, advice) => {
  it.each([
    ['computeSsaid', (certificate) => computeSsaid(KEY, [certificate])],
    ['certificates', (certificate) => deviceOn(35).install({ packageName: APP, certificates: [certificate] })],
    ['the past', (certificate) => deviceOn(35).install({ packageName: APP, pastCertificates: [{ certificate }] })],
    ['the platform', (certificate) => new Device({ platformCertificates: [certificate] })],
  ])('is refused with advice in %s, as bytes or hex', (_, call) => {
    for (const value of [bytes, bytes.toString('hex')]) {
      expect(thrown(() => call(value))).toMatchObject({ name: 'RangeError', message: expect.stringMatching(advice) });
    }
  });
});

it('quotes no part of a private key, wherever it is put', () => {
  const body = PRIVATE_PEM.split('\n').slice(1, -2).join('');
  for (const key of [
    PRIVATE_PEM,
    body,
    PRIVATE_PEM.replaceAll('PRIVATE KEY', 'CERTIFICATE').replace('\nMI', '\nMI!'),
  ]) {
    for (const call of [
      () => computeSsaid(KEY, [key]),
      () => computeSsaid(KEY, key),
      () => computeSsaid(key, ['aa']),
    ]) {
      expect(thrown(call).message).not.toContain(body.slice(2, 12));
    }
  }
  expect(() => deviceOn(35).install({ packageName: APP, pastCertificates: [PRIVATE_PEM] })).toThrow(
    /got a private key$/,
  );
});

it('keeps made-up bytes opaque', () => {
  for (const bytes of [
    Buffer.from('my test certificate'),
    Buffer.of(0x30, 1, 2),
    Buffer.alloc(64),
    Buffer.from('PK'),
  ]) {
    const { certificates } = deviceOn(35).install({ packageName: APP, certificates: [bytes] });
    expect(certificates).toEqual([bytes.toString('hex')]);
  }
});

/** The library loaded anew, since it warns only once, and a spy on its warnings. */
async function unwarnedLibrary() {
  vi.resetModules();
  const api = await import('../../src/index.js');
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => emit.mockRestore());
  return { api, emit };
}

it.each([
  ['computeSsaid', 32, (api, certificate) => api.computeSsaid(KEY, [certificate.toString('hex')])],
  ['install', 20, (api, certificate) => new api.Device().install({ packageName: APP, certificates: [certificate] })],
])('%s warns once of %i bytes, the length of a fingerprint', async (_, length, use) => {
  const { api, emit } = await unwarnedLibrary();
  use(api, Buffer.alloc(length + 1, 1));
  expect(emit).not.toHaveBeenCalled();
  for (const byte of [1, 2]) use(api, Buffer.alloc(length, byte));
  expect(emit.mock.calls).toEqual([[expect.stringContaining('fingerprint'), { code: 'ANDROID_IDENTITY_FINGERPRINT' }]]);
});

it('does not take a placeholder of 32 bytes for a fingerprint', async () => {
  const { api, emit } = await unwarnedLibrary();
  const app = new api.Device().install({ packageName: 'org.a' });
  expect(Buffer.from(app.certificates[0], 'hex')).toHaveLength(32);
  api.computeSsaid(KEY, app);
  new api.Device().install(app);
  expect(emit).not.toHaveBeenCalled();
});
