// Checks the outer structure of a certificate in DER. In that encoding, each value consists of a tag, a length and the
// content. The checks read only a few single bytes. Nearly every input is a valid certificate, and for those this is
// much faster than a regular expression or a full parser.

export const SEQUENCE = 0x30;
const INTEGER = 0x02;
const OBJECT_IDENTIFIER = 0x06;
const UTC_TIME = 0x17;
const GENERALIZED_TIME = 0x18;
const VERSION = 0xa0;

/** The length byte of a value whose content runs up to an end marker. DER forbids this form, but Android accepts it. */
const INDEFINITE_LENGTH = 0x80;

/**
 * Returns the offset of the content of the DER value that starts at `at`. If the first length byte is 0x80 + n, then n
 * more length bytes come before the content.
 */
export function contentAt(bytes: Uint8Array, at: number): number {
  const lengthByte = bytes[at + 1] ?? 0;
  const furtherLengthBytes = lengthByte > INDEFINITE_LENGTH ? lengthByte - INDEFINITE_LENGTH : 0;
  return at + 2 + furtherLengthBytes;
}

/** Returns the offset just past the DER value that starts at `at`, according to its declared length. */
export function endOf(bytes: Uint8Array, at: number): number {
  const lengthByte = bytes[at + 1] ?? 0;
  if (lengthByte <= INDEFINITE_LENGTH) return at + 2 + lengthByte;

  const start = contentAt(bytes, at);
  let length = 0;
  for (let index = at + 2; index < start; index++) length = length * 256 + (bytes[index] ?? 0);
  return start + length;
}

function isIndefinite(bytes: Uint8Array, at: number): boolean {
  return bytes[at + 1] === INDEFINITE_LENGTH;
}

export function hasDeclaredSize(bytes: Uint8Array): boolean {
  return isIndefinite(bytes, 0) || endOf(bytes, 0) === bytes.length;
}

export function startsAsCertificate(bytes: Uint8Array): boolean {
  if (bytes[0] !== SEQUENCE) return false;
  const bodyAt = contentAt(bytes, 0);
  if (bytes[bodyAt] !== SEQUENCE) return false;
  const firstAt = contentAt(bytes, bodyAt);
  if (bytes[firstAt] === VERSION) return bytes[contentAt(bytes, firstAt)] === INTEGER;

  // A version 1 certificate has no version field. Its body starts with the serial number and then the algorithm.
  if (bytes[firstAt] !== INTEGER) return false;
  const algorithmAt = endOf(bytes, firstAt);
  return bytes[algorithmAt] === SEQUENCE && bytes[contentAt(bytes, algorithmAt)] === OBJECT_IDENTIFIER;
}

/** Whether the bytes before `end` are `01 05 00`, the end of the algorithm `rsaEncryption` with its null parameter. */
function endsRsaAlgorithm(bytes: Uint8Array, end: number): boolean {
  return bytes[end - 3] === 0x01 && bytes[end - 2] === 0x05 && bytes[end - 1] === 0x00;
}

/**
 * Whether the lengths inside one field of a certificate are intact. Only the validity dates and an RSA public key are
 * checked. For any other field it returns true.
 * This detects a conversion between CR (0x0d) and LF (0x0a), which leaves the file's size unchanged. Such a conversion
 * corrupts a length byte in these two fields:
 * - A date has the length 0x0d.
 * - A 2048-bit RSA key has the length 0x010a.
 */
function hasValidInnerLengths(bytes: Uint8Array, at: number, end: number): boolean {
  const firstAt = contentAt(bytes, at);
  if (bytes[at] !== SEQUENCE || firstAt === end) return true;
  const firstTag = bytes[firstAt];
  const secondAt = endOf(bytes, firstAt);

  if (firstTag === UTC_TIME || firstTag === GENERALIZED_TIME) return endOf(bytes, secondAt) === end;
  if (firstTag === SEQUENCE && endsRsaAlgorithm(bytes, secondAt)) {
    // The RSA key is a DER value nested in a bit string. Skip the first byte, which counts the unused bits.
    const keyAt = contentAt(bytes, secondAt) + 1;
    return endOf(bytes, keyAt) <= end;
  }
  return true;
}

/**
 * Whether a certificate's declared lengths are consistent. A certificate has three parts: a body, an algorithm and a
 * signature. The body's fields must fill it exactly, and the signature must end at the last byte.
 * A value of indefinite length cannot be checked, so it passes. Call this only if `startsAsCertificate` returned true.
 */
export function lengthsAddUp(bytes: Uint8Array): boolean {
  const bodyAt = contentAt(bytes, 0);
  if (isIndefinite(bytes, 0) || isIndefinite(bytes, bodyAt)) return true;
  const bodyEnd = endOf(bytes, bodyAt);
  if (bodyEnd > bytes.length) return false;

  let at = contentAt(bytes, bodyAt);
  while (at < bodyEnd) {
    if (isIndefinite(bytes, at)) return true;
    const end = endOf(bytes, at);
    if (!hasValidInnerLengths(bytes, at, end)) return false;
    at = end;
  }
  if (at !== bodyEnd) return false;

  const algorithmAt = bodyEnd;
  if (isIndefinite(bytes, algorithmAt)) return true;
  const signatureAt = endOf(bytes, algorithmAt);
  return endOf(bytes, signatureAt) === bytes.length;
}
