import { INT32_MAX, show } from '../../core/check.js';
import { checkInput, decodeText } from './decode.js';
import { FormatError } from './format-error.js';
import { MAX_PARTS, RARE_LINE_ENDINGS, checkLineCount, countOf, tooMany } from './limits.js';
import { SEARCHED_LENGTH, isUpperLineOfPrompt, mayHaveTwoLinePrompts, textAfterPrompts } from './prompts.js';
import { failureIn, isNoise, withoutColours } from './shell-noise.js';

/** LF, CRLF, CR, or the doubled CR that `adb shell` makes on Windows. */
const LINE_ENDING = /\r+\n?|\n/;
/** Matches each run of characters other than white space. */
const WORD = /\S+/g;
/** An unsigned decimal number, such as `10106`. Ten digits are enough for any 32-bit number. */
const DECIMAL = /^\d{1,10}$/;
/** A version code, such as `34` or `-1`. Nineteen digits are enough for any Java long. */
const VERSION_CODE = /^-?\d{1,19}$/;
/** All the spaces, tabs, no-break spaces and byte-order marks at the start of a line. */
const INDENTATION = String.raw`^[ \t\xa0\uFEFF]*(?![ \t])`;

/** The advice at the end of the error message of `failTruncated`. */
const UNFINISHED_LINE =
  "the line is cut short or wrapped, as at a terminal's width, so redirect the command's output to a file and pass that";

/**
 * Tests whether `text` is a row of the format being parsed. `isQuoted` is true if the line started with `>`, as in a
 * quoted message.
 */
export type RowTest = (text: string, isQuoted: boolean) => boolean;

/** The state shared by all `Line` objects of one text. */
interface WholeText {
  readonly text: string;
  /** How many more list items may be parsed from this text before the limit is exceeded. */
  itemsLeft: number;
  /** Caches `mayHaveTwoLinePrompts(text)`. That takes a pass over the whole text, so it is computed on first use. */
  mayHaveTwoLinePrompts?: boolean;
}

/** Returns the number of the line that contains `offset`, counted from 1. */
export function lineNumberAt(text: string, offset: number): number {
  const endings = new RegExp(LINE_ENDING, 'g');
  let line = 1;
  while (endings.test(text) && endings.lastIndex <= offset) line++;
  return line;
}

/** One line of text, with methods that parse its fields and throw errors that carry its line number. */
export class Line {
  /** The line without leading and trailing white space. */
  readonly text: string;
  /** The untrimmed line, without its line ending. */
  readonly raw: string;
  /** Where `raw` starts in the whole text. */
  readonly start: number;
  readonly #whole: WholeText;

  constructor(whole: WholeText, start: number, end: number) {
    this.raw = whole.text.slice(start, end);
    this.text = this.raw.trim();
    this.start = start;
    this.#whole = whole;
  }

  /** How many characters of white space the line starts with. It is 0 for a blank line. */
  get indent(): number {
    return this.raw.indexOf(this.text.charAt(0));
  }

  /**
   * Whether the line is part of the command's output. Blank lines, shell prompts and adb's status messages are not. If
   * a line looks like a prompt but `isRow` accepts it, it counts as output.
   *
   * Throws if the line is a tool's error message, or if it has a prompt before a row of output.
   */
  isContent(isRow?: RowTest): boolean {
    if (isNoise(this.text)) {
      if (isRow === undefined || this.text === '') return false;
      this.refuseIfRowFollowsPrompt(isRow);
      return isRow(this.text.slice(0, SEARCHED_LENGTH), false);
    }
    this.refuseIfToolError();
    return !this.#isUpperLineOfPrompt();
  }

  /**
   * Throws if a row of output has a shell prompt or a quote mark before it, as in `$ package:org.demo` or
   * `> package:org.demo`.
   */
  refuseIfRowFollowsPrompt(isRow: RowTest): void {
    if (isRow(textAfterPrompts(this.text), this.text.startsWith('>'))) this.refuseQuoted();
  }

  refuseQuoted(): never {
    this.refuse(`${show(this.text)} has a prompt or a message's quote mark before the output; remove that`);
  }

