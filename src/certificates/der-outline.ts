// The outline of a certificate in DER, where a value is a tag, a length and the content. Nearly every call is with a
// certificate, so these tests are on the bytes, which is much faster than a pattern or a parser.

export const SEQUENCE = 0x30;
const INTEGER = 0x02;
const OBJECT_IDENTIFIER = 0x06;
const UTC_TIME = 0x17;
const GENERALIZED_TIME = 0x18;
const VERSION = 0xa0;

/** The content runs up to an end mark. DER has no such length, but Android takes it. */
const INDEFINITE_LENGTH = 0x80;

/** Where the content of the value at `at` starts. A first length byte above 0x80 counts the length bytes that follow. */
export function contentAt(bytes: Uint8Array, at: number): number {
  const lengthByte = bytes[at + 1] ?? 0;
  const furtherLengthBytes = lengthByte > INDEFINITE_LENGTH ? lengthByte - INDEFINITE_LENGTH : 0;
  return at + 2 + furtherLengthBytes;
}

/** Where the value at `at` says that it ends. */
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

  // Version 1 does not state itself, and starts with its serial number and its algorithm.
  if (bytes[firstAt] !== INTEGER) return false;
  const algorithmAt = endOf(bytes, firstAt);
  return bytes[algorithmAt] === SEQUENCE && bytes[contentAt(bytes, algorithmAt)] === OBJECT_IDENTIFIER;
}

/** The algorithm `rsaEncryption` and its null parameter end in `01 05 00`. */
function endsRsaAlgorithm(bytes: Uint8Array, end: number): boolean {
  return bytes[end - 3] === 0x01 && bytes[end - 2] === 0x05 && bytes[end - 1] === 0x00;
}

/**
 * Looks into the two fields in which a length is a line end: a time has 13 bytes, which is CR, and an RSA key of
 * 2048 bits has 0x10a, which holds LF. Swapping one for the other changes no size.
 */
function isFieldSound(bytes: Uint8Array, at: number, end: number): boolean {
  const firstAt = contentAt(bytes, at);
  if (bytes[at] !== SEQUENCE || firstAt === end) return true;
  const firstTag = bytes[firstAt];
  const secondAt = endOf(bytes, firstAt);

  if (firstTag === UTC_TIME || firstTag === GENERALIZED_TIME) return endOf(bytes, secondAt) === end;
  if (firstTag === SEQUENCE && endsRsaAlgorithm(bytes, secondAt)) {
    // The key is one more value within a bit string, after the byte that counts the unused bits.
    const keyAt = contentAt(bytes, secondAt) + 1;
    return endOf(bytes, keyAt) <= end;
  }
  return true;
}

/** For bytes that start as a certificate: whether its body's fields fill the body, and its signature the rest. */
export function lengthsAddUp(bytes: Uint8Array): boolean {
  const bodyAt = contentAt(bytes, 0);
  if (isIndefinite(bytes, 0) || isIndefinite(bytes, bodyAt)) return true;
  const bodyEnd = endOf(bytes, bodyAt);
  if (bodyEnd > bytes.length) return false;

  let at = contentAt(bytes, bodyAt);
  while (at < bodyEnd) {
    if (isIndefinite(bytes, at)) return true;
    const end = endOf(bytes, at);
    if (!isFieldSound(bytes, at, end)) return false;
    at = end;
  }
  if (at !== bodyEnd) return false;

  const algorithmAt = bodyEnd;
  if (isIndefinite(bytes, algorithmAt)) return true;
  const signatureAt = endOf(bytes, algorithmAt);
  return endOf(bytes, signatureAt) === bytes.length;
}
