// Knows a certificate by what is left of it after a program took it for text. An encoding changes the bytes above 127 and
// the line ends, or adds zeros and a byte-order mark. None changes the two times between which it is valid,
// such as `250101000000Z`.
import { asBuffer, isBinaryByte } from '../core/bytes.js';
import { SEQUENCE } from './der-outline.js';

export const COPY_AS_BYTES: string =
  'Export it again and keep it as bytes: use `keytool -exportcert -file cert.der` in place of `>`, ' +
  'and read the file with no encoding. PEM, from `-rfc`, is safe as text';

/** Completes "expected a certificate, got …". */
export const RE_ENCODED: string =
  'one that is damaged, as when DER goes through text and is re-encoded as UTF-8 or UTF-16, or has its line ends changed. ' +
  COPY_AS_BYTES;

const LETTER_Z = 0x5a;
const DIGIT_0 = 0x30;
const DIGIT_9 = 0x39;

/** From the year to the minute. The seconds may be left out. */
const MIN_TIME_DIGITS = 10;
/** No certificate is shorter, so a short stand-in is never searched. */
const MIN_CERTIFICATE_LENGTH = 100;

/** Whether the digits of a time come before the `Z` at `end`, with or without the zeros of UTF-16 between them. */
function endsTime(bytes: Uint8Array, end: number): boolean {
  let digits = 0;
  for (let at = end - 1; at >= 0 && digits < MIN_TIME_DIGITS; at--) {
    const byte = bytes[at] ?? 0;
    if (byte >= DIGIT_0 && byte <= DIGIT_9) digits++;
    else if (byte !== 0) return false;
  }
  return digits === MIN_TIME_DIGITS;
}

/** It goes from one `Z` to the next, since a pattern over all the bytes would slow down every long stand-in. */
function hasValidityTimes(bytes: Uint8Array): boolean {
  const buffer = asBuffer(bytes);
  let times = 0;
  for (let at = buffer.indexOf(LETTER_Z); at >= 0; at = buffer.indexOf(LETTER_Z, at + 1)) {
    if (endsTime(bytes, at)) times++;
    if (times === 2) return true;
  }
  return false;
}

/** Only a byte-order mark or text can have got in front of a certificate's first byte. That soon rules out most made-up bytes. */
function reachesSequence(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte === SEQUENCE) return true;
    if (isBinaryByte(byte)) return false;
  }
  return false;
}

/** For bytes that are no sound certificate: what to tell the caller, if they once were one. */
export function reEncoding(bytes: Uint8Array): string | undefined {
  const wasCertificate = bytes.length >= MIN_CERTIFICATE_LENGTH && reachesSequence(bytes) && hasValidityTimes(bytes);
  return wasCertificate ? RE_ENCODED : undefined;
}
