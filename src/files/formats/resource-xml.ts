// Reads the compiled XML that aapt puts in an APK (ResXMLTree). This differs from ABX, the binary XML of system files.
import { MAX_PARTS } from '../input/limits.js';
import { ByteReader } from './byte-reader.js';
import { type StringPool, stringPool } from './resource-strings.js';

const CHUNK_TYPE = { STRINGS: 0x1, START_TAG: 0x102, END_TAG: 0x103, RESOURCE_IDS: 0x180 };
const VALUE_TYPE = { NULL: 0, STRING: 3, FIRST_INT: 0x10, LAST_INT: 0x1f };

// The byte offsets of the fields in a chunk's header, a start tag and an attribute. The file is made of chunks, and
// each tag is one chunk. The offsets in `TAG` count from the end of that chunk's header.
const CHUNK = { TYPE: 0, HEADER_SIZE: 2, SIZE: 4 };
const TAG = { NAME: 4, ATTRIBUTES_START: 8, ATTRIBUTE_SIZE: 10, ATTRIBUTE_COUNT: 12 };
const ATTRIBUTE = { NAMESPACE: 0, NAME: 4, TEXT: 8, TYPE: 12, DATA: 16 };

const RESOURCE_ID_SIZE = 4;
const MIN_HEADER_SIZE = 8;
const MIN_ATTRIBUTE_SIZE = 20;
/** The string index that means "no string". */
const NO_STRING = 0xffffffff;

/** Returned as the value of an attribute that refers to the APK's resource table, such as `@string/name`. */
export const REFERENCE: unique symbol = Symbol('reference');
export type AttributeValue = string | number | typeof REFERENCE | undefined;

export interface ResourceElement {
  readonly name: string;
  /** The nesting depth. The root element has depth 1. */
  readonly depth: number;
  /**
   * Returns an attribute's value.
   * - For an `android:` attribute, pass its resource id. An APK shrinker may have removed its name.
   * - For an attribute with no namespace, such as `package`, pass its name.
   */
  attribute(key: number | string): AttributeValue;
}

/** The parts of the file that are needed to read a tag's attributes. */
interface Document {
  readonly file: ByteReader;
  readonly stringAt: StringPool;
  /** The resource id of each attribute name, in the order of the string pool. */
  readonly resourceIds: ByteReader;
}

/** Returns the resource id of the attribute name at `nameIndex` in the string pool, or 0 if the name has no id. */
function resourceIdOf({ resourceIds }: Document, nameIndex: number): number {
  const at = RESOURCE_ID_SIZE * nameIndex;
  return at + RESOURCE_ID_SIZE <= resourceIds.bytes.length ? resourceIds.uint32At(at) : 0;
}

/** Whether the attribute at offset `at` matches `key`, which is a resource id or a name with no namespace. */
function hasKey(document: Document, at: number, key: number | string): boolean {
  const { file, stringAt } = document;
  const nameIndex = file.uint32At(at + ATTRIBUTE.NAME);
  if (typeof key === 'number') return resourceIdOf(document, nameIndex) === key;
  return file.uint32At(at + ATTRIBUTE.NAMESPACE) === NO_STRING && stringAt(nameIndex) === key;
}

function valueAt({ file, stringAt }: Document, at: number, key: number | string): AttributeValue {
  const textIndex = file.uint32At(at + ATTRIBUTE.TEXT);
  // The value's type is the top byte of this 32-bit field.
  const type = file.uint32At(at + ATTRIBUTE.TYPE) >>> 24;
  const data = file.uint32At(at + ATTRIBUTE.DATA);

  if (type >= VALUE_TYPE.FIRST_INT && type <= VALUE_TYPE.LAST_INT) return data | 0; // as a signed number
  // A string can be stored twice: as raw text (`textIndex`) and as a typed value (`data`). Android uses:
  // - the raw text for an attribute that it looks up by name, such as `package`
  // - the typed value for an `android:` attribute, which it looks up by resource id
  if (typeof key === 'string' && textIndex !== NO_STRING) return stringAt(textIndex);
  if (type === VALUE_TYPE.STRING) return stringAt(data);
  if (type === VALUE_TYPE.NULL) return undefined;
  return REFERENCE;
}

function findAttribute(document: Document, tagStart: number, tagEnd: number, key: number | string): AttributeValue {
  const { file } = document;
  const first = tagStart + file.uint16At(tagStart + TAG.ATTRIBUTES_START);
  const size = file.uint16At(tagStart + TAG.ATTRIBUTE_SIZE);
  const count = file.uint16At(tagStart + TAG.ATTRIBUTE_COUNT);
  if (count > 1 && size < MIN_ATTRIBUTE_SIZE) file.fail('its attributes overlap');

  for (let index = 0; index < count; index++) {
    const at = first + index * size;
    if (at + MIN_ATTRIBUTE_SIZE > tagEnd) file.fail('an attribute lies outside its tag');
    if (hasKey(document, at, key)) return valueAt(document, at, key);
  }
  return undefined;
}

/**
 * Yields the elements that `isWanted` accepts, in document order, until the first root element ends. Elements deeper
 * than `maxDepth` are skipped cheaply, without a call to `isWanted`.
 */
export function* resourceElements(
  bytes: Buffer,
  what: string,
  maxDepth: number,
  isWanted: (name: string, depth: number) => boolean,
): Generator<ResourceElement> {
  // The whole file is one chunk, which contains all the other chunks. Skip its header to reach them.
  const file: ByteReader = new ByteReader(bytes, what);
  file.skip(file.uint16At(CHUNK.HEADER_SIZE));

  let stringAt: StringPool | undefined;
  let resourceIds = file.part(0);
  let depth = 0;
  for (let chunks = 0; !file.isDone; chunks++) {
    const start = file.at;
    const type = file.uint16At(start + CHUNK.TYPE);
    const headerSize = file.uint16At(start + CHUNK.HEADER_SIZE);
    const size = file.uint32At(start + CHUNK.SIZE);
    if (headerSize < MIN_HEADER_SIZE || size < headerSize) file.fail('a chunk is smaller than its header');
    if (chunks === MAX_PARTS) file.fail(`it has more parts than the limit of ${MAX_PARTS}`);
    file.skip(size);

    switch (type) {
      case CHUNK_TYPE.STRINGS:
        if (depth === 0) stringAt = stringPool(file.from(start).part(size), headerSize);
        break;
      case CHUNK_TYPE.RESOURCE_IDS:
        if (depth === 0) resourceIds = file.from(start + headerSize).part(size - headerSize);
        break;
      case CHUNK_TYPE.START_TAG: {
        depth++;
        if (depth > maxDepth) break;
        if (stringAt === undefined) file.fail('it has no strings');
        const tagStart = start + headerSize;
        const name = stringAt(file.uint32At(tagStart + TAG.NAME));
        if (!isWanted(name, depth)) break;

        const document = { file, stringAt, resourceIds };
        yield { name, depth, attribute: (key): AttributeValue => findAttribute(document, tagStart, start + size, key) };
        break;
      }
      case CHUNK_TYPE.END_TAG:
        depth--;
        if (depth === 0) return;
        break;
    }
  }
  file.fail('it ends before its root element does');
}
