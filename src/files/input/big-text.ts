// Searches text, such as a bug report, that is too large to decode whole and may contain invalid bytes.
import { MAX_INPUT_BYTES, checkSize } from './limits.js';
import { type ByteOrder, utf16Bytes, utf16Order, utf16Text } from './utf16.js';

/** Letters that are rare in a bug report but occur in its titles, such as the V of `DUMP OF SERVICE`. */
const RARE_LETTER = /[GVY]/;
/** `Buffer.indexOf` is much faster for a search string of at most this many bytes. */
const PROBE_LENGTH = 6;
const MAX_PROBES = 10_000;
/** How much of the start of the text is examined to detect its line ending. */
const FIRST_LINES_LENGTH = 4096;

/**
 * A much faster equivalent of `bytes.indexOf(title, from)`. It searches for only a few bytes of the title, called the
 * probe, and compares the whole title at each hit. The probe starts at the title's first rare letter: for
 * `DUMP OF SERVICE package:`, it is `VICE p`.
 *
 * Probing is slow if that letter turns out to be common in the input. So the function falls back to plain `indexOf` for
 * very large input, and after `MAX_PROBES` false hits.
 */
function indexOfTitle(bytes: Buffer, title: Buffer, from: number): number {
  const probeOffset = title.toString('latin1').search(RARE_LETTER);
  if (probeOffset < 0 || bytes.length > MAX_INPUT_BYTES) return bytes.indexOf(title, from);

  const probe = title.subarray(probeOffset, probeOffset + PROBE_LENGTH);
  let searchFrom = from;
  for (let probes = 0; probes < MAX_PROBES; probes++) {
    const hit = bytes.indexOf(probe, searchFrom + probeOffset);
    if (hit < 0) return -1;

    const start = hit - probeOffset;
    if (title.equals(bytes.subarray(start, start + title.length))) return start;
    searchFrom = start + 1;
  }
  return bytes.indexOf(title, searchFrom);
}

/**
 * A large text that can be searched, and decoded in parts. All offsets are in the units of the input: bytes for a
 * Buffer, and characters for a string.
 */
export class BigText {
  readonly #input: string | Buffer;
  /** The byte order if the input is UTF-16 bytes, and otherwise `undefined`. */
  readonly #utf16Order: ByteOrder | undefined;
  /** The character that ends a line: LF, or CR if the first lines end in CR alone. */
  readonly #newline: string;

  constructor(input: string | Buffer) {
    this.#input = input;
    this.#utf16Order = typeof input === 'string' ? undefined : utf16Order(input);
    this.#newline = this.#firstLinesEndInCrAlone() ? '\r' : '\n';
  }

  /**
   * Returns the offset of the next line that starts with `start`, which must be ASCII. The first line of the input is
   * never matched.
   */
  findLine(start: string, from?: number): number | undefined {
    const newlineAt = this.find(this.#newline + start, from);
    if (newlineAt === undefined) return undefined;
    const newlineLength = this.#utf16Order === undefined ? 1 : 2;
    return newlineAt + newlineLength;
  }

  /** Returns the offset of the next occurrence of `text`, anywhere in a line. `text` must be ASCII. */
  find(text: string, from: number = 0, until?: number): number | undefined {
    const input = this.#input;
    const at =
      typeof input === 'string'
        ? input.slice(0, until).indexOf(text, from)
        : indexOfTitle(input.subarray(0, until), this.#encode(text), from);
    return at < 0 ? undefined : at;
  }

  /** Decodes a part of the input. Invalid bytes become U+FFFD. */
  slice(from: number, end: number | undefined, encoding: 'utf8' | 'latin1'): string {
    const input = this.#input;
    const until = Math.min(end ?? input.length, input.length);
    const length = until - from;
    checkSize(length);

    if (typeof input === 'string') return input.slice(from, until);
    if (this.#utf16Order === undefined) return input.toString(encoding, from, until);
    const evenLength = length - (length % 2);
    return utf16Text(input.subarray(from, from + evenLength), this.#utf16Order);
  }

  #firstLinesEndInCrAlone(): boolean {
    const hasLf = this.find('\n', 0, FIRST_LINES_LENGTH) !== undefined;
    const hasCr = this.find('\r', 0, FIRST_LINES_LENGTH) !== undefined;
    return hasCr && !hasLf;
  }

  #encode(text: string): Buffer {
    return this.#utf16Order === undefined ? Buffer.from(text, 'latin1') : utf16Bytes(text, this.#utf16Order);
  }
}
