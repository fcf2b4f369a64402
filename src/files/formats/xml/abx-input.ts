// The values of ABX, as FastDataInput reads them. Numbers are big-endian.
import { FETCH_AS_BYTES } from '../../input/decode.js';
import { FormatError } from '../../input/format-error.js';
import { MAX_INPUT_BYTES, tooLarge } from '../../input/limits.js';
import { MAGIC, MAX_UINT16, TYPE } from './abx-format.js';
import { formatJavaFloat } from './java-float.js';
import { decodeModifiedUtf8 } from './modified-utf8.js';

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
  #expanded = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  /** A capture as text changes bytes, and shows as whatever fault comes next, so each one carries the advice. */
  fail(reason: string, offset: number): never {
    throw new FormatError(`${reason}. If this binary XML was captured as text, ${FETCH_AS_BYTES}`, { offset });
  }

  /** The next byte, without passing it, or -1 at the end. */
  peek(): number {
    return this.at < this.bytes.length ? (this.bytes[this.at] ?? -1) : -1;
  }

  pooled(): Pooled {
    const index = this.#uint16();
    if (index !== MAX_UINT16)
      return this.#pool[index] ?? this.fail(`string ${index} of the pool is not defined`, this.at - 2);
    const start = this.at;
    this.#skip(this.#uint16());
    const entry = { text: this.#stringAt(start), start, end: this.at };
    if (this.#pool.length < MAX_UINT16) {
      this.#pool.push(entry);
      this.#pooledTextAt.set(start, entry.text);
    }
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
      case TYPE.BYTES_BASE64:
        return bytes.toString(type === TYPE.BYTES_HEX ? 'hex' : 'base64', start + 2, this.#endOf(start));
      case TYPE.INT:
      case TYPE.INT_HEX:
        return bytes.readInt32BE(start).toString(type === TYPE.INT ? 10 : 16);
      case TYPE.LONG:
      case TYPE.LONG_HEX:
        return bytes.readBigInt64BE(start).toString(type === TYPE.LONG ? 10 : 16);
      case TYPE.FLOAT:
        return formatJavaFloat(bytes.readFloatBE(start), true);
      case TYPE.DOUBLE:
        return formatJavaFloat(bytes.readDoubleBE(start), false);
      case TYPE.TRUE:
      case TYPE.FALSE:
        return String(type === TYPE.TRUE);
      default:
        return undefined;
    }
  }

  /** Three bytes can refer to a string of 65535, so the references count toward the limit on size. */
  #expand(start: number): string {
    const text = this.#pooledTextAt.get(start) ?? this.#stringAt(start);
    this.#expanded += text.length;
    if (this.#expanded <= MAX_INPUT_BYTES) return text;
    throw new FormatError(tooLarge('the input, with its pooled strings written out,', MAX_INPUT_BYTES), {
      offset: start,
    });
  }

  #skip(length: number): void {
    if (length > this.bytes.length - this.at) this.fail('the input is cut short in a value', this.at);
    this.at += length;
  }

  #uint16(): number {
    this.#skip(2);
    return ((this.bytes[this.at - 2] ?? 0) << 8) | (this.bytes[this.at - 1] ?? 0);
  }

  #endOf(start: number): number {
    return start + 2 + this.bytes.readUInt16BE(start);
  }

  #stringAt(start: number): string {
    const text = decodeModifiedUtf8(this.bytes, start + 2, this.#endOf(start));
    return text ?? this.fail('a string is not in UTF-8', start);
  }
}
