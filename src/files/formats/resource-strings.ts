// Reads the pool that holds every string of an APK's compiled XML (ResStringPool).
import type { ByteReader } from './byte-reader.js';

/** Where the fields of the pool's header are. A table of each string's offset follows the header. */
const HEADER = { COUNT: 8, FLAGS: 16, STRINGS_START: 20 };
const OFFSET_SIZE = 4;
const UTF8_FLAG = 0x100;
/** Android's own limit on a string in UTF-8, and far above any name. */
const MAX_STRING_LENGTH = 0x7fff;
/** Strings can overlap, and so come to far more than the pool's own size. They may come to this many times that. */
const MAX_EXPANSION = 4;

/** Gives the string that has an index in the pool. */
export type StringPool = (index: number) => string;

/** A length takes one byte, or two if the first has its top bit set. */
function readUtf8Length(reader: ByteReader): number {
  const first = reader.uint8();
  if (first < 0x80) return first;
  return (first - 0x80) * 0x100 + reader.uint8();
}

/** A length takes one 16-bit unit, or two if the first has its top bit set. */
function readUtf16Length(reader: ByteReader): number {
  const first = reader.uint16();
  if (first < 0x8000) return first;
  return (first - 0x8000) * 0x10000 + reader.uint16();
}

function checkLength(reader: ByteReader, length: number): void {
  if (length > MAX_STRING_LENGTH) reader.fail(`a name in it is longer than ${MAX_STRING_LENGTH}`);
}

function readUtf8(reader: ByteReader): string {
  // The length is there twice: in characters, which is not needed, and then in bytes.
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

/** The pool decodes a string when it is first asked for. */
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
