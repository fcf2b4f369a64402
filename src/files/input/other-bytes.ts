// Recognises input of the wrong kind, such as encrypted data or a tar archive, so that the error can say what it is.
import { FormatError } from './format-error.js';

const TAB = 0x09;
const CARRIAGE_RETURN = 0x0d;
const ESCAPE = 0x1b;
const SPACE = 0x20;
const FIRST_NON_ASCII = 0x80;
const SAMPLE_LENGTH = 1024;

/**
 * Whether a byte is a control character that is unexpected in text. Three kinds are expected and return false: white
 * space, the ESC that starts a colour code, and the zero bytes of UTF-16.
 */
function isStrayControl(byte: number): boolean {
  const isWhiteSpace = byte >= TAB && byte <= CARRIAGE_RETURN;
  return byte < SPACE && !isWhiteSpace && byte !== ESCAPE && byte !== 0;
}

/**
 * Whether the bytes look random, like encrypted or compressed data. In random data, about one byte in ten is a control
 * character and half are not ASCII, whereas text has almost no control characters.
 */
export function looksEncrypted(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, SAMPLE_LENGTH);
  const controls = sample.filter(isStrayControl).length;
  const nonAscii = sample.filter((byte) => byte >= FIRST_NON_ASCII).length;
  return controls > sample.length / 40 && nonAscii > sample.length / 4;
}

/** A kind of archive, known by the `magic` bytes that it has at `offset`. */
interface Archive {
  readonly name: string;
  readonly offset: number;
  readonly magic: string;
}

const ARCHIVES: readonly Archive[] = [
  { name: 'a tar archive', offset: 257, magic: 'ustar' },
  { name: 'a gzip file', offset: 0, magic: '\x1f\x8b\x08' },
  { name: 'a 7z archive', offset: 0, magic: '7z\xbc\xaf' },
  { name: 'a RAR archive', offset: 0, magic: 'Rar!\x1a' },
  { name: 'an xz file', offset: 0, magic: '\xfd7zXZ' },
  { name: 'a backup by `adb backup`', offset: 0, magic: 'ANDROID BACKUP\n' },
];

/** Throws if the bytes are an archive in an unsupported format, such as tar or gzip. Only zip is supported. */
export function refuseOtherArchive(bytes: Buffer): void {
  for (const { name, offset, magic } of ARCHIVES) {
    if (bytes.toString('latin1', offset, offset + magic.length) === magic) {
      throw new FormatError(`this is ${name}; unpack it, and pass the folder or the bug report in it`);
    }
  }
}
