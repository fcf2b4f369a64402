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
  /** Counted from 1. */
  readonly number: number;
  /** Where `raw` starts in the whole text. */
  readonly start: number;
  readonly #whole: Whole;

  constructor(whole: Whole, start: number, end: number, number: number) {
    this.raw = whole.text.slice(start, end);
    this.text = this.raw.trim();
    this.number = number;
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
    if (failure !== undefined) throw new FormatError(failure, { line: this.number });
    return true;
  }

  fail(what: string): never {
    throw new FormatError(`expected ${what}, got ${show(this.text)}`, { line: this.number });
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
    if (this.#whole.itemsLeft < 0) throw new FormatError(tooMany('items in its lists'), { line: this.number });
  }
}

/** Lines end in LF, CRLF, CR, or the doubled CR that `adb shell` makes on Windows. */
export function* splitLines(text: string): Generator<Line> {
  const whole = { text, itemsLeft: MAX_PARTS };
  const ending = /\r+\n?|\n|$/g;
  // Most text has LF alone, which is found much faster without the pattern.
  const hasCr = text.includes('\r');
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = hasCr ? (ending.exec(text)?.index ?? -1) : text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    yield new Line(whole, start, end, number);
    start = hasCr ? ending.lastIndex : end + 1;
  }
}

/** Decoded text, ready for `splitLines`: within the limit on lines, and without colour codes. */
export function plainText(text: string): string {
  checkLineCount(text);
  return withoutColours(text);
}

/** Of text that is decoded already. */
export function linesOf(text: string): Generator<Line> {
  return splitLines(plainText(text));
}

export function allLines(input: unknown): Generator<Line> {
  return linesOf(decodeText(checkInput(input)));
}

export function* onlyContent(lines: Iterable<Line>): Generator<Line> {
  for (const line of lines) if (line.isContent()) yield line;
}

export function contentLines(input: unknown): Generator<Line> {
  return onlyContent(allLines(input));
}

/** A version code is a Java long, so it stays text. */
export function isVersionCode(field: string): boolean {
  return /^-?\d{1,19}$/.test(field);
}

export function refuseEmpty(what: string): never {
  throw new FormatError(`expected ${what}, got no content; the command may have failed`, { line: 1 });
}
