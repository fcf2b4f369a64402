// A dump is free text: Android's own indentation slips, users' text has line breaks in it, and phone makers add lines.
// So a reader acts only on the lines that its table knows, and any other line ends nothing.
//
// Each dump is read in three steps. A table like this one recognises lines and turns them into plain facts, a `switch`
// assembles the facts into records, and named functions check the records against each other.
import type { Line } from '../input/lines.js';

/** One kind of line that a dump is known to have. */
export interface LineForm<Fact> {
  /** Such a line, as Android prints it. A test runs every sample through its table. */
  readonly sample: string;
  /** How the line starts, after its indentation. The first form of a table that fits a line reads it. */
  readonly start: RegExp;
  /** What the line says. It gives `undefined` for another line that merely starts in the same way. */
  read(line: Line): Fact | undefined;
}

/** A line, and what it says. */
export interface Recognised<Fact> {
  readonly line: Line;
  readonly fact: Fact;
}

export class LineTable<Fact> {
  readonly forms: readonly LineForm<Fact>[];
  /** A pattern for the start of any known line, by which a reader skips all others without looking at them twice. */
  readonly anyStart: string;
  readonly #anchored: readonly LineForm<Fact>[];

  constructor(forms: readonly LineForm<Fact>[]) {
    this.forms = forms;
    this.anyStart = forms.map(({ start }) => start.source).join('|');
    this.#anchored = forms.map((form) => ({ ...form, start: new RegExp(`^(?:${form.start.source})`) }));
  }

  recognise(line: Line): Fact | undefined {
    const form = this.#anchored.find(({ start }) => start.test(line.text));
    return form?.read(line);
  }
}
