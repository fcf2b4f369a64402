// Writes Android's binary XML (ABX), as BinaryXmlSerializer does.
import { refuseValue } from '../../../core/check.js';
import { MAGIC, MAX_POOL_SIZE, MAX_STRING_BYTES, NEW_POOL_ENTRY, TOKEN, TYPE, recordByte } from './abx-format.js';
import { encodeModifiedUtf8 } from './modified-utf8.js';
import type { AttributeValue, NewElement } from './output.js';

export class AbxOutput {
  #bytes = Buffer.alloc(1024);
  #length = 0;
  readonly #pool = new Map<string, number>();

  constructor() {
    this.raw(Uint8Array.from(MAGIC));
  }

  result(): Buffer {
    return this.#bytes.subarray(0, this.#length);
  }

  raw(bytes: Uint8Array): void {
    const at = this.#reserve(bytes.length);
    this.#bytes.set(bytes, at);
  }

  record(token: number, type: number): void {
    this.#integer(recordByte(token, type), 1);
  }

  /**
   * Writes a pooled string: in full on its first use, and as an index after that. To copy a string byte for byte from
   * an existing file, pass its length prefix and bytes as `encoded`.
   */
  pooled(text: string, encoded?: Uint8Array): void {
    const index = this.#pool.get(text);
    if (index !== undefined) {
      this.#integer(index, 2);
      return;
    }

    this.#integer(NEW_POOL_ENTRY, 2);
    if (encoded === undefined) this.#string(text);
    else this.raw(encoded);
    if (this.#pool.size < MAX_POOL_SIZE) this.#pool.set(text, this.#pool.size);
  }

  attribute(name: string, value: AttributeValue): void {
    if (typeof value === 'string') {
      this.#startAttribute(name, TYPE.STRING);
      this.#string(value);
    } else if (typeof value === 'number') {
      this.#startAttribute(name, TYPE.INT);
      this.#integer(value >>> 0, 4); // the same 32 bits, without a sign
    } else {
      this.#startAttribute(name, value ? TYPE.TRUE : TYPE.FALSE);
    }
  }

  /** Writes an attribute whose value, like its name, is stored in the string pool. */
  pooledAttribute(name: string, value: string): void {
    this.#startAttribute(name, TYPE.POOLED);
    this.pooled(value);
  }

  element({ name, attributes, children = [] }: NewElement): void {
    this.record(TOKEN.START_TAG, TYPE.POOLED);
    this.pooled(name);
    for (const [key, value] of Object.entries(attributes)) this.attribute(key, value);
    for (const child of children) this.element(child);
    this.record(TOKEN.END_TAG, TYPE.POOLED);
    this.pooled(name);
  }

  #startAttribute(name: string, type: number): void {
    this.record(TOKEN.ATTRIBUTE, type);
    this.pooled(name);
  }

  #string(text: string): void {
    const bytes = encodeModifiedUtf8(text);
    if (bytes.length > MAX_STRING_BYTES) {
      refuseValue('a string in binary XML', `at most ${MAX_STRING_BYTES} bytes`, bytes);
    }
    this.#integer(bytes.length, 2);
    this.raw(bytes);
  }

  #integer(value: number, length: number): void {
    const at = this.#reserve(length);
    this.#bytes.writeUIntBE(value, at, length);
  }

  /** Reserves `length` more bytes, and returns their offset. This may replace `#bytes` with a larger buffer. */
  #reserve(length: number): number {
    const at = this.#length;
    this.#length += length;
    if (this.#length > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], this.#length * 2);
    return at;
  }
}
