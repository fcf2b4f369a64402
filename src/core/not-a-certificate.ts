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
const ZIP = 'an APK or another zip; `parseApk(bytes).certificates` from android-identity/files gives its certificates';

const SEQUENCE = 0x30;
const HEAD_LENGTH = 32;

/** By the hex of the first bytes. */
const MAGIC: readonly (readonly [RegExp, string])[] = [
  [/^504b(?:0304|0506)/, ZIP],
  // JKS and JCEKS; then Bouncy Castle's BKS and UBER, which start with a version and the length of their salt.
  [/^(?:feedfeed|cececece)0000000[12]/, KEYSTORE],
  [/^0000000[012]000000(?:14|40)(?=.{48})/, KEYSTORE],
];

const LENGTH = '(?:[0-7].|80|81..|82....|83......)';

/** By the hex of what follows the header of a DER sequence. A certificate goes on with a sequence and a version. */
const STRUCTURES: readonly (readonly [RegExp, string])[] = [
  [/^020103(?=30)/, KEYSTORE],
  [/^06092a864886f70d010702/, SIGNATURE_BLOCK],
  [/^02010[01](?:30|02|04)/, PRIVATE_KEY],
  // Bouncy Castle's BCFKS is the encrypted kind of key, one level down.
  [new RegExp(`^30${LENGTH}30${LENGTH}06`), KEYSTORE],
  [new RegExp(`^30${LENGTH}(?:06|02010030${LENGTH}(?:31|30${LENGTH}30))`), KEY_OR_REQUEST],
];
const VERSION_3 = [0xa0, 0x03, 0x02, 0x01, 0x02];

function hexOf(bytes: Uint8Array, start: number): string {
  return Buffer.from(bytes.subarray(start, start + HEAD_LENGTH)).toString('hex');
}

/** Where the content of the DER value at `at` starts. */
function contentAt(bytes: Uint8Array, at: number): number {
  return at + 2 + Math.max((bytes[at + 1] ?? 0) - 0x80, 0);
}

/** Nearly every call is with a certificate, so this test is on the bytes, which is much faster than a pattern. */
function isCertificateAt(bytes: Uint8Array, start: number): boolean {
  const version = contentAt(bytes, start);
  return bytes[start] === SEQUENCE && VERSION_3.every((byte, index) => bytes[version + index] === byte);
}

function inSequence(bytes: Uint8Array): string | undefined {
  const first = bytes[1] ?? 0;
  const start = contentAt(bytes, 0);
  let length = first > 0x80 ? 0 : first;
  for (let at = 2; at < start; at++) length = length * 256 + (bytes[at] ?? 0);
  const isWhole = first === 0x80 || start + length === bytes.length;
  if (isCertificateAt(bytes, start)) {
    return isWhole
      ? undefined
      : `${bytes.length} bytes of one that has ${start + length}; it is cut short, or others follow it`;
  }
  const head = hexOf(bytes, start);
  const isPlausible = bytes.length > HEAD_LENGTH && (isWhole || first === 0x82);
  return isPlausible ? STRUCTURES.find(([pattern]) => pattern.test(head))?.[1] : undefined;
}

/** What the bytes are and what to do about it, if they are known not to be one certificate. */
export function mistakenFor(bytes: Uint8Array): string | undefined {
  const first = bytes[0];
  if (first === SEQUENCE) return inSequence(bytes);
  // Spares nearly all other input the cost of the patterns.
  if (first !== 0x50 && first !== 0xfe && first !== 0xce && first !== 0) return undefined;
  const head = hexOf(bytes, 0);
  return MAGIC.find(([pattern]) => pattern.test(head))?.[1];
}
