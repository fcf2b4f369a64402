// A warning is for what the caller can mend, or what makes an answer doubtful. One cause gives one, with its remedy.

/** How many more subjects of one fault are named. The rest are counted. */
const MAX_NAMED = 20;

function listOf(subjects: readonly string[]): string {
  const named = subjects.slice(0, MAX_NAMED).join(', ');
  return subjects.length > MAX_NAMED ? `${named} and ${subjects.length - MAX_NAMED} more` : named;
}

/** One cause: what it has brought about, and what mends it. */
interface Cause {
  readonly subjectsByFault: Map<string, string[]>;
  readonly remedy: string;
  /** The words before the further subjects. */
  readonly leadIn: string;
}

/** Writes one warning: a sentence on the first subject of each fault, the remedy, and then the other subjects. */
function formatWarning({ subjectsByFault, remedy, leadIn }: Cause): string {
  const sentences = Array.from(subjectsByFault, ([fault, subjects]) => `${subjects[0]} ${fault}`);
  const warning = `${sentences.join('. ')}; ${remedy}`;

  const others = [...subjectsByFault.values()].flatMap((subjects) => subjects.slice(1));
  return others.length === 0 ? warning : `${warning}. ${leadIn} ${listOf(others)}`;
}

/** The one cause behind all that a source lacks, however many places that is. */
const INCOMPLETE_SOURCE = 'incomplete source';

export class Warnings {
  readonly #usualRemedy: string;
  readonly #causes = new Map<string, Cause>();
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
    const cause = this.#causeOf(`${fault}; ${remedy}`, remedy, 'The same goes for');
    this.#addTo(cause, subject, fault);
  }

  /** Whether a warning has that subject already. */
  has(subject: string): boolean {
    return this.#allSubjects.has(subject);
  }

  /** Warns that a place is missing, unless an earlier warning about that place has told why. All such share a warning. */
  missing(place: string, consequence: string): void {
    if (this.has(place)) return;
    const cause = this.#causeOf(INCOMPLETE_SOURCE, this.#usualRemedy, 'Also missing:');
    this.#addTo(cause, place, `is missing, so ${consequence}`);
  }

  list(): string[] {
    return Array.from(this.#causes.values(), formatWarning);
  }

  #causeOf(key: string, remedy: string, leadIn: string): Cause {
    const cause = this.#causes.get(key) ?? { subjectsByFault: new Map<string, string[]>(), remedy, leadIn };
    this.#causes.set(key, cause);
    return cause;
  }

  #addTo(cause: Cause, subject: string, fault: string): void {
    const subjects = cause.subjectsByFault.get(fault) ?? [];
    cause.subjectsByFault.set(fault, subjects);
    subjects.push(subject);
    this.#allSubjects.add(subject);
  }
}
