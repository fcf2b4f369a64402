// Knows the things that people take for a certificate. Hashing one of them would give a believable wrong ANDROID_ID.
// Other bytes stay opaque, so each test here is one that made-up bytes do not pass by chance.

const KEYSTORE =
  'a keystore; get the certificate out with `keytool -exportcert -keystore FILE -alias NAME -file cert.der`';
export const PRIVATE_KEY =
  'a private key; pass the certificate that belongs to it, such as the .x509.pem beside a .pk8';
export const KEY_OR_REQUEST = 'a key or a signing request; pass the certificate that belongs to it';
export const SIGNATURE_BLOCK: string =
  'a PKCS #7 signature block, such as META-INF/CERT.RSA; pass the APK to parseApk, or get the certificate out with ' +
  '`openssl pkcs7 -inform DER -print_certs -in FILE`';
const ZIP =
  'an APK or another zip; read it with `parseApk(bytes)` from android-identity/files. `install` and `computeSsaid` take that whole result';

/** A pattern, and what to tell a caller whose input matches it. */
export interface Mistake {
  readonly pattern: RegExp;
  readonly message: string;
}

export function firstMistake(mistakes: readonly Mistake[], text: string): string | undefined {
  return mistakes.find(({ pattern }) => pattern.test(text))?.message;
}

/** How many bytes the patterns below are shown. */
const HEAD_LENGTH = 32;

// A DER value is a tag, a length and the content. A first length byte above 0x80 counts the length bytes that follow.
const SEQUENCE = 0x30;
const INDEFINITE_LENGTH = 0x80;
const TWO_BYTE_LENGTH = 0x82;
const VERSION_3 = [0xa0, 0x03, 0x02, 0x01, 0x02];

/** By the hex of the first bytes. `mayHaveMagic` must let each of these through. */
const MAGIC: readonly Mistake[] = [
  // "PK", then the mark of a first entry or of an empty archive.
  { pattern: /^504b(?:0304|0506)/, message: ZIP },
  // JKS and JCEKS, of version 1 or 2.
  { pattern: /^(?:feedfeed|cececece)0000000[12]/, message: KEYSTORE },
  // Bouncy Castle's BKS and UBER, which start with a version and the length of their salt. They have 32 bytes or more.
  { pattern: /^0000000[012]000000(?:14|40)(?=.{48})/, message: KEYSTORE },
];

/** A DER length in hex, such as `0d` or `82030d`. */
const LENGTH = '(?:[0-7].|80|81..|82....|83......)';

/** By the hex of what follows the header of a DER sequence. A certificate goes on with a sequence and a version. */
const STRUCTURES: readonly Mistake[] = [
  // PKCS #12: the version 3, then a sequence.
  { pattern: /^020103(?=30)/, message: KEYSTORE },
  // PKCS #7: the object identifier of signed data.
  { pattern: /^06092a864886f70d010702/, message: SIGNATURE_BLOCK },
  // The version 0 or 1, then a sequence (PKCS #8), an integer (RSA) or an octet string (EC).
  { pattern: /^02010[01](?:30|02|04)/, message: PRIVATE_KEY },
  // Bouncy Castle's BCFKS is the encrypted kind of key, one level down.
  { pattern: new RegExp(`^30${LENGTH}30${LENGTH}06`), message: KEYSTORE },
  // A sequence that starts with an algorithm, as in a public or encrypted key, or with the version 0 of a request.
  { pattern: new RegExp(`^30${LENGTH}(?:06|02010030${LENGTH}(?:31|30${LENGTH}30))`), message: KEY_OR_REQUEST },
];

function hexOf(bytes: Uint8Array, start: number): string {
  return Buffer.from(bytes.subarray(start, start + HEAD_LENGTH)).toString('hex');
}

/** Where the content of the DER value at `at` starts. */
function contentAt(bytes: Uint8Array, at: number): number {
  const lengthByte = bytes[at + 1] ?? 0;
  const furtherLengthBytes = Math.max(lengthByte - INDEFINITE_LENGTH, 0);
  return at + 2 + furtherLengthBytes;
}

/** How many bytes the DER value at the start says that it has, its header included. */
function declaredSize(bytes: Uint8Array): number {
  const lengthByte = bytes[1] ?? 0;
  const start = contentAt(bytes, 0);
  if (lengthByte <= INDEFINITE_LENGTH) return start + lengthByte;

  let length = 0;
  for (let at = 2; at < start; at++) length = length * 256 + (bytes[at] ?? 0);
  return start + length;
}

/** Nearly every call is with a certificate, so this test is on the bytes, which is much faster than a pattern. */
function hasCertificateBodyAt(bytes: Uint8Array, start: number): boolean {
  const versionAt = contentAt(bytes, start);
  return bytes[start] === SEQUENCE && VERSION_3.every((byte, index) => bytes[versionAt + index] === byte);
}

function mistakeInSequence(bytes: Uint8Array): string | undefined {
  const lengthByte = bytes[1];
  const start = contentAt(bytes, 0);
  const size = declaredSize(bytes);
  const isWhole = lengthByte === INDEFINITE_LENGTH || size === bytes.length;
  if (hasCertificateBodyAt(bytes, start)) {
    if (isWhole) return undefined;
    return `${bytes.length} bytes of one that has ${size}; it is cut short, or others follow it`;
  }

  const isPlausibleDer = bytes.length > HEAD_LENGTH && (isWhole || lengthByte === TWO_BYTE_LENGTH);
  return isPlausibleDer ? firstMistake(STRUCTURES, hexOf(bytes, start)) : undefined;
}

/** Whether a pattern of `MAGIC` starts with this byte. It spares nearly all other input the cost of the patterns. */
function mayHaveMagic(firstByte: number | undefined): boolean {
  return firstByte === 0x50 || firstByte === 0xfe || firstByte === 0xce || firstByte === 0x00;
}

/** What the bytes are and what to do about it, if they are known not to be one certificate. */
export function mistakenFor(bytes: Uint8Array): string | undefined {
  if (bytes[0] === SEQUENCE) return mistakeInSequence(bytes);
  return mayHaveMagic(bytes[0]) ? firstMistake(MAGIC, hexOf(bytes, 0)) : undefined;
}
