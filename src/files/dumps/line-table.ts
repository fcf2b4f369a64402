// The output of `dumpsys` has no reliable structure: Android's indentation is inconsistent, text entered by users can
// contain line breaks, and phone makers add lines. So a parser acts only on the lines listed in its `LineTable`. Any
// other line is ignored, and does not end the current record or section.
//
// Each dump is read in three steps. First, a `LineTable` recognises lines and turns them into plain objects, called
// facts. Second, a `switch` assembles the facts into records. Third, the records are checked against each other.
import type { Line } from '../input/lines.js';

/** One kind of line that a dump is known to have. */
export interface LineForm<Fact> {
  /** An example of the line, as Android prints it. A test checks that the table recognises every sample. */
  readonly sample: string;
  /** Matches the start of the line, after its indentation. If several forms in a table match, the first is used. */
  readonly start: RegExp;
  /** Parses the line into a fact. Returns `undefined` if the line matches `start` but is not this kind of line. */
  read(line: Line): Fact | undefined;
}

/** A line of a dump, and the fact that was parsed from it. */
export interface Recognised<Fact> {
  readonly line: Line;
  readonly fact: Fact;
}

export class LineTable<Fact> {
  readonly forms: readonly LineForm<Fact>[];
  /** A regex source that matches the start of any line in the table. Parsers use it to skip all other lines quickly. */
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
