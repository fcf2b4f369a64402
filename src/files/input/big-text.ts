// Searches text that is too large, and too broken in places, to decode whole.
import { utf16Order, utf16Text } from './decode.js';
import { MAX_INPUT_BYTES, checkSize } from './limits.js';

/** Node finds six bytes that start with a rare letter far faster than a title, but slowly in input that is full of it. */
function indexIn(bytes: Buffer, title: Buffer, from: number): number {
  const rare = bytes.length > MAX_INPUT_BYTES ? -1 : title.toString('latin1').search(/[GVY]/);
  for (let tries = 0; rare >= 0 && tries < 10_000; tries++, from++) {
    from = bytes.indexOf(title.subarray(rare, rare + 6), from + rare) - rare;
    if (from < 0 || title.equals(bytes.subarray(from, from + title.length))) return from;
  }
  return bytes.indexOf(title, from);
}

/** Places count the input's own units: bytes, or the characters of a string. */
export class BigText {
  readonly #input: string | Buffer;
  readonly #order: 'le' | 'be' | undefined;
  /** What a line follows: LF, unless the first lines end in CR alone. */
  readonly #newline: string;

  constructor(input: string | Buffer) {
    this.#input = input;
    this.#order = typeof input === 'string' ? undefined : utf16Order(input);
    this.#newline = this.find('\n', 0, 4096) === undefined && this.find('\r', 0, 4096) !== undefined ? '\r' : '\n';
  }

  /** Where the first line that starts with the ASCII text does, but for the very first line. */
  findLine(start: string, from?: number): number | undefined {
    const at = this.find(this.#newline + start, from);
    return at === undefined ? at : at + (this.#order === undefined ? 1 : 2);
  }

  /** The same for text anywhere in a line. */
  find(text: string, from: number = 0, until?: number): number | undefined {
    const input = this.#input;
    const at =
      typeof input === 'string'
        ? input.slice(0, until).indexOf(text, from)
        : indexIn(input.subarray(0, until), this.#encode(text), from);
    return at < 0 ? undefined : at;
  }

  /** Bytes that are no character become U+FFFD. */
  slice(from: number, end: number | undefined, encoding: 'utf8' | 'latin1'): string {
    const input = this.#input;
    const until = Math.min(end ?? Infinity, input.length);
    checkSize(until - from);
    if (typeof input === 'string') return input.slice(from, until);
    if (this.#order === undefined) return input.toString(encoding, from, until);
    return utf16Text(input.subarray(from, until - ((until - from) % 2)), this.#order);
  }

  #encode(text: string): Buffer {
    if (this.#order === undefined) return Buffer.from(text, 'latin1');
    return this.#order === 'le' ? Buffer.from(text, 'utf16le') : Buffer.from(text, 'utf16le').swap16();
  }
}
