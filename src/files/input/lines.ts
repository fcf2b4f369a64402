import { INT32_MAX, show } from '../../core/check.js';
import { checkInput, decodeText } from './decode.js';
import { FormatError } from './format-error.js';
import { MAX_PARTS, checkLineCount, countOf, tooMany } from './limits.js';
import { failureIn, isNoise, withoutColours } from './shell-noise.js';

/** What the lines of one text share. */
interface Whole {
  readonly text: string;
  itemsLeft: number;
}

/** One line of text, and the errors that name it. */
export class Line {
  /** Without the white space around it. */
  readonly text: string;
  /** Without its line ending only. */
  readonly raw: string;
  /** Where `raw` starts in the whole text. */
  readonly start: number;
  readonly #whole: Whole;

  constructor(whole: Whole, start: number, end: number) {
    this.raw = whole.text.slice(start, end);
    this.text = this.raw.trim();
    this.start = start;
    this.#whole = whole;
  }

  get indent(): number {
    return this.raw.indexOf(this.text.charAt(0));
  }

  /** False for blank lines, prompts and adb's remarks. Throws for a tool's error message. */
  isContent(): boolean {
    if (isNoise(this.text)) return false;
    const failure = failureIn(this.text, this.#whole.text.slice(this.start));
    return failure === undefined || this.refuse(failure);
  }

  /** Lines are counted only here, so that a reader can jump over most of them. */
  refuse(reason: string): never {
    const line = this.#whole.text.slice(0, this.start).split(/\r+\n?|\n/).length;
    throw new FormatError(reason, { line });
  }

  fail(what: string): never {
    this.refuse(`expected ${what}, got ${show(this.text)}`);
  }

  /** Splits a part of this line at white space. The items of all lists in the text count toward one limit. */
  words(field: string): string[] {
    const items = field.split(/\s+/, this.#whole.itemsLeft + 1);
    this.#countItems(items.length);
    return items;
  }

  /** Reads a part of this line that has commas between its items, one at a time, so that only the results are kept. */
  list<T>(field: string, read: (item: string) => T): T[] {
    const count = countOf(field, ',', MAX_PARTS) + 1;
    this.#countItems(count);
    const items = Array<T>(count);
    for (let index = 0, start = 0; index < count; index++) {
      const end = index === count - 1 ? field.length : field.indexOf(',', start);
      items[index] = read(field.slice(start, end));
      start = end + 1;
    }
    return items;
  }

  /** A field of this line that must be a decimal number. */
  integer(field: string | undefined, what: string, max: number = INT32_MAX): number {
    const value = field !== undefined && /^\d{1,10}$/.test(field) ? Number(field) : Infinity;
    return value <= max ? value : this.fail(`${what} as a number up to ${max}`);
  }

  #countItems(count: number): void {
    this.#whole.itemsLeft -= count;
    if (this.#whole.itemsLeft < 0) this.refuse(tooMany('items in its lists'));
  }
}

/** Lines end in LF, CRLF, CR, or the doubled CR that `adb shell` makes on Windows. */
export function* splitLines(text: string): Generator<Line> {
  const whole = { text, itemsLeft: MAX_PARTS };
  const ending = /\r+\n?|\n|$/g;
  // Most text has LF alone, which is found much faster without the pattern.
  const hasCr = text.includes('\r');
  for (let start = 0; start < text.length;) {
    const found = hasCr ? (ending.exec(text)?.index ?? -1) : text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    yield new Line(whole, start, end);
    start = hasCr ? ending.lastIndex : end + 1;
  }
}

/** Only the lines that start with the pattern, at any indentation. Passing over another costs no object. */
export function* linesStarting(text: string, pattern: string): Generator<Line> {
  const whole = { text, itemsLeft: MAX_PARTS };
  for (const match of text.matchAll(new RegExp(`^[ \\t\\xa0\\uFEFF]*(?![ \\t])(?:${pattern}).*`, 'gm'))) {
    yield new Line(whole, match.index, match.index + match[0].length);
  }
}

/** Decoded text, ready to be split: within the limit on lines, and without colour codes. */
export function plainText(text: string): string {
  checkLineCount(text);
  return withoutColours(text);
}

export function* onlyContent(lines: Iterable<Line>): Generator<Line> {
  for (const line of lines) if (line.isContent()) yield line;
}

export function contentLines(input: unknown): Generator<Line> {
  return onlyContent(splitLines(plainText(decodeText(checkInput(input)))));
}

/** A version code is a Java long, so it stays text. */
export function isVersionCode(field: string): boolean {
  return /^-?\d{1,19}$/.test(field);
}

export function refuseEmpty(what: string): never {
  throw new FormatError(`expected ${what}, got no content; the command may have failed`, { line: 1 });
}