  /** Throws an error that quotes the line, if it is a tool's error message. */
  refuseIfToolError(): void {
    const failure = failureIn(this.text, this.#whole.text.slice(this.start));
    if (failure !== undefined) this.refuse(failure);
  }

  /**
   * Throws a `FormatError` for this line. The line number is computed only now, so that parsers can skip lines without
   * counting them.
   */
  refuse(reason: string): never {
    throw new FormatError(reason, { line: lineNumberAt(this.#whole.text, this.start) });
  }

  failExpecting(what: string): never {
    this.refuse(`expected ${what}, got ${show(this.text)}`);
  }

  /** Throws a `FormatError` which says that this line is truncated or wrapped. */
  failTruncated(what: string): never {
    this.refuse(`expected ${what}, got ${show(this.text)}; ${UNFINISHED_LINE}`);
  }

  /**
   * Yields the words of `field`, a part of this line. Each counts toward the limit on list items for the whole text.
   */
  *words(field: string): Generator<string> {
    for (const [word] of field.matchAll(WORD)) {
      this.#countItems(1);
      yield word;
    }
  }

  /**
   * Parses `field`, a comma-separated part of this line, by calling `read` on each item. Items for which `read` returns
   * `undefined` are omitted. To save memory, the items are sliced one at a time and only the results are kept.
   */
  list<T>(field: string, read: (item: string) => T | undefined): T[] {
    const count = countOf(field, ',', MAX_PARTS) + 1;
    this.#countItems(count);
    const items = Array<T>(count);
    let kept = 0;
    let start = 0;
    for (let index = 0; index < count; index++) {
      const end = index === count - 1 ? field.length : field.indexOf(',', start);
      const item = read(field.slice(start, end));
      if (item !== undefined) {
        items[kept] = item;
        kept++;
      }
      start = end + 1;
    }
    items.length = kept;
    return items;
  }

  /** Parses a field of this line as an unsigned decimal number. Throws if it is not one, or is greater than `max`. */
  integer(field: string | undefined, what: string, max: number = INT32_MAX): number {
    if (field !== undefined && DECIMAL.test(field)) {
      const value = Number(field);
      if (value <= max) return value;
    }
    this.failExpecting(`${what} as a number up to ${max}`);
  }

  #isUpperLineOfPrompt(): boolean {
    const whole = this.#whole;
    whole.mayHaveTwoLinePrompts ??= mayHaveTwoLinePrompts(whole.text);
    if (!whole.mayHaveTwoLinePrompts) return false;
    const end = this.start + this.raw.length;
    return isUpperLineOfPrompt(this.text, whole.text.slice(0, this.start), whole.text.slice(end));
  }

  #countItems(count: number): void {
    this.#whole.itemsLeft -= count;
    if (this.#whole.itemsLeft < 0) this.refuse(tooMany('items in its lists'));
  }
}

function* splitAtAnyEnding(whole: WholeText, from: number): Generator<Line> {
  const { text } = whole;
  const endings = new RegExp(LINE_ENDING, 'g');
  endings.lastIndex = from;
  let start = from;
  while (start < text.length) {
    const ending = endings.exec(text);
    yield new Line(whole, start, ending === null ? text.length : ending.index);
    start = ending === null ? text.length : endings.lastIndex;
  }
}

/** Splits text whose only line ending is LF. Most input is like this, and `indexOf` is much faster than a regex. */
function* splitAtLf(whole: WholeText, from: number): Generator<Line> {
  const { text } = whole;
  let start = from;
  while (start < text.length) {
    const lf = text.indexOf('\n', start);
    const end = lf < 0 ? text.length : lf;
    yield new Line(whole, start, end);
    start = end + 1;
  }
}

export function splitLines(text: string, from: number = 0): Generator<Line> {
  const whole = { text, itemsLeft: MAX_PARTS };
  return text.includes('\r') ? splitAtAnyEnding(whole, from) : splitAtLf(whole, from);
}

/** Yields only the lines that start with `pattern`, after any indentation. No objects are created for other lines. */
export function* linesStarting(text: string, pattern: string): Generator<Line> {
  const whole = { text, itemsLeft: MAX_PARTS };
  const wantedLines = new RegExp(`${INDENTATION}(?:${pattern}).*`, 'gm');
  for (const match of text.matchAll(wantedLines)) {
    yield new Line(whole, match.index, match.index + match[0].length);
  }
}

/** Prepares decoded text for splitting into lines: checks the limit on lines, and removes terminal colour codes. */
export function plainText(text: string): string {
  checkLineCount(text);
  return withoutColours(text);
}

export function* onlyContent(lines: Iterable<Line>, isRow?: RowTest): Generator<Line> {
  for (const line of lines) {
    if (line.isContent(isRow)) yield line;
  }
}

/**
 * Decodes output that has one row per line, and yields its lines. Blank lines, prompts and adb's messages are left out.
 * A row never contains a line break, so rare line endings such as form feed also end a line here.
 */
export function contentLines(input: unknown, isRow: RowTest): Generator<Line> {
  let text = plainText(decodeText(checkInput(input)));
  for (const ending of RARE_LINE_ENDINGS) {
    if (text.includes(ending)) text = text.replaceAll(ending, '\n');
  }
  return onlyContent(splitLines(text), isRow);
}

/** Whether `field` is a valid version code. Version codes are 64-bit Java longs, so they are kept as strings. */
export function isVersionCode(field: string): boolean {
  return VERSION_CODE.test(field);
}

export function refuseEmpty(what: string): never {
  throw new FormatError(`expected ${what}, got no content; the command may have failed`, { line: 1 });
}
