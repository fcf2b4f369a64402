import { expected, tagOf } from './check.js';

/**
 * Whether `text` is one or more whole bytes in hex.
 *
 * Node stops decoding at an invalid digit, so the text is valid if all of it was decoded. This is several times faster
 * than a regular expression. However, Node decodes some non-ASCII characters too, such as `š` (U+0161) as `a`.
 * Measuring the text's length in UTF-8 bytes rejects those.
 */
export function isHex(text: string): boolean {
  return text !== '' && Buffer.from(text, 'hex').length * 2 === Buffer.byteLength(text);
}

/** Wraps the bytes in a `Buffer` without copying them. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

const CLASSES_WITH_ARRAY_BUFFER_METHOD = ['Blob', 'File', 'Response'];

/** Returns advice on converting a `Blob`, an `ArrayBuffer` or the like to a `Uint8Array`, or `''` for other values. */
function conversionAdvice(value: unknown): string {
  const tag = tagOf(value);
  if (CLASSES_WITH_ARRAY_BUFFER_METHOD.includes(tag)) return '; pass new Uint8Array(await value.arrayBuffer())';
  if (tag.endsWith('ArrayBuffer')) return '; pass new Uint8Array(value)';
  return '';
}

/**
 * Throws a TypeError for a value that should be a `Uint8Array`. If the value holds bytes in another form, the message
 * says how to convert it.
 */
export function refuseAsBytes(name: string, what: string, value: unknown): never {
  throw new TypeError(expected(name, what, value) + conversionAdvice(value));
}

const TAB = 0x09;
const CARRIAGE_RETURN = 0x0d;
const ESCAPE = 0x1b;

/**
 * Whether the byte is a control character that does not occur in text. Zero and ESC count as text, because UTF-16
 * contains zeros and terminal output contains escape sequences.
 */
export function isBinaryByte(byte: number): boolean {
  return (byte > 0 && byte < TAB) || (byte > CARRIAGE_RETURN && byte < ESCAPE);
}
