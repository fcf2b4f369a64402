// Finds the text of a bug report in a folder or a zip. Each file is first classified by its first bytes, and only the
// candidates are read whole.
import { show } from '../../../core/check.js';
import { isZip } from '../../formats/zip.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { MAX_INPUT_BYTES } from '../../input/limits.js';
import { MAX_REPORT_BYTES, hasPackagesSection, startsAsBugreport } from '../sources/bugreport.js';
import type { FileCollection, StoredFile } from './collection.js';
import { isSystemError } from './disk-file.js';
import { isTextName, withLikelyReportsFirst, namedAsReport, onlyFileEndingIn } from './report-names.js';
import { ZipCollection } from './zip-collection.js';

/** The zip entry in which dumpstate, Android's bug report tool, writes the file name of the report. */
const MAIN_ENTRY = 'main_entry.txt';
/** How many bytes at the start of `main_entry.txt` are used as the file name of the report. */
const MAX_NAME_BYTES = 1024;

/**
 * The most files that one pass of the search examines. A pass that searches by name applies this limit after it has
 * filtered by name. So a `bugreport.txt` is found even in a folder or zip with more files than this.
 */
const MAX_FILES = 16_384;
/**
 * Examining a zip entry takes time even if the entry is empty. So each entry of a nested zip subtracts this many bytes
 * from `SearchState.bytesLeft`.
 */
const BYTES_PER_ENTRY = 32_768;
const TOO_MUCH = 'there is more here than the search for a bug report may read; pass the report itself';

/** What the start of a file shows: the heading of a bug report, the signature of a zip, or neither. */
type FileKind = 'report' | 'zip' | 'other';

/** A search starts a nested search for each zip that it opens. All these searches share this state. */
interface SearchState {
  /** How many more bytes the search may read. Once this reaches 0, no further file is read whole. */
  bytesLeft: number;
  /**
   * The first report found that has no `dumpsys package` section, such as a telephony report. If the search finds
   * nothing better, this report is passed to the parser, whose error explains what is missing.
   */
  reportWithoutPackages?: Buffer;
}

export class ReportSearch {
  readonly #collection: FileCollection;
  readonly #state: SearchState;
  /**
   * Whether this search looks inside the zips that it finds. The outermost search does, because phone makers and
   * forensic tools put a report's zip beside other logs. A nested search does not, so zips are opened one level deep.
   */
  readonly #opensZips: boolean;
  readonly #kinds = new Map<StoredFile, FileKind>();
  #firstError: Error | undefined;

  /** `outerState` is passed only for a nested search, which looks inside a zip that an outer search has found. */
  constructor(collection: FileCollection, outerState?: SearchState) {
    this.#collection = collection;
    this.#state = outerState ?? { bytesLeft: MAX_REPORT_BYTES };
    this.#opensZips = outerState === undefined;
  }

  /** The error of the first file that could not be read. If nothing is found, that file may have been the report. */
  get firstError(): Error | undefined {
    return this.#firstError;
  }

  get reportWithoutPackages(): Buffer | undefined {
    return this.#state.reportWithoutPackages;
  }

  /**
   * Returns the report whose file name dumpstate wrote in `main_entry.txt`. Returns `undefined` if either file is
   * missing, or if the report is empty.
   */
  mainEntry(): Buffer | undefined {
    const pointer = this.#collection.find(MAIN_ENTRY);
    if (pointer === undefined) return undefined;
    const path = pointer.read(MAX_INPUT_BYTES).toString('utf8', 0, MAX_NAME_BYTES).trim();
    const file = this.#collection.find(path);
    const text = file === undefined ? undefined : this.#read(file);
    return text?.length === 0 ? undefined : text;
  }

  /**
   * Returns the content of a text file with a name such as `bugreport.txt`. The file may be a bug report, or the output
   * of `dumpsys` run without arguments.
   */
  findTextByReportName(): Buffer | undefined {
    const files = this.#collection.files();
    const groups = [namedAsReport(files, '.txt'), namedAsReport(files, '.log')];
    return this.#inFirstGroup(groups, 'report') ?? this.#inFirstGroup(groups, 'other');
  }

  /**
   * Returns the text of the bug report, or `undefined` if there is none. The candidates are tried in this order:
   * 1. The file that `main_entry.txt` names.
   * 2. Files with a likely name, such as `bugreport.txt` or `bugreport.zip`. A `.txt` or `.zip` file also counts if it
   *    is the only one with that extension.
   * 3. All other files.
   *
   * Within steps 2 and 3, text files with the report heading `== dumpstate: ` come first. Zips come next, and text
   * files without that heading come last.
   * @throws FormatError if two different reports are equally likely.
   */
  find(): Buffer | undefined {
    // If the report that `main_entry.txt` names cannot be read, the search of a zip fails. The search of a folder
    // continues, because a folder may hold another copy of the report.
    const isInZip = this.#collection.kind === 'zip';
    const main = isInZip ? this.mainEntry() : this.#orSkip(() => this.mainEntry());
    return main ?? this.#findByName() ?? this.#findByContent();
  }

