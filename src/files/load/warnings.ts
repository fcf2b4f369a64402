// A warning is for what the caller can mend, or what makes an answer doubtful. One cause gives one, with its remedy.

/** How many more subjects of one fault are named. The rest are counted. */
const MAX_NAMED = 20;

/** Writes one warning: a sentence about the first subject, and then the others that have the same fault. */
function formatWarning(subjects: readonly string[], faultAndRemedy: string): string {
  const [first, ...others] = subjects;
  const sentence = `${first} ${faultAndRemedy}`;
  if (others.length === 0) return sentence;

  const named = others.slice(0, MAX_NAMED).join(', ');
  const more = others.length > MAX_NAMED ? ` and ${others.length - MAX_NAMED} more` : '';
  return `${sentence}. The same goes for ${named}${more}`;
}

export class Warnings {
  readonly #usualRemedy: string;
  /** The key is the text of a fault together with its remedy. */
  readonly #subjectsByFault = new Map<string, string[]>();
  readonly #allSubjects = new Set<string>();

  /** `usualRemedy` is what mends most faults of this kind of source. */
  constructor(usualRemedy: string) {
    this.#usualRemedy = usualRemedy;
  }

  /**
   * `subject` and `fault` make a sentence, such as "org.demo" and "has no certificate". All that varies belongs in
   * `subject`, so that the subjects with one fault share a warning.
   */
  add(subject: string, fault: string, remedy: string = this.#usualRemedy): void {
    const faultAndRemedy = `${fault}; ${remedy}`;
    const subjects = this.#subjectsByFault.get(faultAndRemedy) ?? [];
    subjects.push(subject);
    this.#subjectsByFault.set(faultAndRemedy, subjects);
    this.#allSubjects.add(subject);
  }

  /** Warns that a place is missing, unless an earlier warning about that place has told why. */
  missing(place: string, consequence: string): void {
    if (!this.#allSubjects.has(place)) this.add(place, `is missing, so ${consequence}`);
  }

  list(): string[] {
    return Array.from(this.#subjectsByFault, ([faultAndRemedy, subjects]) => formatWarning(subjects, faultAndRemedy));
  }
}
