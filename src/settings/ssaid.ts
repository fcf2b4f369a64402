// Models generateSsaidLocked of SettingsProvider.
import { createHmac } from 'node:crypto';
import { type ReleaseOptions, apiLevelOf } from '../core/api-level.js';
import { isHex, refuseAsBytes } from '../core/bytes.js';
import { type Certificate, certificateBytes, checkSigners } from '../core/certificate.js';
import { isBytes, refuseValue } from '../core/check.js';
import { settingsRules } from './rules.js';

/** In bytes. */
const KEY_LENGTHS = [16, 32];
const SSAID_DIGITS = 16;
const NOT_A_HEX_DIGIT = /[^0-9a-f]/i;
const LOWER_CASE_DIGITS = /[a-f]/g;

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

/**
 * The ANDROID_ID that an app gets from API 26, as 16 lower-case hex digits. The package name and uid play no part.
 * @param userKey The `userkey` row of the user's `settings_ssaid.xml`: 16 or 32 bytes, or their hex.
 * @param certificates The app's signers in order. After a key rotation, give its oldest certificate alone.
 * A fingerprint will not do: it passes for hex, and gives a wrong id.
 * @param options Matters only for a key in lower-case hex, which API 26 and 27 misread.
 * @example computeSsaid('95A15DEF5F334079E0455B18EC0CFD7AB3FE94517B76A2CCBF16E88475AED080', ['338b9a132424cc9c3404c2171989d1c2']) // '00972e9e4705298d'
 * @throws RangeError for a key of another length, no certificates, or a keystore, key or APK in place of one.
 */
export function computeSsaid(
  userKey: Uint8Array | string,
  certificates: readonly Certificate[],
  options?: ReleaseOptions,
): string {
  const key = keyBytes(userKey, apiLevelOf(options));
  const signers = checkSigners(certificates, 'certificates', certificateBytes);
  return hash(key, signers);
}
