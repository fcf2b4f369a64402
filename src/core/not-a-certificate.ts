// Knows the things that people take for a certificate. Hashing one of them would give a believable wrong ANDROID_ID.
// Other bytes stay opaque, so each test here is one that made-up bytes do not pass by chance.
import { SEQUENCE, contentAt, endOf, hasDeclaredSize, lengthsAddUp, startsAsCertificate } from './certificate-shape.js';
import { COPY_AS_BYTES, RE_ENCODED, reEncoding } from './re-encoded.js';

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

/** The first byte of a DER length from 256 to 65535. */
const TWO_BYTE_LENGTH = 0x82;

/** By the hex of the first bytes. `MAGIC_FIRST_BYTES` must have the start of each. */
const MAGIC: readonly Mistake[] = [
  // "PK", then the mark of a first entry or of an empty archive.
  { pattern: /^504b(?:0304|0506)/, message: ZIP },
  // JKS and JCEKS, of version 1 or 2.
  { pattern: /^(?:feedfeed|cececece)0000000[12]/, message: KEYSTORE },
  // Bouncy Castle's BKS and UBER, which start with a version and the length of their salt. They have 32 bytes or more.
  { pattern: /^0000000[012]000000(?:14|40)(?=.{48})/, message: KEYSTORE },
  // The two sequences that start a certificate, read as UTF-16 and saved as UTF-8. That alone leaves no digit of its times.
  { pattern: /^(?:efbbbf)?e888b0(?:..){1,3}e88[48]b0/, message: RE_ENCODED },
];

/** They spare nearly all other input the cost of the patterns. */
const MAGIC_FIRST_BYTES = new Set([0x50, 0xfe, 0xce, 0x00, 0xef, 0xe8]);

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

function wrongSize(bytes: Uint8Array): string {
  const causes = 'it is cut short, or others follow it, or it went through text, which changes and adds line ends';
  return `${bytes.length} bytes of one that has ${endOf(bytes, 0)}; ${causes}. ${COPY_AS_BYTES}`;
}

/** A keystore, a key, a zip or the like. */
export function otherKindOfFile(bytes: Uint8Array): string | undefined {
  const firstByte = bytes[0] ?? 0;
  if (MAGIC_FIRST_BYTES.has(firstByte)) return firstMistake(MAGIC, hexOf(bytes, 0));
  if (firstByte !== SEQUENCE || bytes.length <= HEAD_LENGTH) return undefined;

  const isPlausibleDer = hasDeclaredSize(bytes) || bytes[1] === TWO_BYTE_LENGTH;
  return isPlausibleDer ? firstMistake(STRUCTURES, hexOf(bytes, contentAt(bytes, 0))) : undefined;
}

/** What the bytes are and what to do about it, if they are known not to be one certificate as it was made. */
export function mistakenFor(bytes: Uint8Array): string | undefined {
  if (!startsAsCertificate(bytes)) return otherKindOfFile(bytes) ?? reEncoding(bytes);
  if (!hasDeclaredSize(bytes)) return wrongSize(bytes);
  return lengthsAddUp(bytes) ? undefined : reEncoding(bytes);
}
