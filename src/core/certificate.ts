import { asBuffer, isBytes, isHex } from './bytes.js';
import { type Check, checkArray, expected } from './check.js';

/**
 * A signing certificate: DER bytes, their hex, a PEM string or an `X509Certificate` from `node:crypto`.
 * The bytes are opaque and are not checked to be X.509, so any short hex string will do in a test.
 */
export type Certificate = Uint8Array | string | { readonly raw: Uint8Array };

const PEM_BLOCK = /-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----/;

function decodePem(text: string, name: string): Uint8Array {
  const body = PEM_BLOCK.exec(text)?.[1]?.replace(/\s/g, '');
  if (body === undefined) throw new RangeError(expected(name, 'a certificate in hex or PEM', text));
  if (text.indexOf('-----BEGIN') !== text.lastIndexOf('-----BEGIN')) {
    throw new RangeError(`${name}: expected one PEM block, got several`);
  }
  const bytes = Buffer.from(body, 'base64');
  if (bytes.toString('base64') !== body) throw new RangeError(expected(name, 'base64 in the PEM block', body));
  return bytes;
}

function decode(value: unknown, name: string): Uint8Array {
  if (isBytes(value)) return value;
  if (typeof value === 'string') return isHex(value) ? Buffer.from(value, 'hex') : decodePem(value, name);
  if (typeof value === 'object' && value !== null && 'raw' in value && isBytes(value.raw)) return value.raw;
  throw new TypeError(expected(name, 'a certificate as bytes, hex, PEM or an X509Certificate', value));
}

export function certificateBytes(value: unknown, name: string): Uint8Array {
  const bytes = decode(value, name);
  if (bytes.length === 0) throw new RangeError(expected(name, 'a certificate', bytes));
  return bytes;
}

/** A device holds certificates as lower-case hex, which is immutable and compares with `===`. */
export function certificateHex(value: unknown, name: string): string {
  if (typeof value === 'string' && isHex(value)) return value.toLowerCase();
  return asBuffer(certificateBytes(value, name)).toString('hex');
}

export function checkSigners<T>(value: unknown, name: string, convert: Check<T>): T[] {
  const signers = checkArray(value, name, convert);
  if (signers.length === 0) throw new RangeError(`${name}: expected at least one certificate, got none`);
  return signers;
}

/** Stands in for a certificate that was not given. Seeded ANDROID_IDs depend on this text, so it must not change. */
export function placeholderCertificate(owner: string): string {
  return Buffer.from(`placeholder certificate of ${owner}`).toString('hex');
}
