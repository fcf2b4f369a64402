// Says what a file is, where it is plainly not what was wanted.
import { FormatError } from './format-error.js';

const TAB = 0x09;
const CARRIAGE_RETURN = 0x0d;
const ESCAPE = 0x1b;
const SPACE = 0x20;
const FIRST_NON_ASCII = 0x80;
const SAMPLE_LENGTH = 1024;

/** Text can have white space, the escape that starts a colour code, and the zeros of UTF-16, but no other control. */
function isStrayControl(byte: number): boolean {
  const isWhiteSpace = byte >= TAB && byte <= CARRIAGE_RETURN;
  return byte < SPACE && !isWhiteSpace && byte !== ESCAPE && byte !== 0;
}

/** Of random bytes, one in ten is a control character and half are not ASCII. Text has next to no control characters. */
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

/** Of all archives, only a zip is read. */
export function refuseOtherArchive(bytes: Buffer): void {
  for (const { name, offset, magic } of ARCHIVES) {
    if (bytes.toString('latin1', offset, offset + magic.length) === magic) {
      throw new FormatError(`this is ${name}; unpack it, and pass the folder or the bug report in it`);
    }
  }
}
