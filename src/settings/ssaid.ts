// Models generateSsaidLocked of SettingsProvider.
import { createHmac } from 'node:crypto';
import { type ReleaseOptions, apiLevelOf } from '../core/api-level.js';
import type { Certificate } from '../certificates/certificate.js';
import { checkHashedCertificates, checkUserKey } from './ssaid-arguments.js';
import { settingsRules } from './rules.js';

export { isUserKey } from './ssaid-arguments.js';

const SSAID_DIGITS = 16;
const LOWER_CASE_DIGITS = /[a-f]/g;

/**
 * A reused buffer for the length that is hashed before each certificate. Allocating one per call is about 10% slower.
 */
const lengthPrefix = Buffer.alloc(4);

function keyBytes(userKey: unknown, apiLevel: number): Uint8Array {
  const key = checkUserKey(userKey);
  if (typeof key !== 'string') return key;

  const { misreadsLowerCaseKey } = settingsRules(apiLevel);
  const hex = misreadsLowerCaseKey ? key.replace(LOWER_CASE_DIGITS, 'F') : key;
  return Buffer.from(hex, 'hex');
}

function hash(key: Uint8Array, certificates: readonly Uint8Array[]): string {
  const hmac = createHmac('sha256', key);
  for (const certificate of certificates) {
    lengthPrefix.writeUInt32BE(certificate.length);
    hmac.update(lengthPrefix).update(certificate);
  }
  return hmac.digest('hex').slice(0, SSAID_DIGITS);
}

/**
 * Computes an SSAID from values that a device has stored. Unlike `computeSsaid`, it does not validate the certificates.
 */
export function ssaidOf(userKey: string, signatures: readonly string[], apiLevel: number): string {
  const certificates = signatures.map((hex) => Buffer.from(hex, 'hex'));
  return hash(keyBytes(userKey, apiLevel), certificates);
}

/**
 * Computes the ANDROID_ID that an app gets from API 26, as 16 lower-case hex digits. The result does not depend on the
 * package name or the uid.
 * @param userKey The `userkey` row of the user's `settings_ssaid.xml`: 16 or 32 bytes, or their hex.
 * @param app An app from `parseApk`, `device.packages` or `parsePackagesXml`, or an array of certificates. Prefer the
 * app, which gives the right id even after a key rotation. An array is hashed as it is, so two mistakes give a wrong id
 * and no error:
 * - Passing `app.certificates` after a key rotation. Android hashes the oldest certificate, not the current one.
 * - Passing a certificate's fingerprint. It is valid hex, so it is taken for the certificate itself.
 * @param options Matters only for a key in lower-case hex, which API 26 and 27 misread.
 * @example computeSsaid('95A15DEF5F334079E0455B18EC0CFD7AB3FE94517B76A2CCBF16E88475AED080', ['338b9a132424cc9c3404c2171989d1c2']) // '00972e9e4705298d'
 * @throws RangeError if the key has another length, if there are no certificates, or if a certificate is really a
 * keystore, a key, an APK, or DER that was damaged by conversion to text.
 */
export function computeSsaid(
  userKey: Uint8Array | string,
  app:
    | readonly Certificate[]
    | {
        readonly certificates: readonly Certificate[];
        readonly pastCertificates?:
          readonly { readonly certificate: Certificate; readonly capabilities?: number | undefined }[] | undefined;
      },
  options?: ReleaseOptions,
): string {
  const key = keyBytes(userKey, apiLevelOf(options));
  return hash(key, checkHashedCertificates(app));
}
