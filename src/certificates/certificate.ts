import { asBuffer, isHex, refuseAsBytes } from '../core/bytes.js';
import { type Check, checkArray, isBytes } from '../core/check.js';
import { mistakenFor, otherKindOfFile } from './mistaken-files.js';
import { decodePem, textIn } from './pem.js';

/**
 * A signing certificate: the bytes of a DER or PEM file, a PEM string, the hex of the DER, or an `X509Certificate` from
 * `node:crypto`. A keystore, a key, an APK or a signature block is refused. So is DER that went through text, as
 * with `toString()` or PowerShell's `>`.
 *
 * A fingerprint, such as the SHA-256 digest that `apksigner` prints, will not do. It cannot be told from the short hex
 * that stands for a certificate in a test, such as `'aa'`, so it is accepted and gives a wrong ANDROID_ID. The first
 * certificate of 20 or 32 bytes in a process emits a warning with the code `ANDROID_IDENTITY_FINGERPRINT`.
 */
export type Certificate = Uint8Array | string | { readonly raw: Uint8Array };

const SHA_1_LENGTH = 20;
const SHA_256_LENGTH = 32;

function decode(value: unknown, name: string): Uint8Array {
  if (typeof value === 'string') {
    const bytes = isHex(value) ? Buffer.from(value, 'hex') : decodePem(value, name);
    return decodeFile(bytes, name);
  }
  return decodeFile(isBytes(value) ? value : rawOf(value, name), name);
}

/** The bytes of a file may be PEM text. Any others are passed on as they are. */
function decodeFile(bytes: Uint8Array, name: string): Uint8Array {
  const text = textIn(bytes);
  if (text === undefined) return bytes;
  // A zip or a keystore can have PEM text inside, and must still be refused as what it is.
  if (otherKindOfFile(bytes) !== undefined) return bytes;
  // `certutil -encode` wraps a file in PEM even if it is PEM already.
  return decodeFile(decodePem(text, name), name);
}

function rawOf(value: unknown, name: string): Uint8Array {
  if (typeof value === 'object' && value !== null && 'raw' in value && isBytes(value.raw)) return value.raw;
  refuseAsBytes(name, 'a certificate as bytes, hex, PEM or an X509Certificate', value);
}

/** The placeholder of a package with a short name can have such a length too. */
function mayBeFingerprint(bytes: Uint8Array): boolean {
  const hasDigestLength = bytes.length === SHA_1_LENGTH || bytes.length === SHA_256_LENGTH;
  return hasDigestLength && !isPlaceholder(asBuffer(bytes).toString('hex'));
}

let hasWarned = false;

function warnOfFingerprint(name: string): void {
  hasWarned = true;
  const message = `${name} has the length of a SHA-1 or SHA-256 fingerprint, which gives a wrong ANDROID_ID; pass the certificate itself`;
  process.emitWarning(message, { code: 'ANDROID_IDENTITY_FINGERPRINT' });
}

export function certificateBytes(value: unknown, name: string): Uint8Array {
  const bytes = decode(value, name);
  const got = bytes.length === 0 ? '0 bytes' : mistakenFor(bytes);
  if (got !== undefined) throw new RangeError(`${name}: expected a certificate, got ${got}`);
  if (!hasWarned && mayBeFingerprint(bytes)) warnOfFingerprint(name);
  return bytes;
}

/** A device holds certificates as lower-case hex, which is immutable and compares with `===`. */
export function certificateHex(value: unknown, name: string): string {
  return asBuffer(certificateBytes(value, name)).toString('hex');
}

export function checkSigners<T>(value: unknown, name: string, convert: Check<T>): T[] {
  // The usual message would quote the string, which may be a key.
  if (typeof value === 'string') throw new TypeError(`${name}: expected an array, got a string`);
  // Nearly every app has one signer, and the general way adds a twentieth to the time of its SSAID.
  if (Array.isArray(value) && value.length === 1) return [convert(value[0], `${name}[0]`)];
  const signers = checkArray(value, name, convert);
  if (signers.length === 0) throw new RangeError(`${name}: expected at least one certificate, got none`);
  return signers;
}

/** Stands in for a certificate that was not given. Seeded ANDROID_IDs depend on this text, so it must not change. */
export function placeholderCertificate(owner: string): string {
  return Buffer.from(`placeholder certificate of ${owner}`).toString('hex');
}

const PLACEHOLDER_START = placeholderCertificate('');

export function isPlaceholder(hex: string): boolean {
  return hex.startsWith(PLACEHOLDER_START);
}