  #findByName(): Buffer | undefined {
    const files = this.#collection.files();
    const texts = [namedAsReport(files, '.txt'), namedAsReport(files, '.log')];
    const zips = [namedAsReport(files, '.zip'), onlyFileEndingIn(files, '.zip')];
    return (
      this.#inFirstGroup([...texts, onlyFileEndingIn(files, '.txt')], 'report') ??
      this.#inFirstGroup(zips, 'zip') ??
      this.#inFirstGroup(texts, 'other')
    );
  }

  #findByContent(): Buffer | undefined {
    const files = this.#collection.files();
    const examined = withLikelyReportsFirst(files).slice(0, MAX_FILES);
    // Text files without a report heading (the kind 'other') are tried last. Such a file may be the output of `dumpsys`
    // without arguments, but only reading the whole file can show that.
    const texts = [onlyFileEndingIn(files, '.txt'), examined.filter(isTextName)];
    const report =
      this.#inGroup(examined, 'report') ?? this.#inGroup(examined, 'zip') ?? this.#inFirstGroup(texts, 'other');
    if (files.length > MAX_FILES) this.#firstError ??= new FormatError(TOO_MUCH);
    return report;
  }

  /** Tries each group of files in order, and returns the first report that `#inGroup` finds. */
  #inFirstGroup(groups: readonly (readonly StoredFile[])[], kind: FileKind): Buffer | undefined {
    for (const group of groups) {
      const report = this.#inGroup(group.slice(0, MAX_FILES), kind);
      if (report !== undefined) return report;
    }
    return undefined;
  }

  /**
   * Looks for a bug report in `files`, and skips each file that is not of the given `kind`. Returns `undefined` if
   * there is no report. Identical copies count as one report. Throws if there are two different reports.
   */
  #inGroup(files: readonly StoredFile[], kind: FileKind): Buffer | undefined {
    if (kind === 'zip' && !this.#opensZips) return undefined;

    let first: { readonly path: string; readonly text: Buffer } | undefined;
    for (const file of files) {
      if (this.#kindOf(file) !== kind) continue;
      const text = this.#orSkip(() => (kind === 'zip' ? this.#reportInZip(file) : this.#reportInText(file)));
      if (text === undefined) continue;

      first ??= { path: file.path, text };
      if (!text.equals(first.text)) {
        const names = `${show(first.path)} and ${show(file.path)}`;
        throw new FormatError(`expected one bug report, and found both ${names}; pass the one that you want`);
      }
    }
    return first?.text;
  }

  #kindOf(file: StoredFile): FileKind | undefined {
    const known = this.#kinds.get(file);
    if (known !== undefined) return known;

    const start = this.#orSkip(() => file.readStart());
    if (start === undefined) return undefined;
    const kind = kindOfStart(start);
    this.#kinds.set(file, kind);
    return kind;
  }

  #reportInText(file: StoredFile): Buffer | undefined {
    const text = this.#read(file);
    if (hasPackagesSection(text)) return text;
    if (startsAsBugreport(text)) this.#state.reportWithoutPackages ??= text;
    return undefined;
  }

  #reportInZip(file: StoredFile): Buffer | undefined {
    this.#checkBytesAreLeft();
    const source = file.open(MAX_REPORT_BYTES);
    return inFile(file.path, () => {
      const zip = new ZipCollection(source);
      const search = new ReportSearch(zip, this.#state);
      const report = search.find();
      const bytesUnpacked = this.#collection.kind === 'zip' ? source.length : 0;
      this.#state.bytesLeft -= bytesUnpacked + zip.files().length * BYTES_PER_ENTRY;
      if (report === undefined && search.firstError !== undefined) throw search.firstError;
      return report;
    });
  }

  #read(file: StoredFile): Buffer {
    this.#checkBytesAreLeft();
    const content = file.read(MAX_REPORT_BYTES);
    this.#state.bytesLeft -= content.length;
    return content;
  }

  #checkBytesAreLeft(): void {
    if (this.#state.bytesLeft <= 0) throw new FormatError(TOO_MUCH);
  }

  /**
   * Calls `read`. If a file cannot be read, this records the error and returns `undefined`, so the search continues.
   */
  #orSkip<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof FormatError) && !isSystemError(error)) throw error;
      this.#firstError ??= error;
      return undefined;
    }
  }
}

/**
 * Classifies a file by its first bytes. The zip test comes first, because a zip that stores a report uncompressed also
 * has the report's heading near its start.
 */
function kindOfStart(start: Buffer): FileKind {
  if (isZip(start)) return 'zip';
  return startsAsBugreport(start) ? 'report' : 'other';
}
