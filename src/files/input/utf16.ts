// Recognises and converts UTF-16, which PowerShell writes when it redirects a command's output to a file.

/** Little-endian or big-endian. */
export type ByteOrder = 'le' | 'be';

/**
 * Returns the byte order if the bytes are UTF-16, and otherwise `undefined`. Without a byte-order mark, the order is
 * detected from the zero bytes in the first two characters, since all supported input starts with ASCII.
 */
export function utf16Order(bytes: Buffer): ByteOrder | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'be';
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[2] !== 0 && bytes[3] === 0) return 'le';
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0 && bytes[3] !== 0) return 'be';
  return undefined;
}

/** Decodes UTF-16. The number of bytes must be even. */
export function utf16Text(bytes: Buffer, order: ByteOrder): string {
  const littleEndian = order === 'le' ? bytes : Buffer.from(bytes).swap16();
  return littleEndian.toString('utf16le');
}

export function utf16Bytes(text: string, order: ByteOrder): Buffer {
  const littleEndian = Buffer.from(text, 'utf16le');
  return order === 'le' ? littleEndian : littleEndian.swap16();
}
