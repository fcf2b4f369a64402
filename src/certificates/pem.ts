// Extracts a certificate from PEM text. No error message here quotes the text, because it may be a private key.
import { asBuffer, isBinaryByte } from '../core/bytes.js';
import { otherKindOfText } from './mistaken-files.js';
import { textDamageMessage } from './re-encoded.js';

const BEGIN = '-----BEGIN ';
/** A PEM certificate block. The END line is optional in this pattern, so that a truncated block can be reported. */
const BLOCK = /-----BEGIN (?:X509 )?CERTIFICATE-----(?<body>[^-]*)(?<end>-----END (?:X509 )?CERTIFICATE-----)?/g;
/**
 * Matches base64 that has no BEGIN and END lines. The base64 of a DER file starts like `MIIDDTCC…`. The base64 of a
 * whole PEM file starts with `LS0tLS1CRUdJTi`.
 */
const BARE_BASE64 = /^\s*(?:MI[GHI][\w+/]{60}|LS0tLS1CRUdJTi)/;
/** DER in hex: `3082030d…`, `30 81 f2 …` or `30:82:03:0D:…`. */
const BARE_HEX = /^\s*30[ :]?8[12](?:[\s:]{0,2}[\da-f]{2}){30}/i;
/** A fingerprint as `keytool` or `apksigner` prints it: `SHA256: 3A:F1:…` or `SHA-256 digest: 3af1…`. */
const PRINTED_DIGEST = /SHA-?(?:1|256)(?: digest|\))?: [\da-f:]{40}/i;
/**
 * The bytes to strip from a file that was read as Latin-1: a UTF-16 or UTF-8 byte order mark, and UTF-16's zero bytes.
 */
const ENCODING_BYTES = /^(?:\xff\xfe|\xfe\xff|\xef\xbb\xbf)|\0/g;
const WHITE_SPACE = /\s/g;

/** How many bytes at the start of a file are examined to decide whether it is text. */
const SNIFFED_LENGTH = 32;
const MAX_TEXT_LENGTH = 2 ** 20;

function startsAsText(bytes: Uint8Array): boolean {
  for (let at = 0; at < SNIFFED_LENGTH && at < bytes.length; at++) {
    if (isBinaryByte(bytes[at] ?? 0)) return false;
  }
  return true;
}

/**
 * Returns a file's content as a string if it is text that looks like a certificate, a key or a fingerprint. Only ASCII
 * characters matter here, so UTF-16 is decoded by dropping its zero bytes.
 */
export function textIn(bytes: Uint8Array): string | undefined {
  const hasUtf16Mark = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
  if (!hasUtf16Mark && !startsAsText(bytes)) return undefined;

  const text = asBuffer(bytes).toString('latin1', 0, MAX_TEXT_LENGTH).replace(ENCODING_BYTES, '');
  const isAboutCertificate =
    text.includes(BEGIN) || BARE_BASE64.test(text) || BARE_HEX.test(text) || PRINTED_DIGEST.test(text);
  return isAboutCertificate ? text : undefined;
}

/** Decodes the single certificate in PEM text, and ignores any text around its block. */
export function decodePem(text: string, name: string): Uint8Array {
  const [block, second] = text.matchAll(BLOCK);
  if (block === undefined) {
    const got = textDamageMessage(Buffer.from(text)) ?? otherKindOfText(text);
    const other = `${text.length} characters of other text; pass a PEM or DER file's bytes, or an even number of hex digits`;
    throw new RangeError(`${name}: expected a certificate, got ${got ?? other}`);
  }
  if (second !== undefined) {
    throw new RangeError(`${name}: expected one certificate, got several; of a chain, Android uses the first`);
  }

  const { body = '', end } = block.groups ?? {};
  const base64 = body.replace(WHITE_SPACE, '');
  const bytes = Buffer.from(base64, 'base64');
  // Node's decoder silently skips invalid characters, so detect damage by encoding the bytes again and comparing.
  if (end === undefined || bytes.toString('base64') !== base64) {
    throw new RangeError(`${name}: expected base64 and an END line in the PEM block, got a damaged one`);
  }
  return bytes;
}
