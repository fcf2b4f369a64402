// Lists a zip's entries from its central directory, and inflates individual entries on request. The data of the other
// entries is never read.
import { type ZlibOptions, constants, crc32, gzipSync, inflateRawSync } from 'node:zlib';
import { show } from '../../core/check.js';
import { FormatError } from '../input/format-error.js';
import { MAX_INPUT_BYTES, MIB, NO_LIMIT, tooLarge } from '../input/limits.js';
import { ByteReader } from './byte-reader.js';

export const MAX_ZIP_BYTES: number = 2048 * MIB;

const SIGNATURE = { LOCAL: 0x04034b50, ENTRY: 0x02014b50, END: 0x06054b50, END_64: 0x06064b50, LOCATOR_64: 0x07064b50 };

/**
 * The byte offsets of the fixed fields in a central directory entry. The entry's name, extra fields and comment follow
 * these fields.
 */
const ENTRY = {
  FLAGS: 8,
  METHOD: 10,
  CRC: 16,
  PACKED_SIZE: 20,
  SIZE: 24,
  NAME_LENGTH: 28,
  EXTRA_LENGTH: 30,
  COMMENT_LENGTH: 32,
  OFFSET: 42,
};
const ENTRY_LENGTH = 46;
/** The byte offsets of the fields in the zip's end record, which locates the central directory. */
const END = { COUNT: 10, DIRECTORY_SIZE: 12, DIRECTORY_OFFSET: 16, COMMENT_LENGTH: 20 };
const END_LENGTH = 22;
const MAX_COMMENT_LENGTH = 0xffff;
/**
 * A zip64 file has a second end record, with 64-bit fields. A small "locator" directly before the ordinary end record
 * points to it. `END_64_OFFSET` is the byte offset of that pointer within the locator.
 */
const LOCATOR = { END_64_OFFSET: 8 };
const LOCATOR_LENGTH = 20;
const END_64_LENGTH = 56;
/** The byte offsets of the fields in a local header, which comes before an entry's name, extra fields and data. */
const LOCAL = { NAME_LENGTH: 26, EXTRA_LENGTH: 28 };
const LOCAL_LENGTH = 30;

/** A size or offset with this value means that the real value is in the entry's zip64 extra field. */
const IN_ZIP64_FIELD = 0xffffffff;
const ZIP64_FIELD_ID = 1;
const ENCRYPTED_FLAG = 1;
const LITTLE_ENDIAN = true;
const STORED = 0;
const DEFLATED = 8;
/**
 * How many bytes of a name prefix `startingWith` searches for. `Buffer.indexOf` is ten times faster with a search
 * string this short than with a longer one.
 */
const PROBE_LENGTH = 6;
/** The smallest `chunkSize` that zlib takes. */
const MIN_CHUNK_SIZE = 64;
/** How many bytes of an entry's packed data `readStart` unpacks. The result is at most about 1000 times as large. */
const START_LENGTH = 1024;
/** The highest compression ratio that deflate can achieve. */
const MAX_RATIO = 1032;

