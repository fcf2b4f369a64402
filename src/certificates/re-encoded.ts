// Recognises a DER certificate that was damaged because a program treated it as text. A text conversion changes the
// bytes above 127 and the line endings, or adds zero bytes and a byte order mark. The certificate's two validity dates,
// such as `250101000000Z`, are ASCII and survive, so this file searches for them.
import { asBuffer, isBinaryByte } from '../core/bytes.js';
import { SEQUENCE } from './der-outline.js';

export const COPY_AS_BYTES: string =
  'Export it again and keep it as bytes: use `keytool -exportcert -file cert.der` in place of `>`, ' +
  'and read the file with no encoding. PEM, from `-rfc`, is safe as text';

/** The end of the error message "expected a certificate, got …". */
export const RE_ENCODED: string =
  'one that is damaged, as when DER goes through text and is re-encoded as UTF-8 or UTF-16, or has its line ends changed. ' +
  COPY_AS_BYTES;

const LETTER_Z = 0x5a;
const DIGIT_0 = 0x30;
const DIGIT_9 = 0x39;

/** The fewest digits in a certificate's time: YYMMDDhhmm, without the optional seconds. */
const MIN_TIME_DIGITS = 10;
/** Every real certificate has at least this many bytes. Shorter input, as in tests, is not checked for damage. */
const MIN_CERTIFICATE_LENGTH = 100;

/** Whether the `Z` at `end` follows the digits of a time. Zero bytes, which UTF-16 adds, are skipped. */
function endsTime(bytes: Uint8Array, end: number): boolean {
  let digits = 0;
  for (let at = end - 1; at >= 0 && digits < MIN_TIME_DIGITS; at--) {
    const byte = bytes[at] ?? 0;
    if (byte >= DIGIT_0 && byte <= DIGIT_9) digits++;
    else if (byte !== 0) return false;
  }
  return digits === MIN_TIME_DIGITS;
}

/**
 * Whether the bytes contain two times such as `250101000000Z`. The search jumps from one `Z` to the next, because a
 * regular expression over all the bytes would be slow for every long test certificate.
 */
function hasValidityTimes(bytes: Uint8Array): boolean {
  const buffer = asBuffer(bytes);
  let times = 0;
  for (let at = buffer.indexOf(LETTER_Z); at >= 0; at = buffer.indexOf(LETTER_Z, at + 1)) {
    if (endsTime(bytes, at)) times++;
    if (times === 2) return true;
  }
  return false;
}

/**
 * Whether the bytes have a SEQUENCE tag (0x30) with only text, or nothing, before it. A damaged certificate passes: it
 * started with that tag, and a text conversion can add only text or a byte order mark in front. Most of the arbitrary
 * bytes that tests use as certificates fail, and so are ruled out quickly.
 */
function reachesSequence(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte === SEQUENCE) return true;
    if (isBinaryByte(byte)) return false;
  }
  return false;
}

/**
 * Returns the error text if the bytes look like a certificate that was damaged by a text conversion. Call it only for
 * bytes that are not a well-formed certificate.
 */
export function textDamageMessage(bytes: Uint8Array): string | undefined {
  const wasCertificate = bytes.length >= MIN_CERTIFICATE_LENGTH && reachesSequence(bytes) && hasValidityTimes(bytes);
  return wasCertificate ? RE_ENCODED : undefined;
}
