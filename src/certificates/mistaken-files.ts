// Recognises the files that people mistake for a certificate. Hashing such a file would give a plausible but wrong
// ANDROID_ID. Tests pass arbitrary bytes as certificates, so keep each pattern specific enough to avoid chance matches.
import { SEQUENCE, contentAt, endOf, hasDeclaredSize, lengthsAddUp, startsAsCertificate } from './der-outline.js';
import { COPY_AS_BYTES, RE_ENCODED, textDamageMessage } from './re-encoded.js';

/** A kind of file that is not a certificate, with the patterns that identify it. */
interface MistakenFile {
  /** The end of the error message "expected a certificate, got …". */
  readonly message: string;
  /** Patterns for the file's first bytes, in hex. Each pattern's first byte must be listed in `MAGIC_FIRST_BYTES`. */
  readonly magic?: readonly RegExp[];
  /** Patterns for the content of the file's outer DER sequence, in hex. */
  readonly der?: readonly RegExp[];
  /** Patterns for a text file that contains no PEM certificate block. */
  readonly text?: readonly RegExp[];
}

/** A DER length in hex, such as `0d` or `82030d`. */
const LENGTH = '(?:[0-7].|80|81..|82....|83......)';

/** The known kinds of file. The first entry that matches determines the error message. */
const MISTAKEN_FILES: readonly MistakenFile[] = [
  {
    message:
      'an APK or another zip; read it with `parseApk(bytes)` from android-identity/files. `install` and `computeSsaid` take that whole result',
    // "PK", then the signature of a first entry or of an empty archive.
    magic: [/^504b(?:0304|0506)/],
  },
  {
    message: 'a keystore; get the certificate out with `keytool -exportcert -keystore FILE -alias NAME -file cert.der`',
    magic: [
      // The JKS and JCEKS keystore formats: a magic number, then version 1 or 2.
      /^(?:feedfeed|cececece)0000000[12]/,
      // Bouncy Castle's BKS and UBER formats: a version (0 to 2), then the length of the salt (0x14 or 0x40). The
      // lookahead requires 24 more bytes, so a file of under 32 bytes does not match.
      /^0000000[012]000000(?:14|40)(?=.{48})/,
    ],
    der: [
      // PKCS #12: the version 3, then a sequence.
      /^020103(?=30)/,
      // Bouncy Castle's BCFKS: two nested sequences, then the object identifier of the encryption algorithm.
      new RegExp(`^30${LENGTH}30${LENGTH}06`),
    ],
  },
  {
    message: 'a private key; pass the certificate that belongs to it, such as the .x509.pem beside a .pk8',
    // The version 0 or 1, then a sequence (PKCS #8), an integer (RSA) or an octet string (EC).
    der: [/^02010[01](?:30|02|04)/],
    text: [/PRIVATE KEY/],
  },
  {
    message:
      'a PKCS #7 signature block, such as META-INF/CERT.RSA; pass the APK to parseApk, or get the certificate out with ' +
      '`openssl pkcs7 -inform DER -print_certs -in FILE`',
    // The object identifier of PKCS #7 `signedData`.
    der: [/^06092a864886f70d010702/],
    text: [/-----BEGIN (?:PKCS7|CMS)/],
  },
  {
    message: 'a key or a signing request; pass the certificate that belongs to it',
    // A public key or an encrypted key starts with an algorithm identifier. A signing request starts with version 0.
    der: [new RegExp(`^30${LENGTH}(?:06|02010030${LENGTH}(?:31|30${LENGTH}30))`)],
    text: [/PUBLIC KEY|CERTIFICATE REQUEST/],
  },
  {
    message: 'a fingerprint, from which the certificate cannot be had; pass the certificate itself',
    // Sixteen bytes as `3A:F1:…`, or the label that `apksigner` puts before a digest.
    text: [/[\dA-F]{2}(?::[\dA-F]{2}){15}|digest: /i],
  },
  {
    message: RE_ENCODED,
    // Matches a DER certificate that was misread as UTF-16 and then saved as UTF-8: its first bytes, `30 82`, become
    // `e8 88 b0`. It needs its own pattern, because `textDamageMessage` searches for the certificate's validity dates,
    // and this conversion destroys them.
    magic: [/^(?:efbbbf)?e888b0(?:..){1,3}e88[48]b0/],
  },
];

/** The first byte of each `magic` pattern. Checking it first lets nearly all real certificates skip those patterns. */
const MAGIC_FIRST_BYTES = new Set([0x50, 0xfe, 0xce, 0x00, 0xef, 0xe8]);

/** How many bytes the `magic` and `der` patterns are matched against. */
const HEAD_LENGTH = 32;

/** The first byte of a DER length from 256 to 65535. */
const TWO_BYTE_LENGTH = 0x82;

function messageFor(form: 'magic' | 'der' | 'text', content: string): string | undefined {
  return MISTAKEN_FILES.find((file) => file[form]?.some((pattern) => pattern.test(content)))?.message;
}

function hexOf(bytes: Uint8Array, start: number): string {
  return Buffer.from(bytes.subarray(start, start + HEAD_LENGTH)).toString('hex');
}

function wrongSize(bytes: Uint8Array): string {
  const causes = 'it is cut short, or others follow it, or it went through text, which changes and adds line ends';
  return `${bytes.length} bytes of one that has ${endOf(bytes, 0)}; ${causes}. ${COPY_AS_BYTES}`;
}

/** Returns the error text for a binary file that is recognised as a keystore, a key, a zip or the like. */
export function otherKindOfFile(bytes: Uint8Array): string | undefined {
  const firstByte = bytes[0] ?? 0;
  if (MAGIC_FIRST_BYTES.has(firstByte)) return messageFor('magic', hexOf(bytes, 0));
  if (firstByte !== SEQUENCE || bytes.length <= HEAD_LENGTH) return undefined;

  const isPlausibleDer = hasDeclaredSize(bytes) || bytes[1] === TWO_BYTE_LENGTH;
  return isPlausibleDer ? messageFor('der', hexOf(bytes, contentAt(bytes, 0))) : undefined;
}

/** Returns the error text for a text that is recognised as a PEM key, a fingerprint or the like. */
export function otherKindOfText(text: string): string | undefined {
  return messageFor('text', text);
}

/** Returns the error text if the bytes are another kind of file or a damaged certificate, and otherwise `undefined`. */
export function certificateProblem(bytes: Uint8Array): string | undefined {
  if (!startsAsCertificate(bytes)) return otherKindOfFile(bytes) ?? textDamageMessage(bytes);
  if (!hasDeclaredSize(bytes)) return wrongSize(bytes);
  return lengthsAddUp(bytes) ? undefined : textDamageMessage(bytes);
}
