// Collects the warnings of a load. A warning reports something that the caller can fix, or that makes a result
// doubtful. Problems with the same cause are merged into one warning, which also states the remedy.

/** The most subjects (such as package names) that are listed at the end of a warning. The rest become "and N more". */
const MAX_NAMED = 20;

function listOf(subjects: readonly string[]): string {
  const named = subjects.slice(0, MAX_NAMED).join(', ');
  return subjects.length > MAX_NAMED ? `${named} and ${subjects.length - MAX_NAMED} more` : named;
}

/** The content of one warning: the faults that have a common cause, the subjects of each fault, and the remedy. */
interface Cause {
  readonly subjectsByFault: Map<string, string[]>;
  readonly remedy: string;
  /** The words that introduce the list of remaining subjects, such as "Also missing:". */
  readonly leadIn: string;
}

/**
 * Formats one warning: a sentence about the first subject of each fault, then the remedy, then the other subjects. For
 * example: "org.a has no certificate; pull it again. The same goes for org.b, org.c".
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

  /** `usualRemedy` is the advice that a warning ends with, unless the call to `add` passes a different remedy. */
  constructor(usualRemedy: string) {
    this.#usualRemedy = usualRemedy;
  }

  /**
   * Records a problem. `subject` and `fault` together form a sentence, such as "org.demo" and "has no certificate". Put
   * names and ids in `subject`, because subjects share a warning only if their `fault` and `remedy` are identical.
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
