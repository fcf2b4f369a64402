// The limits that keep any input within a heap of 512 MB. Size alone is not enough: a part of four bytes can cost a hundred.
import { FormatError } from './format-error.js';

export const MIB: number = 2 ** 20;
const GIB = 1024 * MIB;
export const MAX_INPUT_BYTES: number = 64 * MIB;
/** For each kind of part: lines, elements, attributes, items of lists and so on. A phone's largest file has a tenth. */
export const MAX_PARTS = 1_000_000;
/** For a count that only a load limits. */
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

/** How often a character occurs. It stops at one past the limit. */
export function countOf(text: string, character: string, limit: number): number {
  let count = 0;
  let at = text.indexOf(character);
  while (at >= 0 && count <= limit) {
    count++;
    at = text.indexOf(character, at + 1);
  }
  return count;
}

/** Refuses text that has too many of a character, before any work is spent on each. */
export function checkOccurrences(text: string, character: string, parts: string, limit: number = MAX_PARTS): void {
  const isTooShortForThat = text.length <= limit;
  if (isTooShortForThat) return;
  checkCount(countOf(text, character, limit), parts, limit);
}

/** What ends a line in some editors, and for a regular expression: VT, FF, NEL, and Unicode's two separators. */
export const RARE_LINE_ENDINGS: readonly string[] = ['\v', '\f', '\x85', '\u2028', '\u2029'];

/** How many lines end in CR alone. A run of them is one ending, and one before an LF is a part of that ending. */
function countCrEndings(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
    const next = text.charAt(at + 1);
    if (next !== '\r' && next !== '\n') count++;
  }
  return count;
}

/** Counts the lines of every kind of ending together. */
export function checkLineCount(text: string): void {
  const isTooShortForThat = text.length <= MAX_PARTS;
  if (isTooShortForThat) return;

  let count = 0;
  for (const ending of ['\n', ...RARE_LINE_ENDINGS]) count += countOf(text, ending, MAX_PARTS);
  checkCount(count, 'lines', MAX_PARTS);
  // A line can end in two carriage returns, as `adb shell` writes it on Windows.
  checkOccurrences(text, '\r', 'carriage returns', 2 * MAX_PARTS);
  checkCount(count + countCrEndings(text), 'lines', MAX_PARTS);
}
