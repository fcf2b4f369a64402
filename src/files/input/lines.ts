import { INT32_MAX, show } from '../../core/check.js';
import { checkInput, decodeText } from './decode.js';
import { FormatError } from './format-error.js';
import { MAX_PARTS, RARE_LINE_ENDINGS, checkLineCount, countOf, tooMany } from './limits.js';
import { SEARCHED_LENGTH, isUpperLineOfPrompt, mayHaveTwoLinePrompts, textAfterPrompts } from './prompts.js';
import { failureIn, isNoise, withoutColours } from './shell-noise.js';

/** LF, CRLF, CR, or the doubled CR that `adb shell` makes on Windows. */
const LINE_ENDING = /\r+\n?|\n/;
/** Anything between white space. */
const WORD = /\S+/g;
/** Such as `10106`. Ten digits hold any 32-bit number. */
const DECIMAL = /^\d{1,10}$/;
/** Such as `34` or `-1`. Nineteen digits hold any Java long. */
const VERSION_CODE = /^-?\d{1,19}$/;
/** All the spaces, tabs, no-break spaces and byte-order marks at the start of a line. */
const INDENTATION = String.raw`^[ \t\xa0\uFEFF]*(?![ \t])`;

/** The cause and the remedy, for every error about a line that has lost its end. */
const UNFINISHED_LINE =
  "the line is cut short or wrapped, as at a terminal's width, so redirect the command's output to a file and pass that";

/** Whether a text is a row of the format that is being read. `isQuoted` says that a `>` stood before the text. */
export type RowTest = (text: string, isQuoted: boolean) => boolean;

/** What the lines of one text share. */
interface WholeText {
  readonly text: string;
  /** How many more items its lists may have, all together. */
  itemsLeft: number;
  /** Finding this out takes a pass over the text, so it is set only when it is first needed. */
  mayHaveTwoLinePrompts?: boolean;
}

/** Which line of the text a place is in, counted from 1. */
export function lineNumberAt(text: string, offset: number): number {
  const endings = new RegExp(LINE_ENDING, 'g');
  let line = 1;
  while (endings.test(text) && endings.lastIndex <= offset) line++;
  return line;
}

/** One line of text, and the errors that name it. */
export class Line {
  /** Without the white space around it. */
  readonly text: string;
  /** Without its line ending only. */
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
   * False for blank lines, prompts and adb's remarks. It throws for a tool's error message. With `isRow`, a line that
   * holds a row is never skipped, even if it looks like a prompt.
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

  /** Throws if a prompt or a quote mark stands before a row on this line. */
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

  /** Lines are counted only here, so that a reader can jump over most of them. */
  refuse(reason: string): never {
    throw new FormatError(reason, { line: lineNumberAt(this.#whole.text, this.start) });
  }

  failExpecting(what: string): never {
    this.refuse(`expected ${what}, got ${show(this.text)}`);
  }

  /** For a line that has lost its end. */
  failUnfinished(what: string): never {
    this.refuse(`expected ${what}, got ${show(this.text)}; ${UNFINISHED_LINE}`);
  }

  /** The words in a part of this line, one at a time. The items of all lists in the text count toward one limit. */
  *words(field: string): Generator<string> {
    for (const [word] of field.matchAll(WORD)) {
      this.#countItems(1);
      yield word;
    }
  }

  /**
   * Reads a part of this line that has commas between its items, one at a time, so that only the results are kept.
   * An item for which `read` gives `undefined` is left out.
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

  /** A field of this line that must be a decimal number. */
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

/** Most text has LF alone, which is found much faster without a pattern. */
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

/** Only the lines that start with the pattern, at any indentation. Passing over another costs no object. */
export function* linesStarting(text: string, pattern: string): Generator<Line> {
  const whole = { text, itemsLeft: MAX_PARTS };
  const wantedLines = new RegExp(`${INDENTATION}(?:${pattern}).*`, 'gm');
  for (const match of text.matchAll(wantedLines)) {
    yield new Line(whole, match.index, match.index + match[0].length);
  }
}

/** Decoded text, ready to be split: within the limit on lines, and without colour codes. */
export function plainText(text: string): string {
  checkLineCount(text);
  return withoutColours(text);
}

export function* onlyContent(lines: Iterable<Line>, isRow?: RowTest): Generator<Line> {
  for (const line of lines) {
    if (line.isContent(isRow)) yield line;
  }
}

/** The rows of a list. None has free text with a line break in it, so whatever can end a line does. */
export function contentLines(input: unknown, isRow: RowTest): Generator<Line> {
  let text = plainText(decodeText(checkInput(input)));
  for (const ending of RARE_LINE_ENDINGS) {
    if (text.includes(ending)) text = text.replaceAll(ending, '\n');
  }
  return onlyContent(splitLines(text), isRow);
}

/** A version code is a Java long, so it stays text. */
export function isVersionCode(field: string): boolean {
  return VERSION_CODE.test(field);
}

export function refuseEmpty(what: string): never {
  throw new FormatError(`expected ${what}, got no content; the command may have failed`, { line: 1 });
}
