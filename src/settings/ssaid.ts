// Models generateSsaidLocked of SettingsProvider.
import { createHmac } from 'node:crypto';
import { type ReleaseOptions, apiLevelOf } from '../core/api-level.js';
import { isHex, refuseAsBytes } from '../core/bytes.js';
import { type Certificate, certificateBytes, checkSigners } from '../core/certificate.js';
import { type Fields, checkArray, checkObject, isBytes, refuseValue, tagOf } from '../core/check.js';
import { settingsRules } from './rules.js';

/** In bytes. */
const KEY_LENGTHS = [16, 32];
const SSAID_DIGITS = 16;
const NOT_A_HEX_DIGIT = /[^0-9a-f]/i;
const LOWER_CASE_DIGITS = /[a-f]/g;
const WHERE_CERTIFICATES_ARE = 'A dump or a bug report has none; take the app from parseApk or packages.xml';

/** Written afresh before each use. A new buffer for each call would add a tenth to its time. */
const lengthPrefix = Buffer.alloc(4);

export function isUserKey(hex: string): boolean {
  return KEY_LENGTHS.includes(hex.length / 2) && isHex(hex);
}

function keyBytes(userKey: unknown, apiLevel: number): Uint8Array {
  if (isBytes(userKey)) {
    if (KEY_LENGTHS.includes(userKey.length)) return userKey;
    refuseValue('userKey', '16 or 32 bytes', userKey);
  }
  if (typeof userKey !== 'string') refuseAsBytes('userKey', 'a Uint8Array or a hex string', userKey);
  if (!isUserKey(userKey)) {
    // The key is a secret, so the message does not quote it.
    const unit = NOT_A_HEX_DIGIT.test(userKey) ? 'characters that are not all hex' : 'digits';
    throw new RangeError(`userKey: expected 16 or 32 bytes as 32 or 64 hex digits, got ${userKey.length} ${unit}`);
  }

  const { misreadsLowerCaseKey } = settingsRules(apiLevel);
  const hex = misreadsLowerCaseKey ? userKey.replace(LOWER_CASE_DIGITS, 'F') : userKey;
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

function hasCertificatesField(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && 'certificates' in value;
}

function checkCertificateArray(value: unknown): Uint8Array[] {
  if (isBytes(value)) {
    const advice = 'Put a certificate in an array, and for an APK pass `parseApk(bytes)` from android-identity/files';
    throw new TypeError(`certificates: expected an array or an app, got bytes. ${advice}`);
  }
  if (tagOf(value) === 'Object') {
    throw new TypeError(
      `certificates: expected an array, or an app that has certificates, got an object with none. ${WHERE_CERTIFICATES_ARE}`,
    );
  }
  return checkSigners(value, 'certificates', certificateBytes);
}

function pastCertificateBytes(value: unknown, name: string): Uint8Array {
  return certificateBytes(checkObject(value, name).certificate, `${name}.certificate`);
}

/** The certificates that Android hashes: the app's signers or, after a key rotation, its oldest certificate alone. */
function hashedCertificatesOf({ certificates, pastCertificates = [] }: Fields): Uint8Array[] {
  if (Array.isArray(certificates) && certificates.length === 0) {
    throw new RangeError(`app.certificates: expected at least one certificate, got none. ${WHERE_CERTIFICATES_ARE}`);
  }
  const signers = checkSigners(certificates, 'app.certificates', certificateBytes);
  const [oldest] = checkArray(pastCertificates, 'app.pastCertificates', pastCertificateBytes);
  return oldest === undefined ? signers : [oldest];
}

/**
 * The ANDROID_ID that an app gets from API 26, as 16 lower-case hex digits. The package name and uid play no part.
 * @param userKey The `userkey` row of the user's `settings_ssaid.xml`: 16 or 32 bytes, or their hex.
 * @param app The app itself, from `parseApk`, `device.packages` or `parsePackagesXml`, which gives the right id after a
 * key rotation too. Or an array of certificates, which are hashed as they are: an app's `certificates` alone give a wrong
 * id once its key has been rotated. So does a fingerprint, which passes for hex.
 * @param options Matters only for a key in lower-case hex, which API 26 and 27 misread.
 * @example computeSsaid('95A15DEF5F334079E0455B18EC0CFD7AB3FE94517B76A2CCBF16E88475AED080', ['338b9a132424cc9c3404c2171989d1c2']) // '00972e9e4705298d'
 * @throws RangeError for a key of another length, no certificates, or a keystore, key or APK in place of one.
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
  const certificates = hasCertificatesField(app) ? hashedCertificatesOf(app) : checkCertificateArray(app);
  return hash(key, certificates);
}
