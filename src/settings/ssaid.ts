// Models generateSsaidLocked of SettingsProvider.
import { createHmac } from 'node:crypto';
import { type ReleaseOptions, apiLevelOf } from '../core/api-level.js';
import type { Certificate } from '../certificates/certificate.js';
import { checkHashedCertificates, checkUserKey } from './ssaid-arguments.js';
import { settingsRules } from './rules.js';

export { isUserKey } from './ssaid-arguments.js';

const SSAID_DIGITS = 16;
const LOWER_CASE_DIGITS = /[a-f]/g;

/** Written afresh before each use. A new buffer for each call would add a tenth to its time. */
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

/** For what a device holds. Those certificates are hashed as they are, whatever they look like. */
export function ssaidOf(userKey: string, signatures: readonly string[], apiLevel: number): string {
  const certificates = signatures.map((hex) => Buffer.from(hex, 'hex'));
  return hash(keyBytes(userKey, apiLevel), certificates);
}

/**
 * The ANDROID_ID that an app gets from API 26, as 16 lower-case hex digits. The package name and uid play no part.
 * @param userKey The `userkey` row of the user's `settings_ssaid.xml`: 16 or 32 bytes, or their hex.
 * @param app The app itself, from `parseApk`, `device.packages` or `parsePackagesXml`, which gives the right id after a
 * key rotation too. Or an array of certificates, which are hashed as they are: an app's `certificates` alone give a wrong
 * id once its key has been rotated. So does a fingerprint, which passes for hex.
 * @param options Matters only for a key in lower-case hex, which API 26 and 27 misread.
 * @example computeSsaid('95A15DEF5F334079E0455B18EC0CFD7AB3FE94517B76A2CCBF16E88475AED080', ['338b9a132424cc9c3404c2171989d1c2']) // '00972e9e4705298d'
 * @throws RangeError for a key of another length, no certificates, a keystore, key or APK in place of one, or DER that
 * went through text.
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
