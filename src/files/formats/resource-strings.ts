// Reads the pool that holds every string of an APK's compiled XML (ResStringPool).
import type { ByteReader } from './byte-reader.js';

/** The byte offsets of the fields in the pool's header. The header is followed by a table of the strings' offsets. */
const HEADER = { COUNT: 8, FLAGS: 16, STRINGS_START: 20 };
const OFFSET_SIZE = 4;
const UTF8_FLAG = 0x100;
/** The maximum length of a string. This is Android's own limit for UTF-8 strings, and is far above any real name. */
const MAX_STRING_LENGTH = 0x7fff;
/**
 * The decoded strings may total at most this many times the size of the pool. A limit is needed because strings can
 * overlap in the pool, so a small pool could otherwise expand enormously.
 */
const MAX_EXPANSION = 4;

/** Returns the string at an index in the pool. */
export type StringPool = (index: number) => string;

/** Reads the length of a UTF-8 string: one byte, or two if the first has its top bit set. */
function readUtf8Length(reader: ByteReader): number {
  const first = reader.uint8();
  if (first < 0x80) return first;
  return (first - 0x80) * 0x100 + reader.uint8();
}

/** Reads the length of a UTF-16 string: one 16-bit unit, or two if the first has its top bit set. */
function readUtf16Length(reader: ByteReader): number {
  const first = reader.uint16();
  if (first < 0x8000) return first;
  return (first - 0x8000) * 0x10000 + reader.uint16();
}

function checkLength(reader: ByteReader, length: number): void {
  if (length > MAX_STRING_LENGTH) reader.fail(`a name in it is longer than ${MAX_STRING_LENGTH}`);
}

function readUtf8(reader: ByteReader): string {
  // The length is stored twice: first in characters, which is skipped, and then in bytes.
  readUtf8Length(reader);
  const length = readUtf8Length(reader);
  checkLength(reader, length);
  return reader.text(length, 'utf8');
}

function readUtf16(reader: ByteReader): string {
  const length = readUtf16Length(reader);
  checkLength(reader, length);
  return reader.text(2 * length, 'utf16le');
}

/** Returns a function that looks up strings in a string pool chunk. Each is decoded on first use, and then cached. */
export function stringPool(chunk: ByteReader, headerSize: number): StringPool {
  const count = chunk.uint32At(HEADER.COUNT);
  const isUtf8 = (chunk.uint32At(HEADER.FLAGS) & UTF8_FLAG) !== 0;
  const stringsStart = chunk.uint32At(HEADER.STRINGS_START);
  const decodedByOffset = new Map<number, string>();
  let lengthLeft = MAX_EXPANSION * chunk.bytes.length;

  return (index) => {
    if (index >= count) chunk.fail(`it has no string ${index}`);
    const offset = chunk.uint32At(headerSize + OFFSET_SIZE * index);
    const known = decodedByOffset.get(offset);
    if (known !== undefined) return known;

    const reader = chunk.from(stringsStart + offset);
    const text = isUtf8 ? readUtf8(reader) : readUtf16(reader);
    lengthLeft -= text.length;
    if (lengthLeft < 0) chunk.fail('its strings overlap');
    decodedByOffset.set(offset, text);
    return text;
  };
}
