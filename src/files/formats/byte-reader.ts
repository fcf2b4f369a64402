import { FormatError } from '../input/format-error.js';

/** Reads little-endian values in order, and turns running past the end into a `FormatError`. */
export class ByteReader {
  readonly bytes: Buffer;
  /** A description of the bytes for error messages, such as `the zip`. */
  readonly #what: string;
  at: number;

  constructor(bytes: Buffer, what: string, at: number = 0) {
    this.bytes = bytes;
    this.#what = what;
    this.at = at;
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  get bytesLeft(): number {
    return this.bytes.length - this.at;
  }

  fail(reason: string): never {
    throw new FormatError(`${this.#what} is damaged: ${reason}`);
  }

  /** Advances by `length` bytes, and returns the offset at which they start. */
  skip(length: number): number {
    const start = this.at;
    if (start < 0 || length < 0 || start + length > this.bytes.length) this.#failOutside();
    this.at = start + length;
    return start;
  }

  uint8(): number {
    return this.bytes.readUInt8(this.skip(1));
  }

  uint16(): number {
    return this.uint16At(this.skip(2));
  }

  uint32(): number {
    return this.uint32At(this.skip(4));
  }

  int32(): number {
    return this.bytes.readInt32LE(this.skip(4));
  }

  /** Reads a 64-bit value as a number. The result is exact up to 2^53, which covers any real size or offset. */
  uint64(): number {
    const low = this.uint32();
    const high = this.uint32();
    return low + high * 2 ** 32;
  }

  /**
   * Reads 16 bits at `at`, without advancing. The bytes are combined by hand, as Buffer's methods take twice as long.
   */
  uint16At(at: number): number {
    const low = this.bytes[at];
    const high = this.bytes[at + 1];
    if (low === undefined || high === undefined) this.#failOutside();
    return low | (high << 8);
  }

  /** Reads 32 bits at `at`, without advancing. */
  uint32At(at: number): number {
    return this.uint16At(at) + this.uint16At(at + 2) * 0x10000;
  }

  take(length: number): Buffer {
    const start = this.skip(length);
    return this.bytes.subarray(start, start + length);
  }

  /** Decodes the next `length` bytes. */
  text(length: number, encoding: 'utf8' | 'utf16le'): string {
    const start = this.skip(length);
    return this.bytes.toString(encoding, start, start + length);
  }

  /** Advances by `length` bytes, and returns a new reader that is limited to those bytes. */
  part(length: number): ByteReader {
    return new ByteReader(this.take(length), this.#what);
  }

  /** Returns an independent reader of the same bytes, positioned at `at`. */
  from(at: number): ByteReader {
    return new ByteReader(this.bytes, this.#what, at);
  }

  #failOutside(): never {
    this.fail('a part of it lies outside it');
  }
}
