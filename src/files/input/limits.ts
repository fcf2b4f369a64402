// The limits that keep the parsing of any input within a heap of 512 MB. A limit on size alone is not enough, because
// an item of four bytes in the input can take a hundred bytes of memory.
import { FormatError } from './format-error.js';

export const MIB: number = 2 ** 20;
const GIB = 1024 * MIB;
export const MAX_INPUT_BYTES: number = 64 * MIB;
/**
 * The maximum number of each kind of item in one input: lines, elements, attributes, list items and so on. A phone's
 * largest file has about a tenth as many.
 */
export const MAX_PARTS = 1_000_000;
/**
 * Pass this as a limit to turn the check off. For example, `parsePackagesList` passes it as the limit on packages,
 * because that count is limited only when a device is being loaded.
 */
export const NO_LIMIT: number = Infinity;

export function tooLarge(what: string, limit: number): string {
  const size = limit >= GIB ? `${limit / GIB} GiB` : `${limit / MIB} MiB`;
  return `${what} is larger than the limit of ${size}`;
}

export function tooMany(parts: string, limit: number = MAX_PARTS): string {
  return `the input has more ${parts} than the limit of ${limit}`;
}

export function checkCount(count: number, parts: string, limit: number): void {
  if (count > limit) throw new FormatError(tooMany(parts, limit));
}

export function checkSize(bytes: number): void {
  if (bytes > MAX_INPUT_BYTES) {
    throw new FormatError(tooLarge('the input', MAX_INPUT_BYTES), { offset: MAX_INPUT_BYTES });
  }
}

/** Counts the occurrences of `character` in `text`. It stops counting at `limit + 1`. */
export function countOf(text: string, character: string, limit: number): number {
  let count = 0;
  let at = text.indexOf(character);
  while (at >= 0 && count <= limit) {
    count++;
    at = text.indexOf(character, at + 1);
  }
  return count;
}

/**
 * Throws if `character` occurs more than `limit` times in `text`. Call it before a step whose cost grows with each
 * occurrence, such as a `replace`. `parts` names the occurrences in the error message, as in `'colour codes'`.
 */
export function checkOccurrences(text: string, character: string, parts: string, limit: number = MAX_PARTS): void {
  const isTooShortToExceedLimit = text.length <= limit;
  if (isTooShortToExceedLimit) return;
  checkCount(countOf(text, character, limit), parts, limit);
}

/**
 * Characters besides LF and CR that some editors or regular expressions treat as line endings: vertical tab, form feed,
 * NEL, and Unicode's line and paragraph separators.
 */
export const RARE_LINE_ENDINGS: readonly string[] = ['\v', '\f', '\x85', '\u2028', '\u2029'];

/**
 * Counts the lines that end in CR without LF. `\r` and `\r\r` each count as one line ending. `\r\n` and `\r\r\n` are
 * not counted.
 */
function countCrEndings(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
    const next = text.charAt(at + 1);
    if (next !== '\r' && next !== '\n') count++;
  }
  return count;
}

/** Throws if the text has more than `MAX_PARTS` lines, counting all kinds of line ending together. */
export function checkLineCount(text: string): void {
  const isTooShortToExceedLimit = text.length <= MAX_PARTS;
  if (isTooShortToExceedLimit) return;

  let count = 0;
  for (const ending of ['\n', ...RARE_LINE_ENDINGS]) count += countOf(text, ending, MAX_PARTS);
  checkCount(count, 'lines', MAX_PARTS);
  // Allow twice the limit, because `adb shell` on Windows ends each line with two carriage returns.
  checkOccurrences(text, '\r', 'carriage returns', 2 * MAX_PARTS);
  checkCount(count + countCrEndings(text), 'lines', MAX_PARTS);
}
