// Reads the values in binary XML (ABX), as Android's FastDataInput does. Numbers are big-endian.
import { FETCH_AS_BYTES } from '../../input/decode.js';
import { FormatError } from '../../input/format-error.js';
import { MAX_INPUT_BYTES, tooLarge } from '../../input/limits.js';
import { MAGIC, MAX_POOL_SIZE, NEW_POOL_ENTRY, TOKEN, TYPE, tokenOf } from './abx-format.js';
import { formatJavaFloat } from './java-float.js';
import { decodeModifiedUtf8 } from './modified-utf8.js';

/** The size in bytes of the length prefix of a string or a byte array. */
const LENGTH_BYTES = 2;

/** A name or value in the string pool. */
export interface Pooled {
  readonly text: string;
  /** `start` and `end` are the byte range of the encoded string in the input, including its length prefix. */
  readonly start: number;
  readonly end: number;
}

export function isAbx(bytes: Buffer): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

export class AbxInput {
  readonly bytes: Buffer;
  at: number = MAGIC.length;
  readonly #pool: Pooled[] = [];
  /** The decoded pool strings, keyed by byte offset, so that a string with many references is decoded only once. */
  readonly #pooledTextAt = new Map<number, string>();
  /** The total length of the pooled values returned so far, repeats included. `#expand` checks it against the limit. */
  #expandedLength = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  get isAtAttribute(): boolean {
    return !this.isDone && tokenOf(this.bytes[this.at] ?? 0) === TOKEN.ATTRIBUTE;
  }

  /**
   * Throws a `FormatError` that includes advice on copying the file. Capturing binary XML as text corrupts its bytes,
   * which can show up as any kind of error, so every error has this advice.
   */
  fail(reason: string, offset: number): never {
    throw new FormatError(`${reason}. If this binary XML was captured as text, ${FETCH_AS_BYTES}`, { offset });
  }

  /** Reads the byte that starts a record. The caller must first check that `isDone` is false. */
  record(): number {
    const byte = this.bytes[this.at] ?? 0;
    this.at++;
    return byte;
  }

  /** Reads a pooled string: either the index of an earlier string, or a new string that is then added to the pool. */
  pooled(): Pooled {
    const indexAt = this.at;
    const index = this.#uint16();
    if (index === NEW_POOL_ENTRY) return this.#newPoolEntry();

    const entry = this.#pool[index];
    if (entry === undefined) this.fail(`string ${index} of the pool is not defined`, indexAt);
    return entry;
  }

  /** Skips a value, and returns the offset to pass to `valueAt` in order to decode it. */
  skipValue(type: number): number {
    const start = this.at;
    switch (type) {
      case TYPE.STRING:
      case TYPE.BYTES_HEX:
      case TYPE.BYTES_BASE64:
        this.#skip(this.#uint16());
        return start;
      case TYPE.POOLED:
        return this.pooled().start;
      case TYPE.INT:
      case TYPE.INT_HEX:
      case TYPE.FLOAT:
        this.#skip(4);
        return start;
      case TYPE.LONG:
      case TYPE.LONG_HEX:
      case TYPE.DOUBLE:
        this.#skip(8);
        return start;
      case TYPE.NULL:
      case TYPE.TRUE:
      case TYPE.FALSE:
        return start;
      default:
        return this.fail(`${type} is not a type of value`, start);
    }
  }

  /** Decodes the value at `start` to text, as Android's parser does. Hex numbers keep their sign: -255 is `-ff`. */
  valueAt(type: number, start: number): string | undefined {
    const { bytes } = this;
    switch (type) {
      case TYPE.STRING:
        return this.#stringAt(start);
      case TYPE.POOLED:
        return this.#expand(start);
      case TYPE.BYTES_HEX:
        return bytes.toString('hex', start + LENGTH_BYTES, this.#endOf(start));
      case TYPE.BYTES_BASE64:
        return bytes.toString('base64', start + LENGTH_BYTES, this.#endOf(start));
      case TYPE.INT:
        return bytes.readInt32BE(start).toString();
      case TYPE.INT_HEX:
        return bytes.readInt32BE(start).toString(16);
      case TYPE.LONG:
        return bytes.readBigInt64BE(start).toString();
      case TYPE.LONG_HEX:
        return bytes.readBigInt64BE(start).toString(16);
      case TYPE.FLOAT:
        return formatJavaFloat(bytes.readFloatBE(start), 'float');
      case TYPE.DOUBLE:
        return formatJavaFloat(bytes.readDoubleBE(start), 'double');
      case TYPE.TRUE:
        return 'true';
      case TYPE.FALSE:
        return 'false';
      default:
        return undefined;
    }
  }

  #newPoolEntry(): Pooled {
    const start = this.at;
    this.#skip(this.#uint16());
    const entry = { text: this.#stringAt(start), start, end: this.at };
    if (this.#pool.length < MAX_POOL_SIZE) {
      this.#pool.push(entry);
      this.#pooledTextAt.set(start, entry.text);
    }
    return entry;
  }

  /**
   * Returns the pooled string at `start`. Each use adds the string's length to a total, which must stay within the
   * limit on input size. Without that check a small file could expand enormously, because a 2-byte index can refer to a
   * string of 65535 bytes.
   */
  #expand(start: number): string {
    const text = this.#pooledTextAt.get(start) ?? this.#stringAt(start);
    this.#expandedLength += text.length;
    if (this.#expandedLength <= MAX_INPUT_BYTES) return text;
    throw new FormatError(tooLarge('the input, with its pooled strings written out,', MAX_INPUT_BYTES), {
      offset: start,
    });
  }

  #skip(length: number): void {
    if (length > this.bytes.length - this.at) this.fail('the input is cut short in a value', this.at);
    this.at += length;
  }

  #uint16(): number {
    const start = this.at;
    this.#skip(2);
    const high = this.bytes[start] ?? 0;
    const low = this.bytes[start + 1] ?? 0;
    return (high << 8) | low;
  }

  /** Returns the end offset of the string or byte array whose length prefix is at `start`. */
  #endOf(start: number): number {
    return start + LENGTH_BYTES + this.bytes.readUInt16BE(start);
  }

  #stringAt(start: number): string {
    const text = decodeModifiedUtf8(this.bytes, start + LENGTH_BYTES, this.#endOf(start));
    if (text === undefined) this.fail('a string is not in UTF-8', start);
    return text;
  }
}
