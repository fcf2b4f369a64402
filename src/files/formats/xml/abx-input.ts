// The values of ABX, as FastDataInput reads them. Numbers are big-endian.
import { FETCH_AS_BYTES } from '../../input/decode.js';
import { FormatError } from '../../input/format-error.js';
import { MAX_INPUT_BYTES, tooLarge } from '../../input/limits.js';
import { MAGIC, MAX_POOL_SIZE, NEW_POOL_ENTRY, TOKEN, TYPE, tokenOf } from './abx-format.js';
import { formatJavaFloat } from './java-float.js';
import { decodeModifiedUtf8 } from './modified-utf8.js';

/** A string, or a run of bytes, has its length in front, in this many bytes. */
const LENGTH_BYTES = 2;

/** A name or value in the string pool. */
export interface Pooled {
  readonly text: string;
  /** Its length and bytes as they stand in the input. */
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
  /** A long value can be referred to many times, and must be decoded only once. */
  readonly #pooledTextAt = new Map<number, string>();
  /** The total length of the pooled values that have been handed out. */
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

  /** A capture as text changes bytes, and shows as whatever fault comes next, so each one carries the advice. */
  fail(reason: string, offset: number): never {
    throw new FormatError(`${reason}. If this binary XML was captured as text, ${FETCH_AS_BYTES}`, { offset });
  }

  /** Reads the byte that starts a record. The input must not be done. */
  record(): number {
    const byte = this.bytes[this.at] ?? 0;
    this.at++;
    return byte;
  }

  /** Reads a reference to a string in the pool, or a string that joins the pool. */
  pooled(): Pooled {
    const indexAt = this.at;
    const index = this.#uint16();
    if (index === NEW_POOL_ENTRY) return this.#newPoolEntry();

    const entry = this.#pool[index];
    if (entry === undefined) this.fail(`string ${index} of the pool is not defined`, indexAt);
    return entry;
  }

  /** Passes a value, and returns where it is for `valueAt`. */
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

  /** A value as Android's parser renders it in text. Hex numbers keep their sign there: -255 is `-ff`. */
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

  /** Three bytes can refer to a string of 65535, so the references count toward the limit on size. */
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

  /** Where the string or run of bytes ends whose length is at `start`. */
  #endOf(start: number): number {
    return start + LENGTH_BYTES + this.bytes.readUInt16BE(start);
  }

  #stringAt(start: number): string {
    const text = decodeModifiedUtf8(this.bytes, start + LENGTH_BYTES, this.#endOf(start));
    if (text === undefined) this.fail('a string is not in UTF-8', start);
    return text;
  }
}
