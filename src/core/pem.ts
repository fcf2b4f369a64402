// Finds the certificate in text. No message here quotes the text, since it may be a private key.
import { asBuffer } from './bytes.js';
import { KEY_OR_REQUEST, PRIVATE_KEY, SIGNATURE_BLOCK } from './not-a-certificate.js';

const BEGIN = '-----BEGIN ';
const BLOCK = /-----BEGIN (?:X509 )?CERTIFICATE-----([^-]*)(-----END (?:X509 )?CERTIFICATE-----)?/g;
/** The start of DER in base64 or hex with no PEM lines around it, or of what `keytool` and `apksigner` print. */
const OTHER_TEXT = /^\s*(?:MI[GHI][\w+/]{60}|3082[\da-f]{60})|SHA-?(?:1|256)(?: digest|\))?: [\da-f:]{40}/i;

const OTHER_BLOCKS: readonly (readonly [RegExp, string])[] = [
  [/PRIVATE KEY/, PRIVATE_KEY],
  [/-----BEGIN (?:PKCS7|CMS)/, SIGNATURE_BLOCK],
  [/PUBLIC KEY|CERTIFICATE REQUEST/, KEY_OR_REQUEST],
  [
    /[\dA-F]{2}(?::[\dA-F]{2}){15}|digest: /i,
    'a fingerprint, from which the certificate cannot be had; pass the certificate itself',
  ],
];

function startsAsText(bytes: Uint8Array): boolean {
  for (let at = 0; at < 32 && at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte !== 0 && (byte < 0x09 || (byte > 0x0d && byte < 0x1b))) return false;
  }
  return true;
}

/** The text in a file's bytes, if it is about a certificate or key. All that matters is ASCII, so UTF-16 loses its zeros. */
export function textIn(bytes: Uint8Array): string | undefined {
  const hasUtf16Mark = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
  if (!hasUtf16Mark && !startsAsText(bytes)) return undefined;
  const text = asBuffer(bytes)
    .toString('latin1', 0, 2 ** 20)
    .replace(/^(?:\xff\xfe|\xfe\xff|\xef\xbb\xbf)|\0/g, '');
  return text.includes(BEGIN) || OTHER_TEXT.test(text) ? text : undefined;
}

/** The one certificate in PEM text, whatever stands around it. */
export function decodePem(text: string, name: string): Uint8Array {
  const [block, second] = text.matchAll(BLOCK);
  if (block === undefined) {
    const got = OTHER_BLOCKS.find(([pattern]) => pattern.test(text))?.[1];
    const other = `${text.length} characters of other text; pass a PEM or DER file's bytes, or a string of hex`;
    throw new RangeError(`${name}: expected a certificate, got ${got ?? other}`);
  }
  if (second !== undefined) {
    throw new RangeError(`${name}: expected one certificate, got several; of a chain, Android uses the first`);
  }
  const body = (block[1] ?? '').replace(/\s/g, '');
  const bytes = Buffer.from(body, 'base64');
  if (block[2] === undefined || bytes.toString('base64') !== body) {
    throw new RangeError(`${name}: expected base64 and an END line in the PEM block, got a damaged one`);
  }
  return bytes;
}
