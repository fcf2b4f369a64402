// Models BinaryXmlSerializer.
import { refuseValue } from '../../../core/check.js';
import { MAGIC, MAX_UINT16, TOKEN, TYPE, recordByte } from './abx-format.js';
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

  /** `encoded` is the string's length and bytes, where they are to stay as they were. */
  pooled(text: string, encoded?: Uint8Array): void {
    const index = this.#pool.get(text);
    this.#integer(index ?? MAX_UINT16, 2);
    if (index !== undefined) return;
    if (encoded === undefined) this.#string(text);
    else this.raw(encoded);
    if (this.#pool.size < MAX_UINT16) this.#pool.set(text, this.#pool.size);
  }

  attribute(name: string, value: AttributeValue, isPooled: boolean = false): void {
    const stringType = isPooled ? TYPE.POOLED : TYPE.STRING;
    const type =
      typeof value === 'string' ? stringType : typeof value === 'number' ? TYPE.INT : value ? TYPE.TRUE : TYPE.FALSE;
    this.record(TOKEN.ATTRIBUTE, type);
    this.pooled(name);
    if (typeof value === 'number') this.#integer(value >>> 0, 4);
    else if (type === TYPE.POOLED) this.pooled(String(value));
    else if (type === TYPE.STRING) this.#string(String(value));
  }

  element({ name, attributes, children = [] }: NewElement): void {
    this.record(TOKEN.START_TAG, TYPE.POOLED);
    this.pooled(name);
    for (const [key, value] of Object.entries(attributes)) this.attribute(key, value);
    for (const child of children) this.element(child);
    this.record(TOKEN.END_TAG, TYPE.POOLED);
    this.pooled(name);
  }

  #string(text: string): void {
    const bytes = encodeModifiedUtf8(text);
    if (bytes.length > MAX_UINT16) refuseValue('a string in binary XML', `at most ${MAX_UINT16} bytes`, bytes);
    this.#integer(bytes.length, 2);
    this.raw(bytes);
  }

  #integer(value: number, length: number): void {
    const at = this.#reserve(length);
    this.#bytes.writeUIntBE(value, at, length);
  }

  /** Makes room, which may replace the buffer, and returns where it starts. */
  #reserve(length: number): number {
    const at = this.#length;
    this.#length += length;
    if (this.#length > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], this.#length * 2);
    return at;
  }
}
