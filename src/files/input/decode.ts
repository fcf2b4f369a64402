// Validates the input of the parsers, and decodes its bytes to text.
import { isAscii, isUtf8 } from 'node:buffer';
import { asBuffer, refuseAsBytes } from '../../core/bytes.js';
import { isBytes } from '../../core/check.js';
import { FormatError } from './format-error.js';
import { MAX_INPUT_BYTES, checkSize } from './limits.js';
import { looksEncrypted } from './other-bytes.js';
import { type ByteOrder, utf16Order, utf16Text } from './utf16.js';

export const FETCH_AS_BYTES: string =
  'copy the file on the phone, as with `su -c cp FILE /data/local/tmp`, then `adb pull` the copy and pass its bytes';

/**
 * Matches `ABX\0`, the start of binary XML. Handling the file as text can damage the zero byte, so two other forms
 * match too:
 * - `ABX\x10`, where the zero byte was dropped. 0x10 is the byte that follows it.
 * - `ABX `, where the zero byte became a space.
 */
const ABX_AS_TEXT = /^\uFEFF?ABX[\0\x10 ]/m;
/**
 * Matches two NUL characters near the start of a text, as in `<\0?\0x\0`. They indicate binary data or a wrong
 * decoding.
 */
const EARLY_ZEROS = /^.{0,3}\0.{0,3}\0/s;
/** How many characters at the start of a text are tested against `ABX_AS_TEXT` and `EARLY_ZEROS`. */
const SAMPLE_LENGTH = 1024;

export interface DecodeOptions {
  /**
   * Whether invalid UTF-8 is decoded as U+FFFD instead of causing an error. The caller must then reject U+FFFD in the
   * values that it uses.
   */
  readonly allowsInvalidUtf8?: boolean;
}

export function checkInput(input: unknown, name: string = 'input'): string | Buffer {
  if (typeof input === 'string') {
    // A UTF-16 code unit takes at most three bytes in UTF-8, so only a long string needs its bytes counted.
    if (input.length * 3 > MAX_INPUT_BYTES) checkSize(Buffer.byteLength(input));
    return input;
  }
  if (!isBytes(input)) refuseAsBytes(name, 'a string or a Uint8Array', input);
  checkSize(input.length);
  return asBuffer(input);
}

function checkNotBinary(text: string): void {
  const start = text.slice(0, SAMPLE_LENGTH);
  if (ABX_AS_TEXT.test(start)) {
    throw new FormatError(`this is binary XML (ABX) that was handled as text; ${FETCH_AS_BYTES}`, { offset: 0 });
  }
  if (EARLY_ZEROS.test(start)) {
    throw new FormatError(
      'this is binary data, UTF-32, or UTF-16 that was decoded wrongly; pass UTF-8 or UTF-16 bytes',
      { offset: 0 },
    );
  }
}

function decodeUtf16(bytes: Buffer, order: ByteOrder): string {
  if (bytes.length % 2 !== 0) {
    throw new FormatError('the UTF-16 text ends in the middle of a character', { offset: bytes.length - 1 });
  }
  const decoded = utf16Text(bytes, order);
  const text = decoded.startsWith('\uFEFF') ? decoded.slice(1) : decoded;
  checkNotBinary(text);
  return text;
}

/**
 * Returns the offset of the first invalid UTF-8 byte. Decoding replaced the invalid bytes with U+FFFD, so this is the
 * first offset at which the re-encoded text differs from the original bytes.
 */
function firstFaultyOffset(bytes: Buffer, decoded: string): number {
  return Buffer.from(decoded).findIndex((byte, index) => byte !== bytes[index]);
}

function decodeUtf8(bytes: Buffer, { allowsInvalidUtf8 = false }: DecodeOptions): string {
  // Decode pure ASCII as Latin-1, which gives the same text and is faster than UTF-8.
  const isAllAscii = isAscii(bytes);
  const text = bytes.toString(isAllAscii ? 'latin1' : 'utf8');
  checkNotBinary(text);
  if (isAllAscii || isUtf8(bytes)) return text;

  if (looksEncrypted(bytes)) {
    throw new FormatError('this is binary data, perhaps encrypted or compressed, and not text', { offset: 0 });
  }
  if (allowsInvalidUtf8) return text;
  const offset = firstFaultyOffset(bytes, text);
  throw new FormatError('the text is cut short, or is in neither UTF-8 nor UTF-16; save it as UTF-8', { offset });
}

/**
 * Decodes UTF-8 or UTF-16 input. A UTF-8 byte-order mark is kept, so that code which edits a file can write it back.
 * The parsers skip it as white space.
 */
export function decodeText(input: string | Buffer, options: DecodeOptions = {}): string {
  if (typeof input === 'string') {
    checkNotBinary(input);
    return input;
  }
  const order = utf16Order(input);
  return order === undefined ? decodeUtf8(input, options) : decodeUtf16(input, order);
}
