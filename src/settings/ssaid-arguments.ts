// Validates the arguments of `computeSsaid`: a user key, and an app or its certificates.
import { isHex, refuseAsBytes } from '../core/bytes.js';
import { certificateBytes, checkSigners } from '../certificates/certificate.js';
import { type Fields, checkArray, checkObject, isBytes, refuseValue, tagOf } from '../core/check.js';

/** The valid lengths of a user key, in bytes. */
const KEY_LENGTHS = [16, 32];
const NOT_A_HEX_DIGIT = /[^0-9a-f]/i;
const WHERE_CERTIFICATES_ARE = 'A dump or a bug report has none; take the app from parseApk or packages.xml';

export function isUserKey(hex: string): boolean {
  return KEY_LENGTHS.includes(hex.length / 2) && isHex(hex);
}

/** Checks a user key. A hex string is returned without being decoded, because the decoding depends on the API level. */
export function checkUserKey(userKey: unknown): Uint8Array | string {
  if (isBytes(userKey)) {
    if (KEY_LENGTHS.includes(userKey.length)) return userKey;
    refuseValue('userKey', '16 or 32 bytes', userKey);
  }
  if (typeof userKey !== 'string') refuseAsBytes('userKey', 'a Uint8Array or a hex string', userKey);
  if (isUserKey(userKey)) return userKey;

  // The key is a secret, so the message does not quote it.
  const unit = NOT_A_HEX_DIGIT.test(userKey) ? 'characters that are not all hex' : 'digits';
  throw new RangeError(`userKey: expected 16 or 32 bytes as 32 or 64 hex digits, got ${userKey.length} ${unit}`);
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

/**
 * Returns the certificates that Android hashes. These are the app's signers. After a key rotation, only the oldest
 * certificate is hashed.
 */
function hashedCertificatesOf({ certificates, pastCertificates = [] }: Fields): Uint8Array[] {
  if (Array.isArray(certificates) && certificates.length === 0) {
    throw new RangeError(`app.certificates: expected at least one certificate, got none. ${WHERE_CERTIFICATES_ARE}`);
  }
  const signers = checkSigners(certificates, 'app.certificates', certificateBytes);
  const [oldest] = checkArray(pastCertificates, 'app.pastCertificates', pastCertificateBytes);
  return oldest === undefined ? signers : [oldest];
}

/** Returns the certificates to hash, given either an app or an array of certificates. */
export function checkHashedCertificates(app: unknown): Uint8Array[] {
  return hasCertificatesField(app) ? hashedCertificatesOf(app) : checkCertificateArray(app);
}
