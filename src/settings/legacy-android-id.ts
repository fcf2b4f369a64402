import { asBuffer, refuseAsBytes } from '../core/bytes.js';
import { isBytes, refuseValue } from '../core/check.js';

/**
 * Formats a random 64-bit number as a legacy ANDROID_ID. Every app reads the legacy id before API 26, and the system
 * still does. Android does not pad it with zeros, so one id in 16 has fewer than 16 digits.
 * @param eightBytes The number, big-endian.
 * @example formatLegacyAndroidId(Uint8Array.of(0, 0, 0, 0, 0, 0, 0x0a, 0xbc)) // 'abc'
 * @throws RangeError if `eightBytes` is not 8 bytes long.
 */
export function formatLegacyAndroidId(eightBytes: Uint8Array): string {
  if (!isBytes(eightBytes)) refuseAsBytes('eightBytes', 'a Uint8Array', eightBytes);
  if (eightBytes.length !== 8) refuseValue('eightBytes', '8 bytes', eightBytes);
  return asBuffer(eightBytes).readBigUInt64BE().toString(16);
}

/** Formats the first eight bytes of a generated value as a legacy id. */
export function legacyIdOfDraw(hex: string): string {
  return formatLegacyAndroidId(Buffer.from(hex.slice(0, 16), 'hex'));
}
