// Finds the text of a bug report among the files of a zip or a folder. A file's content says what it is, and its name
// how soon it is looked at. Only a bare dump, which has no heading, must also be named as a text.
import { show } from '../../../core/check.js';
import { Zip, isZip } from '../../formats/zip.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { MAX_INPUT_BYTES } from '../../input/limits.js';
import { MAX_REPORT_BYTES, hasPackagesSection, startsAsBugreport } from './bugreport.js';

export interface NamedFile {
  /** Its path. */
  readonly name: string;
}

/** What a zip and a folder have in common. Both ways to read may throw a `FormatError`. */
export interface FileCollection<File extends NamedFile> {
  readonly entries: readonly File[];
  find(name: string): File | undefined;
  /** Enough of the content to tell its kind. */
  readStart(file: File): Buffer;
  /** The content, which must be at most `limit` bytes. */
  read(file: File, limit: number): Buffer;
}

export interface SearchOptions {
  /** Phone makers and forensic tools put a report's zip beside other logs. That is opened, but only one level deep. */
  readonly opensZips: boolean;
}

/** The entry in which dumpstate writes the name of the report, and how much of it is taken for that name. */
const POINTER_ENTRY = 'main_entry.txt';
const MAX_POINTER_BYTES = 1024;

/** `bugreport-husky-2024-05-01.zip`, or Samsung's `dumpState_MODEL.log`. */
const NAMED_AS_REPORT = /(?:bugreport|dumpstate)[^/\\]{0,200}$/i;
/** `report.txt`. Such a file is read even if it lacks a report's heading, since a bare `dumpsys` can stand in for one. */
const NAMED_AS_TEXT = /\.(?:txt|log)$/i;
const NAMED_AS_ZIP = /\.zip$/i;

/** The search opens no further file once it has read as much as the largest report has. */
const MAX_SEARCHED_BYTES = MAX_REPORT_BYTES;
/** What a look at a file counts for at least, so that the search also ends among many small files. */
const MIN_BYTES_PER_FILE = 65_536;
/** What an entry in the directory of an inner zip counts for. */
const BYTES_PER_ENTRY = 1024;

export interface Findings {
  readonly report: Buffer | undefined;
  /** Of the first file that could not be read. If nothing else is there to load, that may have been the report. */
  readonly error?: FormatError | undefined;
}

interface Report {
  readonly name: string;
  readonly text: Buffer;
  readonly isZipped: boolean;
}

/** The report that dumpstate itself points to, if it does. */
function mainEntryOf<File extends NamedFile>(files: FileCollection<File>): File | undefined {
  const pointer = files.find(POINTER_ENTRY);
  if (pointer === undefined) return undefined;
  const name = files.read(pointer, MAX_INPUT_BYTES).toString('utf8', 0, MAX_POINTER_BYTES).trim();
  return files.find(name);
}

/** A zip that stores a report as it is has the report's heading near its own start. */
function mayBeReport({ name }: NamedFile, start: Buffer): boolean {
  return !isZip(start) && (startsAsBugreport(start) || NAMED_AS_TEXT.test(name));
}

function likeliestFirst<File extends NamedFile>(files: readonly File[]): File[] {
  const namedAsReport: File[] = [];
  const ofLikelyKind: File[] = [];
  const others: File[] = [];
  for (const file of files) {
    if (NAMED_AS_REPORT.test(file.name)) namedAsReport.push(file);
    else if (NAMED_AS_TEXT.test(file.name) || NAMED_AS_ZIP.test(file.name)) ofLikelyKind.push(file);
    else others.push(file);
  }
  return [...namedAsReport, ...ofLikelyKind, ...others];
}

/** The reports that are equally good, of which there must be only one. A zip and its unpacked copy are one report. */
class Reports {
  #first: Report | undefined;
  #otherName: string | undefined;

  add(report: Report): void {
    const first = this.#first;
    if (first === undefined) {
      this.#first = report;
      return;
    }
    const isCopy = report.isZipped !== first.isZipped && report.text.equals(first.text);
    if (!isCopy) this.#otherName ??= report.name;
  }

  only(): Buffer | undefined {
    if (this.#first === undefined || this.#otherName === undefined) return this.#first?.text;
    const names = `${show(this.#first.name)} and ${show(this.#otherName)}`;
    throw new FormatError(`expected one bug report, and found both ${names}; pass the one that you want`);
  }
}

class Search {
  #bytesLeft = MAX_SEARCHED_BYTES;
  readonly #whole = new Reports();
  /** Texts that have packages and no heading. */
  readonly #bareDumps = new Reports();
  /** A report that has no packages, whose reader will say why. */
  #withoutPackages: Buffer | undefined;
  #firstError: FormatError | undefined;

  lookIn<File extends NamedFile>(files: FileCollection<File>, { opensZips }: SearchOptions): void {
    this.#forEachFile(files, (file, start) => {
      if (opensZips && isZip(start)) {
        const bytes = this.#read(files, file);
        inFile(file.name, () => this.#lookInZip(file.name, new Zip(bytes)));
      } else if (mayBeReport(file, start)) {
        this.#consider({ name: file.name, text: this.#read(files, file), isZipped: false });
      }
    });
  }

  findings(): Findings {
    const report = this.#whole.only() ?? this.#bareDumps.only() ?? this.#withoutPackages;
    return { report, error: this.#firstError };
  }

  #lookInZip(zipName: string, zip: Zip): void {
    this.#bytesLeft -= zip.entries.length * BYTES_PER_ENTRY;
    const main = mainEntryOf(zip);
    if (main !== undefined) {
      this.#consider({ name: zipName, text: this.#read(zip, main), isZipped: true });
      return;
    }

    this.#forEachFile(zip, (entry, start) => {
      if (!mayBeReport(entry, start)) return;
      const text = inFile(zipName, () => this.#read(zip, entry));
      this.#consider({ name: `${zipName}/${entry.name}`, text, isZipped: true });
    });
  }

  /** A file that cannot be read does not end the search. */
  #forEachFile<File extends NamedFile>(files: FileCollection<File>, visit: (file: File, start: Buffer) => void): void {
    for (const file of likeliestFirst(files.entries)) {
      if (this.#bytesLeft <= 0) {
        this.#firstError ??= new FormatError(
          'there is more here than the search for a bug report may read; pass the report itself',
        );
        return;
      }
      this.#bytesLeft -= MIN_BYTES_PER_FILE;
      try {
        const start = files.readStart(file);
        this.#bytesLeft -= start.length;
        visit(file, start);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        this.#firstError ??= error;
      }
    }
  }

  #consider(report: Report): void {
    const hasHeading = startsAsBugreport(report.text);
    if (hasPackagesSection(report.text)) {
      const reports = hasHeading ? this.#whole : this.#bareDumps;
      reports.add(report);
    } else if (hasHeading) {
      this.#withoutPackages ??= report.text;
    }
  }

  #read<File extends NamedFile>(files: FileCollection<File>, file: File): Buffer {
    const content = files.read(file, MAX_REPORT_BYTES);
    this.#bytesLeft -= content.length;
    return content;
  }
}

/** @throws FormatError if there are two reports. */
export function searchForReport<File extends NamedFile>(files: FileCollection<File>, options: SearchOptions): Findings {
  const main = mainEntryOf(files);
  const report = main === undefined ? undefined : files.read(main, MAX_REPORT_BYTES);
  // A folder gives no bytes for a file that it cannot open, and another file may still be the report.
  if (report !== undefined && report.length > 0) return { report };

  const search = new Search();
  search.lookIn(files, options);
  return search.findings();
}
