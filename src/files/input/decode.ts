// The one place where input is checked and bytes become text.
import { isAscii, isUtf8 } from 'node:buffer';
import { asBuffer, refuseAsBytes } from '../../core/bytes.js';
import { isBytes } from '../../core/check.js';
import { FormatError } from './format-error.js';
import { MAX_INPUT_BYTES, checkSize } from './limits.js';
import { looksEncrypted } from './other-bytes.js';
import { type ByteOrder, utf16Order, utf16Text } from './utf16.js';

export const FETCH_AS_BYTES: string =
  'copy the file on the phone, as with `su -c cp FILE /data/local/tmp`, then `adb pull` the copy and pass its bytes';

/** The start of binary XML, `ABX\0`, also where the zero was dropped (0x10 comes next) or became a space. */
const ABX_AS_TEXT = /^\uFEFF?ABX[\0\x10 ]/m;
/** Two zeros in the first few characters, as in `<\0?\0x\0`. */
const EARLY_ZEROS = /^.{0,3}\0.{0,3}\0/s;
/** How many characters at the start of a text are searched for those two. */
const SAMPLE_LENGTH = 1024;

export interface DecodeOptions {
  /** Lets bytes that are no UTF-8 become U+FFFD. The reader must then refuse that character in what it reads. */
  readonly mayBeBroken?: boolean;
}

export function checkInput(input: unknown, name: string = 'input'): string | Buffer {
  if (typeof input === 'string') {
    // No UTF-16 unit takes more than three bytes, so most strings need no count.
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

/** Decoding replaces what is no UTF-8, so the first fault is where the text, encoded again, differs from the bytes. */
function firstFaultyOffset(bytes: Buffer, decoded: string): number {
  return Buffer.from(decoded).findIndex((byte, index) => byte !== bytes[index]);
}

function decodeUtf8(bytes: Buffer, { mayBeBroken = false }: DecodeOptions): string {
  // ASCII is the same in Latin-1, which is quicker to decode.
  const isAllAscii = isAscii(bytes);
  const text = bytes.toString(isAllAscii ? 'latin1' : 'utf8');
  checkNotBinary(text);
  if (isAllAscii || isUtf8(bytes)) return text;

  if (looksEncrypted(bytes)) {
    throw new FormatError('this is binary data, perhaps encrypted or compressed, and not text', { offset: 0 });
  }
  if (mayBeBroken) return text;
  const offset = firstFaultyOffset(bytes, text);
  throw new FormatError('the text is cut short, or is in neither UTF-8 nor UTF-16; save it as UTF-8', { offset });
}

/** A UTF-8 byte-order mark stays, for an editor to keep. Readers pass over it as white space. */
export function decodeText(input: string | Buffer, options: DecodeOptions = {}): string {
  if (typeof input === 'string') {
    checkNotBinary(input);
    return input;
  }
  const order = utf16Order(input);
  return order === undefined ? decodeUtf8(input, options) : decodeUtf16(input, order);
}
