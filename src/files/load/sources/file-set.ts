// A set of files under /data/system, and the choice among the copies that Android keeps of each.
import { checkObject, show, tagOf } from '../../../core/check.js';
import { isAbx } from '../../formats/xml/abx-input.js';
import { checkInput } from '../../input/decode.js';
import { FormatError } from '../../input/format-error.js';
import type { Input } from '../../input/input.js';
import { looksEncrypted } from '../../input/other-bytes.js';
import { LoadBudget } from '../budget.js';
import type { Warnings } from '../warnings.js';
import { copiesOf, isKnownPath } from './paths.js';

/** By the path under /data/system. A file is opened only if it is needed, and may then turn out to be unreadable. */
export type Openers = ReadonlyMap<string, () => unknown>;

export const SKIP_ADVICE = 'To load the other files without it, pass skipDamaged';

/** Takes Windows separators, and paths that start at or above `system/`. */
function relativePath(key: string): string {
  return key.replaceAll('\\', '/').replace(/^(?:.*\/)?system\/|^\.?\//s, '');
}

export function openersOf(files: unknown): Openers {
  const entries =
    tagOf(files) === 'Map' ? (files as Map<unknown, unknown>) : Object.entries(checkObject(files, 'files'));
  const openers = new Map<string, () => unknown>();
  for (const [key, input] of entries) {
    const path = relativePath(String(key));
    const isFolder = /\/$|^(?:users(?:\/\d+)?)?$/.test(path);
    if (input === undefined || isFolder) continue;
    if (openers.has(path)) throw new RangeError(`files: expected one ${path}, got a second as ${show(key)}`);
    openers.set(isKnownPath(path) ? path : String(key), () => input);
  }
  return openers;
}

/** What a reader stumbles over in such a file says little. */
function likelyCause(input: string | Buffer): string | undefined {
  if (input.length === 0) return 'the file is empty; the pull may have lacked root, or Android was writing it';
  if (typeof input === 'string' || isAbx(input)) return undefined;
  if (input.subarray(0, 1024).every((byte) => byte === 0))
    return 'the file starts with zeros; it may be from a damaged image';
  return looksEncrypted(input)
    ? 'the file looks encrypted or compressed; pull it from a phone that is running and unlocked'
    : undefined;
}

export class FileSet {
  readonly #openers: Openers;
  readonly #skipDamaged: boolean;
  readonly #warnings: Warnings;
  readonly #budget = new LoadBudget();

  constructor(openers: Openers, skipDamaged: boolean, warnings: Warnings) {
    this.#openers = openers;
    this.#skipDamaged = skipDamaged;
    this.#warnings = warnings;
  }

  paths(): string[] {
    return [...this.#openers.keys()].filter(isKnownPath);
  }

  /** Reads the first good copy, in Android's order. `sizeOf` counts the entries that the result holds. */
  read<T>(path: string, parse: (input: Input) => T, sizeOf: (result: T) => number): T | undefined {
    const faults: FormatError[] = [];
    for (const file of this.#copiesPresent(path)) {
      const result = this.#attempt(file, parse, sizeOf);
      if (result instanceof FormatError) {
        faults.push(result);
        continue;
      }
      if (faults[0] !== undefined)
        this.#warnings.add(path, `is damaged (${faults[0].message}), and ${file} is read instead`);
      else if (file !== path) this.#warnings.add(file, 'is read in the place of its original, as Android would');
      return result;
    }
    const [first] = faults;
    if (first !== undefined && !this.#skipDamaged) throw new FormatError(`${first.reason}. ${SKIP_ADVICE}`, first);
    if (first !== undefined) this.#warnings.add(path, `is damaged (${first.message}), and is skipped`);
    return undefined;
  }

  #copiesPresent(path: string): string[] {
    const present = copiesOf(path).filter((file) => this.#openers.has(file));
    if (present[0]?.endsWith('.fallback') !== true) return present;
    this.#warnings.add(path, `is missing, and ${present[0]} is not read: Android turns to it only for a damaged file`);
    return [];
  }

  #attempt<T>(file: string, parse: (input: Input) => T, sizeOf: (result: T) => number): T | FormatError {
    let input: string | Buffer | undefined;
    try {
      input = checkInput(this.#openers.get(file)?.(), file);
      this.#budget.spendBytes(input);
      const result = parse(input);
      this.#budget.spendEntries(sizeOf(result));
      return result;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      const cause = input === undefined ? undefined : likelyCause(input);
      return new FormatError(cause ?? error.reason, { line: error.line, offset: error.offset, file });
    }
  }
}
