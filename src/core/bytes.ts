import { expected, tagOf } from './check.js';

/**
 * Whether `text` is one or more whole bytes in hex. Decoding stops at a bad digit, and is several times faster than a
 * regular expression. Node would decode `š` (U+0161) as `a`, so the length is compared in UTF-8, which rules out all but ASCII.
 */
export function isHex(text: string): boolean {
  return text !== '' && Buffer.from(text, 'hex').length * 2 === Buffer.byteLength(text);
}

/** A view of the same memory. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

const CLASSES_WITH_ARRAY_BUFFER_METHOD = ['Blob', 'File', 'Response'];

/** How to get the bytes out of a value that holds them in another form, or nothing. */
function conversionAdvice(value: unknown): string {
  const tag = tagOf(value);
  if (CLASSES_WITH_ARRAY_BUFFER_METHOD.includes(tag)) return '; pass new Uint8Array(await value.arrayBuffer())';
  if (tag.endsWith('ArrayBuffer')) return '; pass new Uint8Array(value)';
  return '';
}

/** For a value that is no `Uint8Array`. If it holds bytes in another form, the message says how to get them out. */
export function refuseAsBytes(name: string, what: string, value: unknown): never {
  throw new TypeError(expected(name, what, value) + conversionAdvice(value));
}

const TAB = 0x09;
const CARRIAGE_RETURN = 0x0d;
const ESCAPE = 0x1b;

/** A control character that text does not have. UTF-16 has zeros, and a terminal's output has escapes. */
export function isBinaryByte(byte: number): boolean {
  return (byte > 0 && byte < TAB) || (byte > CARRIAGE_RETURN && byte < ESCAPE);
}
