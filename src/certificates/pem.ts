// Finds the certificate in text. No message here quotes the text, since it may be a private key.
import { asBuffer, isBinaryByte } from '../core/bytes.js';
import { otherKindOfText } from './mistaken-files.js';
import { reEncoding } from './re-encoded.js';

const BEGIN = '-----BEGIN ';
/** A certificate's block. Its END line is optional here, so that a block which was cut short can be reported. */
const BLOCK = /-----BEGIN (?:X509 )?CERTIFICATE-----(?<body>[^-]*)(?<end>-----END (?:X509 )?CERTIFICATE-----)?/g;
/** Base64 with no PEM lines around it: `MIIDDTCC…` of DER, or `LS0tLS1CRUdJTi…` of a whole PEM file. */
const BARE_BASE64 = /^\s*(?:MI[GHI][\w+/]{60}|LS0tLS1CRUdJTi)/;
/** DER in hex: `3082030d…`, `30 81 f2 …` or `30:82:03:0D:…`. */
const BARE_HEX = /^\s*30[ :]?8[12](?:[\s:]{0,2}[\da-f]{2}){30}/i;
/** What `keytool` and `apksigner` print: `SHA256: 3A:F1:…` and `SHA-256 digest: 3af1…`. */
const PRINTED_DIGEST = /SHA-?(?:1|256)(?: digest|\))?: [\da-f:]{40}/i;
/** The byte order mark of UTF-16 or UTF-8, read as Latin-1, and the zeros of UTF-16. */
const ENCODING_BYTES = /^(?:\xff\xfe|\xfe\xff|\xef\xbb\xbf)|\0/g;
const WHITE_SPACE = /\s/g;

/** How many bytes tell text from binary data. */
const SNIFFED_LENGTH = 32;
const MAX_TEXT_LENGTH = 2 ** 20;

function startsAsText(bytes: Uint8Array): boolean {
  for (let at = 0; at < SNIFFED_LENGTH && at < bytes.length; at++) {
    if (isBinaryByte(bytes[at] ?? 0)) return false;
  }
  return true;
}

/** The text in a file's bytes, if it is about a certificate or key. All that matters is ASCII, so UTF-16 loses its zeros. */
export function textIn(bytes: Uint8Array): string | undefined {
  const hasUtf16Mark = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
  if (!hasUtf16Mark && !startsAsText(bytes)) return undefined;

  const text = asBuffer(bytes).toString('latin1', 0, MAX_TEXT_LENGTH).replace(ENCODING_BYTES, '');
  const isAboutCertificate =
    text.includes(BEGIN) || BARE_BASE64.test(text) || BARE_HEX.test(text) || PRINTED_DIGEST.test(text);
  return isAboutCertificate ? text : undefined;
}

/** The one certificate in PEM text, whatever stands around it. */
export function decodePem(text: string, name: string): Uint8Array {
  const [block, second] = text.matchAll(BLOCK);
  if (block === undefined) {
    const got = reEncoding(Buffer.from(text)) ?? otherKindOfText(text);
    const other = `${text.length} characters of other text; pass a PEM or DER file's bytes, or an even number of hex digits`;
    throw new RangeError(`${name}: expected a certificate, got ${got ?? other}`);
  }
  if (second !== undefined) {
    throw new RangeError(`${name}: expected one certificate, got several; of a chain, Android uses the first`);
  }

  const { body = '', end } = block.groups ?? {};
  const base64 = body.replace(WHITE_SPACE, '');
  const bytes = Buffer.from(base64, 'base64');
  // Node skips what is not base64, so only encoding the bytes again shows damage.
  if (end === undefined || bytes.toString('base64') !== base64) {
    throw new RangeError(`${name}: expected base64 and an END line in the PEM block, got a damaged one`);
  }
  return bytes;
}