export interface ZipEntry {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

/**
 * The bytes of a zip: a `Buffer`, or a file that is read on demand. If a range extends past the end, `subarray` returns
 * fewer bytes.
 */
export interface ZipSource {
  readonly length: number;
  subarray(start: number, end: number): Buffer;
}

interface DirectoryLocation {
  readonly count: number;
  readonly size: number;
  readonly offset: number;
}

export function isZip(bytes: Buffer): boolean {
  return bytes.length >= 4 && [SIGNATURE.LOCAL, SIGNATURE.END].includes(bytes.readUInt32LE(0));
}

function refuseDamaged(reason: string): never {
  throw new FormatError(`the zip is damaged: ${reason}`);
}

/** A reader for one part of the zip. */
function partOf(source: ZipSource, offset: number, length: number): ByteReader {
  if (offset + length > source.length) refuseDamaged('a part of it lies outside it');
  return new ByteReader(source.subarray(offset, offset + length), 'the zip');
}

/**
 * Finds the zip's end record in the last bytes of the zip, and returns its offset within those bytes. It searches
 * backward, because only the zip's comment follows that record.
 */
function findEnd({ bytes }: ByteReader): number | undefined {
  for (let at = bytes.length - END_LENGTH; at >= 0; at--) {
    if (bytes.readUInt32LE(at) !== SIGNATURE.END) continue;
    const commentLength = bytes.readUInt16LE(at + END.COMMENT_LENGTH);
    if (at + END_LENGTH + commentLength <= bytes.length) return at;
  }
  return undefined;
}

function readZip64End(end: ByteReader): DirectoryLocation {
  const signature = end.uint32();
  if (signature !== SIGNATURE.END_64) refuseDamaged('its zip64 end record is not where it should be');

  end.skip(28); // the record's size, two versions, two disk numbers, and the count on this disk
  const count = end.uint64();
  const size = end.uint64();
  const offset = end.uint64();
  return { count, size, offset };
}

function locateDirectory(source: ZipSource): DirectoryLocation {
  const tailLength = Math.min(source.length, LOCATOR_LENGTH + END_LENGTH + MAX_COMMENT_LENGTH);
  const tail = partOf(source, source.length - tailLength, tailLength);
  const endAt = findEnd(tail);
  if (endAt === undefined) {
    const startsAsZip = isZip(source.subarray(0, LOCAL_LENGTH));
    throw new FormatError(startsAsZip ? 'the zip is cut short or damaged: it has no end record' : 'this is not a zip');
  }

  const locatorAt = endAt - LOCATOR_LENGTH;
  const isZip64 = locatorAt >= 0 && tail.uint32At(locatorAt) === SIGNATURE.LOCATOR_64;
  if (isZip64) {
    const end64At = tail.from(locatorAt + LOCATOR.END_64_OFFSET).uint64();
    return readZip64End(partOf(source, end64At, END_64_LENGTH));
  }
  return {
    count: tail.uint16At(endAt + END.COUNT),
    size: tail.uint32At(endAt + END.DIRECTORY_SIZE),
    offset: tail.uint32At(endAt + END.DIRECTORY_OFFSET),
  };
}

function findZip64Field(extraFields: ByteReader): ByteReader {
  for (;;) {
    const id = extraFields.uint16();
    const length = extraFields.uint16();
    if (id === ZIP64_FIELD_ID) return extraFields.part(length);
    extraFields.skip(length);
  }
}

/**
 * Returns the entry with its real 64-bit values, which are read from its zip64 extra field. That field has one value
 * for each field of the entry that is set to `IN_ZIP64_FIELD`. Their order is size, packed size, offset.
 */
function withZip64Values(entry: ZipEntry, extraFields: ByteReader): ZipEntry {
  const field = findZip64Field(extraFields);
  const size = entry.size === IN_ZIP64_FIELD ? field.uint64() : entry.size;
  const packedSize = entry.packedSize === IN_ZIP64_FIELD ? field.uint64() : entry.packedSize;
  const offset = entry.offset === IN_ZIP64_FIELD ? field.uint64() : entry.offset;
  return { ...entry, size, packedSize, offset };
}

function readEntry(directory: ByteReader): ZipEntry {
  const { bytes } = directory;
  const at = directory.skip(ENTRY_LENGTH);
  const nameLength = bytes.readUInt16LE(at + ENTRY.NAME_LENGTH);
  const extraLength = bytes.readUInt16LE(at + ENTRY.EXTRA_LENGTH);
  const commentLength = bytes.readUInt16LE(at + ENTRY.COMMENT_LENGTH);
  const name = directory.text(nameLength, 'utf8');
  const extraAt = directory.skip(extraLength + commentLength);

  const entry = {
    name,
    flags: bytes.readUInt16LE(at + ENTRY.FLAGS),
    method: bytes.readUInt16LE(at + ENTRY.METHOD),
    crc: bytes.readUInt32LE(at + ENTRY.CRC),
    packedSize: bytes.readUInt32LE(at + ENTRY.PACKED_SIZE),
    size: bytes.readUInt32LE(at + ENTRY.SIZE),
    offset: bytes.readUInt32LE(at + ENTRY.OFFSET),
  };
  const isZip64 =
    entry.size === IN_ZIP64_FIELD || entry.packedSize === IN_ZIP64_FIELD || entry.offset === IN_ZIP64_FIELD;
  if (!isZip64) return entry;
  return withZip64Values(entry, directory.from(extraAt).part(extraLength));
}

function startsEntry(directory: DataView, at: number): boolean {
  return directory.getUint32(at, LITTLE_ENDIAN) === SIGNATURE.ENTRY;
}

/** Returns the offset of the directory entry that follows the entry at `at`. */
function nextEntryAt(directory: DataView, at: number): number {
  const nameLength = directory.getUint16(at + ENTRY.NAME_LENGTH, LITTLE_ENDIAN);
  const extraLength = directory.getUint16(at + ENTRY.EXTRA_LENGTH, LITTLE_ENDIAN);
  const commentLength = directory.getUint16(at + ENTRY.COMMENT_LENGTH, LITTLE_ENDIAN);
  return at + ENTRY_LENGTH + nameLength + extraLength + commentLength;
}

export class Zip {
  readonly directoryOffset: number;
  readonly #source: ZipSource;
  readonly #directory: ByteReader;
  readonly #count: number;
  #entries: readonly ZipEntry[] | undefined;

