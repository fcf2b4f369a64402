// Collects the warnings of a load. A warning reports something that the caller can fix, or that makes a result
// doubtful. Problems with the same cause are merged into one warning.
//
// A warning such as "org.a has no certificate; pull it again" has three parts:
// - the subject, which has the problem: "org.a"
// - the fault, which says what is wrong: "has no certificate"
// - the remedy: "pull it again"

/** The most names that a warning lists, as in "The same goes for org.b, org.c". The rest become "and N more". */
const MAX_NAMED = 20;

function listOf(subjects: readonly string[]): string {
  const named = subjects.slice(0, MAX_NAMED).join(', ');
  return subjects.length > MAX_NAMED ? `${named} and ${subjects.length - MAX_NAMED} more` : named;
}

/**
 * The content of one warning. `subjectsByFault` maps each problem, such as "has no certificate", to the packages, files
 * or users that have it. `remedy` is the advice on how to fix it.
 */
interface Cause {
  readonly subjectsByFault: Map<string, string[]>;
  readonly remedy: string;
  /** The words before the list of further names at the end of the warning, such as "Also missing:". */
  readonly leadIn: string;
}

/**
 * Formats one warning, such as "org.a has no certificate; pull it again. The same goes for org.b, org.c". Each problem
 * is stated once, for the first name that has it. The advice follows, and then the other names.
 */
function formatWarning({ subjectsByFault, remedy, leadIn }: Cause): string {
  const sentences = Array.from(subjectsByFault, ([fault, subjects]) => `${subjects[0]} ${fault}`);
  const warning = `${sentences.join('. ')}; ${remedy}`;

  const others = [...subjectsByFault.values()].flatMap((subjects) => subjects.slice(1));
  return others.length === 0 ? warning : `${warning}. ${leadIn} ${listOf(others)}`;
}

/** The key in `#causes` under which all missing files and sections are collected, so that they share one warning. */
const INCOMPLETE_SOURCE = 'incomplete source';

export class Warnings {
  readonly #usualRemedy: string;
  readonly #causes = new Map<string, Cause>();
  readonly #allSubjects = new Set<string>();

  /** `usualRemedy` is the default advice in each warning, such as "pull it again". A call to `add` can override it. */
  constructor(usualRemedy: string) {
    this.#usualRemedy = usualRemedy;
  }

  /**
   * Records a problem. `subject` and `fault` together form a sentence, such as "org.demo" and "has no certificate".
   * Calls with the same `fault` and `remedy` are merged into one warning, so put names and ids in `subject`.
   */
  add(subject: string, fault: string, remedy: string = this.#usualRemedy): void {
    const cause = this.#causeOf(`${fault}; ${remedy}`, remedy, 'The same goes for');
    this.#addTo(cause, subject, fault);
  }

  /** Whether a warning about `subject` has already been recorded. */
  has(subject: string): boolean {
    return this.#allSubjects.has(subject);
  }

  /**
   * Warns that a file or section (`place`) is missing, unless an earlier warning about that place already explains why.
   * All missing places share one warning.
   */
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
