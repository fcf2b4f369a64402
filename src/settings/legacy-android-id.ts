import { asBuffer, refuseAsBytes } from '../core/bytes.js';
import { isBytes, refuseValue } from '../core/check.js';

/**
 * The ANDROID_ID that a random 64-bit number gives: every app's before API 26, and the system's since. Android does not
 * pad it, so one in 16 has fewer than 16 digits.
 * @param eightBytes The number, big-endian.
 * @example formatLegacyAndroidId(Uint8Array.of(0, 0, 0, 0, 0, 0, 0x0a, 0xbc)) // 'abc'
 * @throws RangeError for any other length.
 */
export function formatLegacyAndroidId(eightBytes: Uint8Array): string {
  if (!isBytes(eightBytes)) refuseAsBytes('eightBytes', 'a Uint8Array', eightBytes);
  if (eightBytes.length !== 8) refuseValue('eightBytes', '8 bytes', eightBytes);
  return asBuffer(eightBytes).readBigUInt64BE().toString(16);
}

/** The legacy id that a draw of the random source gives: its first eight bytes. */
export function legacyIdOfDraw(hex: string): string {
  return formatLegacyAndroidId(Buffer.from(hex.slice(0, 16), 'hex'));
}
