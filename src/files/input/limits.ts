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

export function checkLineCount(text: string): void {
  checkOccurrences(text, '\n', 'lines');
  // A line can end in two carriage returns, as `adb shell` writes it on Windows.
  checkOccurrences(text, '\r', 'carriage returns', 2 * MAX_PARTS);
}
