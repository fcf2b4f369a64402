// Finds the text of a bug report in a folder or a zip. It reads only the start of a file until that file is chosen.
import { show } from '../../../core/check.js';
import { isZip } from '../../formats/zip.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { MAX_INPUT_BYTES } from '../../input/limits.js';
import { MAX_REPORT_BYTES, hasPackagesSection, startsAsBugreport } from '../sources/bugreport.js';
import type { FileCollection, StoredFile } from './collection.js';
import { isSystemError } from './disk-file.js';
import { isTextName, likeliestFiles, namedAsReport, onlyFileEndingIn } from './report-names.js';
import { ZipCollection } from './zip-collection.js';

/** The entry in which dumpstate writes the name of the report, and how many of its bytes are taken for that name. */
const MAIN_ENTRY = 'main_entry.txt';
const MAX_NAME_BYTES = 1024;

/** The most files of one collection that are examined, unless a name singles one out. */
const MAX_FILES = 16_384;
/** What each entry of an inner zip counts for in `SearchState.bytesLeft`. */
const BYTES_PER_ENTRY = 32_768;
const TOO_MUCH = 'there is more here than the search for a bug report may read; pass the report itself';

/** What the start of a file shows: the heading of a bug report, the signature of a zip, or neither. */
type FileKind = 'report' | 'zip' | 'other';

/** What a search shares with the searches of the zips that it opens. */
interface SearchState {
  /** No further file is read whole once this is used up. */
  bytesLeft: number;
  /** A report that has no packages, such as a telephony report. If nothing is found, its reader says what is wrong. */
  reportWithoutPackages?: Buffer;
}

export class ReportSearch {
  readonly #collection: FileCollection;
  readonly #state: SearchState;
  /** Phone makers and forensic tools put a report's zip beside other logs. Such a zip is opened, but no zip inside it. */
  readonly #opensZips: boolean;
  readonly #kinds = new Map<StoredFile, FileKind>();
  #firstError: Error | undefined;

  /** `outerState` is given for a zip that another search has opened. */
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

  /** The report that dumpstate itself names in `main_entry.txt`. */
  mainEntry(): Buffer | undefined {
    const pointer = this.#collection.find(MAIN_ENTRY);
    if (pointer === undefined) return undefined;
    const path = pointer.read(MAX_INPUT_BYTES).toString('utf8', 0, MAX_NAME_BYTES).trim();
    const file = this.#collection.find(path);
    const text = file === undefined ? undefined : this.#read(file);
    return text?.length === 0 ? undefined : text;
  }

  /** A text with a name such as `bugreport.txt`, which is a report or the output of a bare `dumpsys`. */
  textWithUsualName(): Buffer | undefined {
    const files = this.#collection.files();
    const groups = [namedAsReport(files, '.txt'), namedAsReport(files, '.log')];
    return this.#inFirstGroup(groups, 'report') ?? this.#inFirstGroup(groups, 'other');
  }

  /**
   * The report that names single out or, failing that, any file that starts as a report.
   * @throws FormatError if two different reports are equally likely.
   */
  find(): Buffer | undefined {
    // In a zip, `main_entry.txt` decides even if its report is damaged. A folder may hold other copies of the report.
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
    const examined = likeliestFiles(files).slice(0, MAX_FILES);
    // The output of a bare `dumpsys` has no heading, so only reading a whole text shows it. That is why it comes last.
    const texts = [onlyFileEndingIn(files, '.txt'), examined.filter(isTextName)];
    const report =
      this.#inGroup(examined, 'report') ?? this.#inGroup(examined, 'zip') ?? this.#inFirstGroup(texts, 'other');
    if (files.length > MAX_FILES) this.#firstError ??= new FormatError(TOO_MUCH);
    return report;
  }

  #inFirstGroup(groups: readonly (readonly StoredFile[])[], kind: FileKind): Buffer | undefined {
    for (const group of groups) {
      const report = this.#inGroup(group.slice(0, MAX_FILES), kind);
      if (report !== undefined) return report;
    }
    return undefined;
  }

  /** The one report among the files of that kind. Identical copies count once. */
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

  /** A file that cannot be read does not end the search. */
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

/** A zip that stores a report without compression has the report's heading near its own start, so zips are tested first. */
function kindOfStart(start: Buffer): FileKind {
  if (isZip(start)) return 'zip';
  return startsAsBugreport(start) ? 'report' : 'other';
}
