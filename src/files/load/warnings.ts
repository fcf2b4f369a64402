// A warning is for what the caller can mend, or what makes an answer doubtful. One cause gives one, with its remedy.

/** How many more subjects of one fault are named. The rest are counted. */
const MAX_NAMED = 20;

export class Warnings {
  readonly #remedy: string;
  readonly #subjectsByFault = new Map<string, string[]>();
  readonly #subjects = new Set<string>();

  /** `remedy` is what mends most faults of this kind of source. */
  constructor(remedy: string) {
    this.#remedy = remedy;
  }

  /** The two make a sentence. All that varies belongs in `subject`, so that those with one fault share a warning. */
  add(subject: string, fault: string, remedy: string = this.#remedy): void {
    const key = `${fault}; ${remedy}`;
    if (this.#subjectsByFault.get(key)?.push(subject) === undefined) this.#subjectsByFault.set(key, [subject]);
    this.#subjects.add(subject);
  }

  /** Says nothing where an earlier warning has told why. */
  missing(place: string, consequence: string): void {
    if (!this.#subjects.has(place)) this.add(place, `is missing, so ${consequence}`);
  }

  list(): string[] {
    return Array.from(this.#subjectsByFault, ([fault, [first, ...others]]) => {
      const more = others.length > MAX_NAMED ? ` and ${others.length - MAX_NAMED} more` : '';
      const rest = others.length > 0 ? `. The same goes for ${others.slice(0, MAX_NAMED).join(', ')}${more}` : '';
      return `${first} ${fault}${rest}`;
    });
  }
}
