import { asBuffer, isHex, refuseAsBytes } from '../core/bytes.js';
import { type Check, checkArray, isBytes } from '../core/check.js';
import { certificateProblem, otherKindOfFile } from './mistaken-files.js';
import { decodePem, textIn } from './pem.js';

/**
 * A signing certificate, in one of these forms:
 * - the bytes of a DER or PEM file
 * - a PEM string, or the DER as a hex string
 * - an `X509Certificate` from `node:crypto`
 *
 * A keystore, a key, an APK or a signature block is rejected. So is DER that was damaged by conversion to text, for
 * example by `toString()` or PowerShell's `>`.
 *
 * Do not pass a fingerprint, such as the SHA-256 digest that `apksigner` prints: it gives a wrong ANDROID_ID. The
 * library cannot reject it, because tests may use any short hex, such as `'aa'`, as a certificate. Instead, a
 * certificate of 20 or 32 bytes causes one warning per process, with the code `ANDROID_IDENTITY_FINGERPRINT`.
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

/** Decodes a file's bytes if they are PEM text. Any other bytes are returned unchanged. */
function decodeFile(bytes: Uint8Array, name: string): Uint8Array {
  const text = textIn(bytes);
  if (text === undefined) return bytes;
  // A zip or a keystore can contain PEM text. Leave it undecoded, so that it is rejected later as a zip or a keystore.
  if (otherKindOfFile(bytes) !== undefined) return bytes;
  // Decode again, because `certutil -encode` wraps a file in PEM even if it is already PEM.
  return decodeFile(decodePem(text, name), name);
}

function rawOf(value: unknown, name: string): Uint8Array {
  if (typeof value === 'object' && value !== null && 'raw' in value && isBytes(value.raw)) return value.raw;
  refuseAsBytes(name, 'a certificate as bytes, hex, PEM or an X509Certificate', value);
}

/**
 * Whether the bytes have the length of a SHA-1 or SHA-256 digest. Placeholder certificates are excluded, because one
 * for a short package name can have that length too.
 */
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
  const got = bytes.length === 0 ? '0 bytes' : certificateProblem(bytes);
  if (got !== undefined) throw new RangeError(`${name}: expected a certificate, got ${got}`);
  if (!hasWarned && mayBeFingerprint(bytes)) warnOfFingerprint(name);
  return bytes;
}

/**
 * Checks a certificate and returns it as lower-case hex. A device stores certificates in that form, because a string is
 * immutable and can be compared with `===`.
 */
export function certificateHex(value: unknown, name: string): string {
  return asBuffer(certificateBytes(value, name)).toString('hex');
}

export function checkSigners<T>(value: unknown, name: string, convert: Check<T>): T[] {
  // The error message of `checkArray` would quote the string, which may be a private key.
  if (typeof value === 'string') throw new TypeError(`${name}: expected an array, got a string`);
  // A fast path for one signer, which nearly every app has. `checkArray` would make computing an SSAID about 5% slower.
  if (Array.isArray(value) && value.length === 1) return [convert(value[0], `${name}[0]`)];
  const signers = checkArray(value, name, convert);
  if (signers.length === 0) throw new RangeError(`${name}: expected at least one certificate, got none`);
  return signers;
}

/**
 * Generates a placeholder certificate, in hex, for an app whose certificate was not given. The ANDROID_IDs that a seed
 * produces depend on this text, so it must not change.
 */
export function placeholderCertificate(owner: string): string {
  return Buffer.from(`placeholder certificate of ${owner}`).toString('hex');
}

const PLACEHOLDER_START = placeholderCertificate('');

export function isPlaceholder(hex: string): boolean {
  return hex.startsWith(PLACEHOLDER_START);
}