  constructor(source: ZipSource) {
    if (source.length > MAX_ZIP_BYTES) throw new FormatError(tooLarge('the zip', MAX_ZIP_BYTES));
    const { count, size, offset } = locateDirectory(source);
    const isInside = offset + size <= source.length;
    if (isInside && size > MAX_INPUT_BYTES) throw new FormatError(tooLarge("the zip's directory", MAX_INPUT_BYTES));
    this.#source = source;
    this.#directory = partOf(source, offset, size);
    this.#count = count;
    this.directoryOffset = offset;
  }

  get entries(): readonly ZipEntry[] {
    this.#entries ??= this.startingWith('');
    return this.#entries;
  }

  /**
   * Returns the entries whose names start with `prefix`.
   *
   * An APK can have tens of thousands of entries, so decoding them all would be slow. Instead, this searches the raw
   * directory for the first bytes of `prefix`. It decodes an entry only if its name starts with those bytes, and stops
   * after their last occurrence.
   */
  startingWith(prefix: string): ZipEntry[] {
    const { bytes } = this.#directory;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const probe = Buffer.from(prefix).subarray(0, PROBE_LENGTH);

    const found: ZipEntry[] = [];
    let at = 0;
    // The offset of the next occurrence of `probe`. The search is repeated only once the loop has passed this offset.
    let nextHit = 0;
    for (let left = this.#count; left > 0; left--) {
      const nameAt = at + ENTRY_LENGTH;
      if (nameAt > bytes.length || !startsEntry(view, at)) {
        refuseDamaged('its directory is not where it should be; it may have been copied as text');
      }

      if (nextHit < nameAt) nextHit = bytes.indexOf(probe, nameAt);
      if (nextHit < 0) break;
      if (nextHit === nameAt) {
        const entry = readEntry(this.#directory.from(at));
        if (entry.name.startsWith(prefix)) found.push(entry);
      }
      at = nextEntryAt(view, at);
    }
    return found;
  }

  /**
   * Returns the entry with this exact name. Throws if there are several, because zip tools disagree on which to use.
   */
  find(name: string): ZipEntry | undefined {
    const matches = this.startingWith(name).filter((entry) => entry.name === name);
    if (matches.length > 1) refuseDamaged(`it has ${show(name)} twice`);
    return matches[0];
  }

  /** Returns the entry's unpacked content. Throws if that is larger than `limit` bytes or has the wrong checksum. */
  read(entry: ZipEntry, limit: number): Buffer {
    const { method, size } = entry;
    checkNotEncrypted(entry);

    const packed = this.#bytesAt(this.#dataOffsetOf(entry, limit), entry.packedSize);
    const content = method === STORED ? packed : inflate(packed, size);
    if (content?.length === size && checksumOf(content) === entry.crc) return content;
    return this.#refuseUnpacking(entry);
  }

  /**
   * Returns the start of an entry's content, which for a text file is at least its first few lines. The checksum cannot
   * be verified on a part, so use the result only to detect what kind of file the entry is.
   */
  readStart(entry: ZipEntry): Buffer {
    checkNotEncrypted(entry);
    const data = this.#bytesAt(this.#dataOffsetOf(entry, NO_LIMIT), Math.min(entry.packedSize, START_LENGTH));
    const start = entry.method === STORED ? data : inflateStart(data);
    return start ?? this.#refuseUnpacking(entry);
  }

  /**
   * Returns the entry's unpacked content, as leniently as Android reads an APK. Obfuscated APKs fake the CRC, the
   * compression method or the "encrypted" flag. Android reads such an entry anyway, and so does this method.
   */
  readAsAndroid(entry: ZipEntry, limit: number): Buffer {
    const { name, method, size, packedSize } = entry;
    const dataAt = this.#dataOffsetOf(entry, limit);
    if (method === STORED) return this.#bytesAt(dataAt, size);

    const packed = this.#source.subarray(dataAt, dataAt + packedSize);
    const inflated = inflate(packed, size);
    if (inflated?.length === size) return inflated;
    if (method === DEFLATED) this.#refuseContent(name);
    // The compression method is bogus and the data does not inflate, so treat it as stored (uncompressed).
    return this.#bytesAt(dataAt, size);
  }

  /** Where the entry's data starts, which is after its local header. */
  #dataOffsetOf({ name, size, offset }: ZipEntry, limit: number): number {
    if (size > limit) throw new FormatError(tooLarge(inZip(name), limit));
    const local = partOf(this.#source, offset, LOCAL_LENGTH);
    if (local.uint32At(0) !== SIGNATURE.LOCAL) refuseDamaged(`${show(name)} is not where its directory says`);
    return offset + LOCAL_LENGTH + local.uint16At(LOCAL.NAME_LENGTH) + local.uint16At(LOCAL.EXTRA_LENGTH);
  }

  #bytesAt(offset: number, length: number): Buffer {
    return partOf(this.#source, offset, length).bytes;
  }

  #refuseUnpacking({ name, method }: ZipEntry): never {
    if (method === STORED || method === DEFLATED) this.#refuseContent(name);
    throw new FormatError(
      `${inZip(name)} is compressed by method ${method}, and only deflate is read; unpack it first`,
    );
  }

