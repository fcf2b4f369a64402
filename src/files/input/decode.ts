// The one place where input is checked and bytes become text.
import { isAscii, isUtf8 } from 'node:buffer';
import { asBuffer, refuseAsBytes } from '../../core/bytes.js';
import { isBytes } from '../../core/check.js';
import { FormatError } from './format-error.js';
import { MAX_INPUT_BYTES, checkSize } from './limits.js';
import { looksEncrypted } from './other-bytes.js';

export const FETCH_AS_BYTES: string =
  'copy the file on the phone, as with `su -c cp FILE /data/local/tmp`, then `adb pull` the copy and pass its bytes';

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

/** By the byte-order mark or, as all this input starts with ASCII, by the zeros in the first two characters. */
export function utf16Order([a, b, c, d]: Buffer): 'le' | 'be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0 && c !== 0 && d === 0)) return 'le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b !== 0 && c === 0 && d !== 0) ? 'be' : undefined;
}

/** Of an even number of bytes. */
export function utf16Text(bytes: Buffer, order: 'le' | 'be'): string {
  return (order === 'le' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
}

function decodeUtf16(bytes: Buffer, order: 'le' | 'be'): string {
  if (bytes.length % 2 !== 0)
    throw new FormatError('the UTF-16 text ends in the middle of a character', { offset: bytes.length - 1 });
  const text = utf16Text(bytes, order);
  return text.startsWith('\uFEFF') ? text.slice(1) : text;
}

function refuseBinary(text: string): string {
  const start = text.slice(0, 1024);
  if (/^\uFEFF?ABX[\0\x10 ]/m.test(start)) {
    throw new FormatError(`this is binary XML (ABX) that was handled as text; ${FETCH_AS_BYTES}`, { offset: 0 });
  }
  if (/^.{0,3}\0.{0,3}\0/s.test(start)) {
    throw new FormatError(
      'this is binary data, UTF-32, or UTF-16 that was decoded wrongly; pass UTF-8 or UTF-16 bytes',
      { offset: 0 },
    );
  }
  return text;
}

function decodeUtf8(bytes: Buffer, mayBeBroken: boolean): string {
  if (isAscii(bytes)) return refuseBinary(bytes.toString('latin1'));
  const text = refuseBinary(bytes.toString('utf8'));
  if (isUtf8(bytes)) return text;
  if (looksEncrypted(bytes))
    throw new FormatError('this is binary data, perhaps encrypted or compressed, and not text', { offset: 0 });
  if (mayBeBroken) return text;
  const mended = Buffer.from(text);
  const offset = mended.findIndex((byte, index) => byte !== bytes[index]);
  throw new FormatError('the text is cut short, or is in neither UTF-8 nor UTF-16; save it as UTF-8', { offset });
}

/**
 * A UTF-8 byte-order mark stays, for an editor to keep. Readers pass over it as white space. With `mayBeBroken`, bytes that
 * are no UTF-8 become U+FFFD, and the reader must refuse that in what it reads.
 */
export function decodeText(input: string | Buffer, mayBeBroken: boolean = false): string {
  if (typeof input === 'string') return refuseBinary(input);
  const order = utf16Order(input);
  return order === undefined ? decodeUtf8(input, mayBeBroken) : refuseBinary(decodeUtf16(input, order));
}
