// The rows of a list have no closing mark. Only the widest can have been cut by a terminal, so those are kept for a second look.
import { MAX_GAP } from './line-width.js';
import type { Line } from './lines.js';

/** Narrower rows are not taken for cut on a mere suspicion. */
export const MIN_CUT_WIDTH = 30;
/** Enough rows to tell. It keeps the cost of a huge list down. */
const MAX_ROWS = 1000;
/** It is no coincidence if this many unrelated names all have the greatest length in a list. */
const UNLIKELY_TIE = 5;
/** Short names are often equally long, as `logd`, `vold` and `netd` are. */
const MIN_NAME_LENGTH = 8;
/** The last part of `org.demo.mail`, and the numbers in `org.demo:sandbox12`: what related names differ in. */
const VARYING_PARTS = /\.[^.]*$|\d/g;
/** Hardly any name ends as `com.google.` does, or has an open bracket as `[kworker/0` has. */
const UNFINISHED_NAME = /^[\w.]+\.$|^\[[^\]]*$/;

export class WidestRows<Row> {
  #rows: { readonly line: Line; readonly row: Row }[] = [];
  #width = 0;

  add(line: Line, row: Row): void {
    if (line.raw.length < this.#width) return;
    const width = Math.min(line.raw.length, line.indent + line.text.length + MAX_GAP);
    if (width > this.#width) {
      this.#rows = [];
      this.#width = width;
    }
    if (width === this.#width && this.#rows.length < MAX_ROWS) this.#rows.push({ line, row });
  }

  find(isUnfinished: (row: Row, line: Line) => boolean): Line | undefined {
    return this.#rows.find(({ row, line }) => isUnfinished(row, line))?.line;
  }

  /** One of the rows, if the names that end them show a cut. `nameOf` may leave out a name that tells nothing. */
  findCutName(nameOf: (row: Row) => string | undefined): Line | undefined {
    const families = new Set<string>();
    return this.find((row, line) => {
      const name = nameOf(row);
      if (name === undefined || !line.text.endsWith(name)) return false;
      const mayBeCut = name.length >= MIN_NAME_LENGTH && this.#width >= MIN_CUT_WIDTH;
      if (mayBeCut) families.add(name.replace(VARYING_PARTS, ''));
      return UNFINISHED_NAME.test(name) || families.size === UNLIKELY_TIE;
    });
  }
}
