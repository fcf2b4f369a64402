// Lists a zip from its central directory, and inflates single entries. The others are never touched.
import { crc32, gzipSync, inflateRawSync } from 'node:zlib';
import { show } from '../../core/check.js';
import { FormatError } from '../input/format-error.js';
import { MAX_INPUT_BYTES, MIB, tooLarge } from '../input/limits.js';
import { ByteReader } from './byte-reader.js';

export const MAX_ZIP_BYTES: number = 2048 * MIB;

const SIGNATURE = { LOCAL: 0x04034b50, ENTRY: 0x02014b50, END: 0x06054b50, END_64: 0x06064b50, LOCATOR_64: 0x07064b50 };
const ENTRY_LENGTH = 46;
const END_LENGTH = 22;
const LOCATOR_LENGTH = 20;
/** Stands for a value that is in a zip64 record. */
const ELSEWHERE = 0xffffffff;
const ZIP64_FIELD = 1;
const ENCRYPTED = 1;
const STORED = 0;
const DEFLATED = 8;
/** The most that deflate can shrink anything. */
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

export function isZip(bytes: Buffer): boolean {
  return bytes.length >= 4 && [SIGNATURE.LOCAL, SIGNATURE.END].includes(bytes.readUInt32LE(0));
}

/** The end record stands last, but for a comment of up to 65535 bytes. */
function findEnd(bytes: Buffer): number {
  for (let at = bytes.length - END_LENGTH; at >= 0 && at >= bytes.length - END_LENGTH - 0xffff; at--) {
    if (bytes.readUInt32LE(at) === SIGNATURE.END && at + END_LENGTH + bytes.readUInt16LE(at + 20) <= bytes.length)
      return at;
  }
  throw new FormatError(isZip(bytes) ? 'the zip is cut short or damaged: it has no end record' : 'this is not a zip');
}

function locateDirectory(zip: ByteReader): { count: number; size: number; offset: number } {
  const at = findEnd(zip.bytes);
  const end = zip.from(at + 10);
  const plain = { count: end.uint16(), size: end.uint32(), offset: end.uint32() };
  if (at < LOCATOR_LENGTH || zip.from(at - LOCATOR_LENGTH).uint32() !== SIGNATURE.LOCATOR_64) return plain;
  const wide = zip.from(zip.from(at - 12).uint64());
  if (wide.uint32() !== SIGNATURE.END_64) zip.fail('its zip64 end record is not where it should be');
  wide.skip(28);
  return { count: wide.uint64(), size: wide.uint64(), offset: wide.uint64() };
}

function withWideFields(entry: ZipEntry, extra: ByteReader): ZipEntry {
  while (extra.uint16() !== ZIP64_FIELD) extra.skip(extra.uint16());
  const field = extra.part(extra.uint16());
  const wide = (value: number): number => (value === ELSEWHERE ? field.uint64() : value);
  return { ...entry, size: wide(entry.size), packedSize: wide(entry.packedSize), offset: wide(entry.offset) };
}

function readEntry(directory: ByteReader): ZipEntry {
  const { bytes } = directory;
  const at = directory.skip(ENTRY_LENGTH);
  const entry = {
    name: bytes.toString('utf8', directory.skip(bytes.readUInt16LE(at + 28)), directory.at),
    flags: bytes.readUInt16LE(at + 8),
    method: bytes.readUInt16LE(at + 10),
    crc: bytes.readUInt32LE(at + 16),
    packedSize: bytes.readUInt32LE(at + 20),
    size: bytes.readUInt32LE(at + 24),
    offset: bytes.readUInt32LE(at + 42),
  };
  const extraAt = directory.skip(bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32));
  const isWide = entry.size === ELSEWHERE || entry.packedSize === ELSEWHERE || entry.offset === ELSEWHERE;
  return isWide ? withWideFields(entry, directory.from(extraAt).part(bytes.readUInt16LE(at + 30))) : entry;
}

export class Zip {
  readonly directoryOffset: number;
  readonly #reader: ByteReader;
  readonly #directory: ByteReader;
  readonly #count: number;
  #entries: readonly ZipEntry[] | undefined;

