// A terminal, a pager or a mail program cuts or wraps every long line at one width. So the only lines that can have lost
// their end are the widest of their text. A reader asks this of a line that has no closing mark and looks unfinished.
import { isNoise } from './shell-noise.js';

/** The cause and the remedy, for every error about such a line. */
export const UNFINISHED_LINE: string =
  "the line is cut short or wrapped, as at a terminal's width, so redirect the command's output to a file and pass that";

/** A line that is not empty, without its ending. */
const EACH_LINE = /[^\r\n]+/g;
/** A cut may fall just after the spaces between two fields, of which there are at most this many. */
export const MAX_GAP = 2;
/** A narrower width is taken for a terminal's only if several lines end at it. */
const NARROWEST_TERMINAL = 40;

/** The widest lines of a text. Prompts, and the spaces with which a terminal pads a line, do not count. */
export class Margin {
  readonly width: number = 0;
  /** How many lines end at it. */
  readonly lineCount: number = 0;

  constructor(text: string) {
    for (const [line] of text.matchAll(EACH_LINE)) {
      if (line.length < this.width) continue;
      const width = line.trimEnd().length;
      if (width < this.width || isNoise(line.trim())) continue;
      this.lineCount = width === this.width ? this.lineCount + 1 : 1;
      this.width = width;
    }
  }

  isReachedBy(line: string): boolean {
    return line.length >= this.width && line.trimEnd().length + MAX_GAP >= this.width;
  }

  /** Whether a line that goes on in the next one was broken by a terminal, and not by a line break in its own text. */
  hasWrapped(line: string): boolean {
    const isLikelyWidth = line.length >= NARROWEST_TERMINAL || this.lineCount > 1;
    return isLikelyWidth && this.isReachedBy(line);
  }
}

/** Whether the text is the start of one of the words, and is none of them. */
export function isCutFrom(text: string, words: readonly string[]): boolean {
  return !words.includes(text) && words.some((word) => word.startsWith(text));
}
