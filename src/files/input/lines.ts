import { INT32_MAX, show } from '../../core/check.js';
import { checkInput, decodeText } from './decode.js';
import { FormatError } from './format-error.js';
import { failureIn, isNoise, withoutColours } from './shell-noise.js';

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
  readonly #whole: string;

  constructor(whole: string, start: number, end: number, number: number) {
    this.raw = whole.slice(start, end);
    this.text = this.raw.trim();
    this.number = number;
    this.start = start;
    this.#whole = whole;
  }

  /** False for blank lines, prompts and adb's remarks. Throws for a tool's error message. */
  isContent(): boolean {
    if (isNoise(this.text)) return false;
    const failure = failureIn(this.text, this.#whole.slice(this.start));
    if (failure !== undefined) throw new FormatError(failure, { line: this.number });
    return true;
  }

  fail(what: string): never {
    throw new FormatError(`expected ${what}, got ${show(this.text)}`, { line: this.number });
  }

  /** A field of this line that must be a decimal number. */
  integer(field: string | undefined, what: string, max: number = INT32_MAX): number {
    const value = field !== undefined && /^\d{1,10}$/.test(field) ? Number(field) : Infinity;
    return value <= max ? value : this.fail(`${what} as a number up to ${max}`);
  }
}

/** Lines end in LF, CRLF, CR, or the doubled CR that `adb shell` makes on Windows. */
export function* splitLines(text: string): Generator<Line> {
  const ending = /\r+\n?|\n|$/g;
  for (let start = 0, number = 1; start < text.length; start = ending.lastIndex, number++) {
    yield new Line(text, start, ending.exec(text)?.index ?? text.length, number);
  }
}

export function allLines(input: unknown): Generator<Line> {
  return splitLines(withoutColours(decodeText(checkInput(input))));
}

export function* contentLines(input: unknown): Generator<Line> {
  for (const line of allLines(input)) if (line.isContent()) yield line;
}

/** A version code is a Java long, so it stays text. */
export function isVersionCode(field: string): boolean {
  return /^-?\d{1,19}$/.test(field);
}

export function refuseEmpty(what: string): never {
  throw new FormatError(`expected ${what}, got no content; the command may have failed`, { line: 1 });
}
