import { FormatError } from '../input/format-error.js';

/** Reads little-endian values in order, and turns running past the end into a `FormatError`. */
export class ByteReader {
  readonly bytes: Buffer;
  /** What the bytes are, for messages. */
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

  fail(reason: string): never {
    throw new FormatError(`${this.#what} is damaged: ${reason}`);
  }

  /** Returns where the bytes that it passes start. */
  skip(length: number): number {
    if (this.at < 0 || length < 0 || this.at + length > this.bytes.length) this.#failOutside();
    this.at += length;
    return this.at - length;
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

  /** These two leave the reader where it is. Buffer's own methods take twice as long. */
  uint16At(at: number): number {
    return (this.bytes[at] ?? this.#failOutside()) | ((this.bytes[at + 1] ?? this.#failOutside()) << 8);
  }

  uint32At(at: number): number {
    return this.uint16At(at) + this.uint16At(at + 2) * 0x10000;
  }

  /** Exact for any size that can be real. */
  uint64(): number {
    return this.uint32() + this.uint32() * 2 ** 32;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  /** A reader for the next bytes alone. */
  part(length: number): ByteReader {
    return new ByteReader(this.take(length), this.#what);
  }

  /** A second reader of the same bytes. */
  from(at: number): ByteReader {
    return new ByteReader(this.bytes, this.#what, at);
  }

  #failOutside(): never {
    this.fail('a part of it lies outside it');
  }
}
