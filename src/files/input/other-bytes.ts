// Says what a file is, where it is plainly not what was wanted.
import { FormatError } from './format-error.js';

/** Random bytes have one control character in ten, and text has next to none. */
export function looksEncrypted(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, 1024);
  const controls = start.filter((byte) => byte > 0 && (byte < 0x09 || (byte > 0x0d && byte < 0x20 && byte !== 0x1b)));
  const high = start.filter((byte) => byte >= 0x80);
  return controls.length * 40 > start.length && high.length * 4 > start.length;
}

const ARCHIVES: readonly (readonly [name: string, offset: number, magic: string])[] = [
  ['a tar archive', 257, 'ustar'],
  ['a gzip file', 0, '\x1f\x8b\x08'],
  ['a 7z archive', 0, '7z\xbc\xaf'],
  ['a RAR archive', 0, 'Rar!\x1a'],
  ['an xz file', 0, '\xfd7zXZ'],
  ['a backup by `adb backup`', 0, 'ANDROID BACKUP\n'],
];

/** Of all archives, only a zip is read. */
export function refuseOtherArchive(bytes: Buffer): void {
  const [name] =
    ARCHIVES.find(([, offset, magic]) => bytes.toString('latin1', offset, offset + magic.length) === magic) ?? [];
  if (name !== undefined)
    throw new FormatError(`this is ${name}; unpack it, and pass the folder or the bug report in it`);
}
