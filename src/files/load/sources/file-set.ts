// Reads the files of /data/system. Android keeps backup copies of most files, and this module picks the copy to read.
import { checkObject, show, tagOf } from '../../../core/check.js';
import { isAbx } from '../../formats/xml/abx-input.js';
import { checkInput } from '../../input/decode.js';
import { FormatError } from '../../input/format-error.js';
import type { Input } from '../../input/input.js';
import { looksEncrypted } from '../../input/other-bytes.js';
import { LoadBudget } from '../budget.js';
import type { DamageOptions } from '../options.js';
import type { Warnings } from '../warnings.js';
import { copiesOf, isKnownPath, withForwardSlashes } from './paths.js';

/**
 * Maps each path relative to /data/system to a function that returns the file's content. The function is called only if
 * the file is needed, and may throw if the file is unreadable.
 */
export type Openers = ReadonlyMap<string, () => unknown>;

export const SKIP_ADVICE = 'To load the other files without it, pass skipDamaged';

/** Matches the part before `packages.xml` in `pull/data/system/packages.xml`, `./packages.xml` or `/packages.xml`. */
const PATH_PREFIX = /^(?:.*\/)?system\/|^\.?\//s;
/** The path of a folder: one that ends in a slash, the empty path, `users` or `users/10`. */
const FOLDER_PATH = /\/$|^(?:users(?:\/\d+)?)?$/;
/** A file counts as blank if this many bytes at its start are zero. */
const BLANK_START_LENGTH = 1024;

/**
 * Converts a key of the caller's `files` to a path relative to /data/system. For example,
 * `pull/data/system/users/0.xml` becomes `users/0.xml`. The key may use Windows separators.
 */
function relativePath(key: string): string {
  return withForwardSlashes(key).replace(PATH_PREFIX, '');
}

function entriesOf(files: unknown): Iterable<readonly [key: unknown, input: unknown]> {
  if (tagOf(files) === 'Map') return files as Map<unknown, unknown>;
  return Object.entries(checkObject(files, 'files'));
}

export function openersOf(files: unknown): Openers {
  const openers = new Map<string, () => unknown>();
  for (const [key, input] of entriesOf(files)) {
    const path = relativePath(String(key));
    if (input === undefined || FOLDER_PATH.test(path)) continue;
    if (openers.has(path)) throw new RangeError(`files: expected one ${path}, got a second as ${show(key)}`);

    // An unrecognised file keeps the path that the caller wrote, so that the warning about it shows that path.
    const name = isKnownPath(path) ? path : String(key);
    openers.set(name, () => input);
  }
  return openers;
}

/**
 * Returns an error message for a file that is empty, starts with zeros or looks encrypted. For such a file, this
 * message is more useful than the parser's error.
 */
function likelyCause(input: string | Buffer): string | undefined {
  if (input.length === 0) return 'the file is empty; the pull may have lacked root, or Android was writing it';
  if (typeof input === 'string' || isAbx(input)) return undefined;

  const isBlank = input.subarray(0, BLANK_START_LENGTH).every((byte) => byte === 0);
  if (isBlank) return 'the file starts with zeros; it may be from a damaged image';
  if (looksEncrypted(input)) {
    return 'the file looks encrypted or compressed; pull it from a phone that is running and unlocked';
  }
  return undefined;
}

export class FileSet {
  readonly #openers: Openers;
  readonly #skipDamaged: boolean;
  readonly #warnings: Warnings;
  readonly #budget = new LoadBudget();

  constructor(openers: Openers, warnings: Warnings, { skipDamaged = false }: DamageOptions) {
    this.#openers = openers;
    this.#skipDamaged = skipDamaged;
    this.#warnings = warnings;
  }

  paths(): string[] {
    return [...this.#openers.keys()].filter(isKnownPath);
  }

  /**
   * Parses the first undamaged copy of a file, trying the copies in the same order as Android. `sizeOf` counts the
   * packages, users or settings in the result, because a load may have only a limited number of them.
   */
  read<T>(path: string, parse: (input: Input) => T, sizeOf: (result: T) => number): T | undefined {
    const copies = copiesOf(path).filter((copy) => this.#openers.has(copy));
    const [first] = copies;
    const hasOnlyFallback = first !== undefined && first.endsWith('.fallback');
    if (hasOnlyFallback) {
      this.#warnings.add(path, `is missing, and ${first} is not read: Android turns to it only for a damaged file`);
      return undefined;
    }

    let firstError: FormatError | undefined;
    for (const copy of copies) {
      const result = this.#attempt(copy, parse, sizeOf);
      if (result instanceof FormatError) {
        firstError ??= result;
        continue;
      }

      if (firstError !== undefined) {
        this.#warnings.add(path, `is damaged (${firstError.message}), and ${copy} is read instead`);
      } else if (copy !== path) {
        this.#warnings.add(copy, 'is read in the place of its original, as Android would');
      }
      return result;
    }

    if (firstError !== undefined) this.#skipOrRefuse(path, firstError);
    return undefined;
  }

  /** Handles a file whose copies are all damaged: warns if `skipDamaged` is set, and otherwise throws. */
  #skipOrRefuse(path: string, error: FormatError): void {
    const { reason, line, offset, file } = error;
    if (!this.#skipDamaged) throw new FormatError(`${reason}. ${SKIP_ADVICE}`, { line, offset, file });
    this.#warnings.add(path, `is damaged (${error.message}), and is skipped`);
  }

  /** Parses one copy of a file. A `FormatError` is returned instead of thrown, so that the next copy can be tried. */
  #attempt<T>(file: string, parse: (input: Input) => T, sizeOf: (result: T) => number): T | FormatError {
    let input: string | Buffer | undefined;
    try {
      const open = this.#openers.get(file);
      input = checkInput(open?.(), file);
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
