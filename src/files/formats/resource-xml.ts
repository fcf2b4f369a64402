// Reads the compiled XML that aapt puts in an APK (ResXMLTree). It is not the ABX of system files.
import { MAX_PARTS } from '../input/limits.js';
import { ByteReader } from './byte-reader.js';

const CHUNK = { STRINGS: 0x1, START_TAG: 0x102, END_TAG: 0x103, RESOURCE_IDS: 0x180 };
const TYPE = { NULL: 0, STRING: 3, FIRST_INT: 0x10, LAST_INT: 0x1f };
const UTF8 = 0x100;
const NONE = 0xffffffff;
/** Android's own limit on a string in UTF-8, and far above any name. */
const MAX_STRING_LENGTH = 0x7fff;

/** What an attribute has where its value lies in the APK's resource table. */
export const REFERENCE: unique symbol = Symbol('reference');
export type AttributeValue = string | number | typeof REFERENCE | undefined;

export interface ResourceElement {
  readonly name: string;
  /** One of Android's own attributes by its resource id, since a shrinker may drop the names; or any other by name. */
  attribute(key: number | string): AttributeValue;
}

function readString(reader: ByteReader, isUtf8: boolean): string {
  const unit = (): number => (isUtf8 ? reader.uint8() : reader.uint16());
  const high = isUtf8 ? 0x80 : 0x8000;
  const readLength = (): number => {
    const first = unit();
    return first < high ? first : (first - high) * 2 * high + unit();
  };
  // UTF-8 has its length twice: in characters, then in bytes.
  if (isUtf8) readLength();
  const length = readLength();
  if (length > MAX_STRING_LENGTH) reader.fail(`a name in it is longer than ${MAX_STRING_LENGTH}`);
  return reader.bytes.toString(isUtf8 ? 'utf8' : 'utf16le', reader.skip(isUtf8 ? length : 2 * length), reader.at);
}

/** Decodes a string when it is first asked for. */
function stringPool(chunk: ByteReader, headerSize: number): (index: number) => string {
  const count = chunk.uint32At(8);
  const isUtf8 = (chunk.uint32At(16) & UTF8) !== 0;
  const start = chunk.uint32At(20);
  const decoded = new Map<number, string>();
  // Strings can overlap, and so come to more than the pool.
  let lengthLeft = 4 * chunk.bytes.length;
  return (index) => {
    if (index >= count) chunk.fail(`it has no string ${index}`);
    const offset = chunk.uint32At(headerSize + 4 * index);
    let text = decoded.get(offset);
    if (text === undefined) {
      text = readString(chunk.from(start + offset), isUtf8);
      if ((lengthLeft -= text.length) < 0) chunk.fail('its strings overlap');
      decoded.set(offset, text);
    }
    return text;
  };
}

/** The tag lies from `start` up to `end`. */
function readElement(
  file: ByteReader,
  start: number,
  end: number,
  string: (index: number) => string,
  ids: ByteReader,
): ResourceElement {
  const name = string(file.uint32At(start + 4));
  const attribute = (key: number | string): AttributeValue => {
    const [first, step, count] = [file.uint16At(start + 8), file.uint16At(start + 10), file.uint16At(start + 12)];
    if (count > 1 && step < 20) file.fail('its attributes overlap');
    for (let index = 0, at = start + first; index < count; index++, at += step) {
      if (at + 20 > end) file.fail('an attribute lies outside its tag');
      const nameIndex = file.uint32At(at + 4);
      const id = 4 * nameIndex + 4 <= ids.bytes.length ? ids.uint32At(4 * nameIndex) : 0;
      if (typeof key === 'number' ? id !== key : file.uint32At(at) !== NONE || string(nameIndex) !== key) continue;
      const [raw, type, data] = [file.uint32At(at + 8), file.uint32At(at + 12) >>> 24, file.uint32At(at + 16)];
      if (type >= TYPE.FIRST_INT && type <= TYPE.LAST_INT) return data | 0;
      // Android reads its own attributes by their typed value, and the others by their text.
      if (typeof key === 'string' && raw !== NONE) return string(raw);
      return type === TYPE.STRING ? string(data) : type === TYPE.NULL ? undefined : REFERENCE;
    }
    return undefined;
  };
  return { name, attribute };
}

/** The elements down to `maxDepth`, where the root is 1, in order, up to the end of the first root. */
export function* resourceElements(bytes: Buffer, what: string, maxDepth: number): Generator<ResourceElement> {
  const file: ByteReader = new ByteReader(bytes, what, 2);
  file.at = file.uint16();
  let string: ((index: number) => string) | undefined;
  let ids = file.part(0);
  for (let depth = 0, chunks = 0; !file.isDone; chunks++) {
    const type = file.uint16At(file.at);
    const headerSize = file.uint16At(file.at + 2);
    const size = file.uint32At(file.at + 4);
    if (headerSize < 8 || size < headerSize) file.fail('a chunk is smaller than its header');
    if (chunks === MAX_PARTS) file.fail(`it has more parts than the limit of ${MAX_PARTS}`);
    const start = file.skip(size);
    if (type === CHUNK.STRINGS && depth === 0) string = stringPool(file.from(start).part(size), headerSize);
    else if (type === CHUNK.RESOURCE_IDS && depth === 0) ids = file.from(start + headerSize).part(size - headerSize);
    else if (type === CHUNK.END_TAG && --depth === 0) return;
    else if (type === CHUNK.START_TAG && ++depth <= maxDepth) {
      yield readElement(file, start + headerSize, file.at, string ?? file.fail('it has no strings'), ids);
    }
  }
  file.fail('it ends before its root element does');
}