  #refuseContent(name: string): never {
    refuseDamaged(`${show(name)} does not unpack to the size and checksum that its directory has`);
  }
}

function inZip(name: string): string {
  return `${show(name)} in the zip`;
}

function checkNotEncrypted({ name, flags }: ZipEntry): void {
  if ((flags & ENCRYPTED_FLAG) !== 0) throw new FormatError(`${inZip(name)} is encrypted; unpack it with its password`);
}

/**
 * Returns the CRC-32 of `content`. Node 21 to 22.1 have no `zlib.crc32`, so there the value is taken from a gzip
 * stream, whose last eight bytes are the CRC-32 and the size.
 */
function checksumOf(content: Buffer): number {
  if (typeof crc32 === 'function') return crc32(content);
  const gzip = gzipSync(content, { level: 0 });
  return gzip.readUInt32LE(gzip.length - 8);
}

/** Inflates raw deflate data. Returns `undefined` if the data is damaged. */
function inflateWith(packed: Buffer, options: ZlibOptions): Buffer | undefined {
  try {
    return inflateRawSync(packed, options);
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? '';
    if (code.startsWith('Z_') || code === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw error;
  }
}

/**
 * Inflates data that should unpack to `size` bytes. Returns `undefined` if the data is damaged, or unpacks to more than
 * `size + 1` bytes. The caller must check the exact size.
 */
function inflate(packed: Buffer, size: number): Buffer | undefined {
  if (size > (packed.length + 1) * MAX_RATIO) return undefined;
  // Inflating into a single chunk that is large enough for the whole result avoids a second copy.
  return inflateWith(packed, { chunkSize: Math.max(size + 1, MIN_CHUNK_SIZE), maxOutputLength: size + 1 });
}

/** Inflates as much as possible from the first bytes of a deflate stream. */
function inflateStart(packed: Buffer): Buffer | undefined {
  return inflateWith(packed, { finishFlush: constants.Z_SYNC_FLUSH });
}