  constructor(bytes: Buffer) {
    if (bytes.length > MAX_ZIP_BYTES) throw new FormatError(tooLarge('the zip', MAX_ZIP_BYTES));
    this.#reader = new ByteReader(bytes, 'the zip');
    const { count, size, offset } = locateDirectory(this.#reader);
    this.#directory = this.#reader.from(offset).part(size);
    if (size > MAX_INPUT_BYTES) throw new FormatError(tooLarge("the zip's directory", MAX_INPUT_BYTES));
    this.#count = count;
    this.directoryOffset = offset;
  }

  get entries(): readonly ZipEntry[] {
    return (this.#entries ??= this.startingWith(''));
  }

  /** An APK can have tens of thousands of entries. Only those that match are decoded, and the walk ends where none can. */
  startingWith(prefix: string): ZipEntry[] {
    const { bytes } = this.#directory;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // Node finds up to six bytes ten times as fast as more.
    const head = Buffer.from(prefix).subarray(0, 6);
    const found: ZipEntry[] = [];
    for (let at = 0, left = this.#count, hit = -1; left > 0; left--) {
      if (at + ENTRY_LENGTH > bytes.length || view.getUint32(at, true) !== SIGNATURE.ENTRY) {
        this.#directory.fail('its directory is not where it should be; it may have been copied as text');
      }
      if (hit < at + ENTRY_LENGTH && (hit = bytes.indexOf(head, at + ENTRY_LENGTH)) < 0) break;
      const entry = hit === at + ENTRY_LENGTH ? readEntry(this.#directory.from(at)) : undefined;
      if (entry?.name.startsWith(prefix) === true) found.push(entry);
      at +=
        ENTRY_LENGTH + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
    }
    return found;
  }

  /** Two entries of one name are refused, since tools differ on which counts. */
  find(name: string): ZipEntry | undefined {
    const [entry, second] = this.startingWith(name).filter((each) => each.name === name);
    return second === undefined ? entry : this.#reader.fail(`it has ${show(name)} twice`);
  }

  /** The content, which must be at most `limit` bytes. */
  read(entry: ZipEntry, limit: number): Buffer {
    const { name, flags, method, size } = entry;
    if ((flags & ENCRYPTED) !== 0) throw new FormatError(`${inZip(name)} is encrypted; unpack it with its password`);
    const packed = this.#dataOf(entry, limit).take(entry.packedSize);
    const content = method === STORED ? packed : inflate(packed, size);
    if (content?.length === size && checksumOf(content) === entry.crc) return content;
    if (method === STORED || method === DEFLATED) this.#refuseContent(name);
    throw new FormatError(
      `${inZip(name)} is compressed by method ${method}, and only deflate is read; unpack it first`,
    );
  }

  /** Some APKs put tools off with a false checksum, method or "encrypted" bit, all of which Android lets pass. */
  readAsAndroid(entry: ZipEntry, limit: number): Buffer {
    const { name, method, size, packedSize } = entry;
    const data = this.#dataOf(entry, limit);
    const inflated = method === STORED ? undefined : inflate(data.bytes.subarray(data.at, data.at + packedSize), size);
    if (inflated?.length === size) return inflated;
    return method === DEFLATED ? this.#refuseContent(name) : data.take(size);
  }

  #dataOf({ name, size, offset }: ZipEntry, limit: number): ByteReader {
    if (size > limit) throw new FormatError(tooLarge(inZip(name), limit));
    const local = this.#reader.from(offset);
    if (local.uint32() !== SIGNATURE.LOCAL) local.fail(`${show(name)} is not where its directory says`);
    local.skip(22);
    local.skip(local.uint16() + local.uint16());
    return local;
  }

  #refuseContent(name: string): never {
    this.#reader.fail(`${show(name)} does not unpack to the size and checksum that its directory has`);
  }
}

function inZip(name: string): string {
  return `${show(name)} in the zip`;
}

/** Node 21 to 22.1 have no `crc32`, but gzip puts the same sum before its last four bytes. */
function checksumOf(content: Buffer): number {
  return typeof crc32 === 'function' ? crc32(content) : gzipSync(content, { level: 0 }).subarray(-8).readUInt32LE();
}

/** One chunk of the whole size spares a second copy. `undefined` if the data is damaged, or comes to more. */
function inflate(packed: Buffer, size: number): Buffer | undefined {
  if (size > (packed.length + 1) * MAX_RATIO) return undefined;
  try {
    return inflateRawSync(packed, { chunkSize: Math.max(size + 1, 64), maxOutputLength: size + 1 });
  } catch (error) {
    if (/^(?:Z_|ERR_BUFFER_TOO_LARGE)/.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
