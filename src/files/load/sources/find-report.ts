// Finds the text of a bug report among the files of a zip or a folder.
import { show } from '../../../core/check.js';
import { Zip, isZip } from '../../formats/zip.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { MAX_INPUT_BYTES } from '../../input/limits.js';
import { MAX_REPORT_BYTES, hasPackagesSection, startsAsBugreport } from './bugreport.js';
import { hasPulledFiles } from './zipped-folder.js';

export interface NamedFile {
  /** Its path, with forward slashes. */
  readonly name: string;
}

/** What a zip and a folder have in common. */
export interface FileCollection<File extends NamedFile> {
  readonly entries: readonly File[];
  find(name: string): File | undefined;
  /** The content, which must be at most `limit` bytes. */
  read(file: File, limit: number): Buffer;
}

const REPORT_NAMES: readonly RegExp[] = [
  // `bugreport-husky-2024-05-01.txt`.
  /^bugreport.*\.\w+$/is,
  // `dumpstate.txt` or `dumpstate-2024-05-01.txt`.
  /^dumpstate(?:-.*)?\.\w+$/is,
  // Samsung's `dumpState_MODEL.log`. dumpstate also writes `dumpstate_board.txt` and the like, which are no reports.
  /^dumpstate_(?!board|log|debug).*\.(?:log|zip)$/is,
];

/** The entry in which dumpstate writes the name of the report, and how much of it is taken for that name. */
const POINTER_ENTRY = 'main_entry.txt';
const MAX_POINTER_BYTES = 1024;

/** Leaves out the metadata that macOS adds to a zip, under the names of the real files. */
function filesOfKind<File extends NamedFile>({ entries }: FileCollection<File>, extension: string): File[] {
  return entries.filter(({ name }) => name.endsWith(extension) && !name.startsWith('__MACOSX/'));
}

function isNamedAsReport({ name: path }: NamedFile): boolean {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return REPORT_NAMES.some((pattern) => pattern.test(name));
}

function fileNamedAsReport<File extends NamedFile>(files: FileCollection<File>, extension: string): File | undefined {
  const [file, other] = filesOfKind(files, extension).filter(isNamedAsReport);
  if (file !== undefined && other !== undefined) {
    throw new FormatError(`expected one bug report, and found both ${show(file.name)} and ${show(other.name)}`);
  }
  return file;
}

function onlyFileOfKind<File extends NamedFile>(files: FileCollection<File>, extension: string): File | undefined {
  const ofKind = filesOfKind(files, extension);
  return ofKind.length === 1 ? ofKind[0] : undefined;
}

/** The report that dumpstate itself points to, if it does. */
function readMainEntry<File extends NamedFile>(files: FileCollection<File>): Buffer | undefined {
  const pointer = files.find(POINTER_ENTRY);
  if (pointer === undefined) return undefined;

  const name = files.read(pointer, MAX_INPUT_BYTES).toString('utf8', 0, MAX_POINTER_BYTES).trim();
  const file = files.find(name);
  return file === undefined ? undefined : files.read(file, MAX_REPORT_BYTES);
}

/** The text that is named as a report or, failing that, the only text, if that looks like one. */
function readLikeliestText<File extends NamedFile>(files: FileCollection<File>): Buffer | undefined {
  const named = fileNamedAsReport(files, '.txt') ?? fileNamedAsReport(files, '.log');
  if (named !== undefined) return files.read(named, MAX_REPORT_BYTES);

  // Beside a pulled folder, only a text that is named as a report counts.
  const only = onlyFileOfKind(files, '.txt');
  if (only === undefined || hasPulledFiles(files.entries)) return undefined;
  const text = files.read(only, MAX_REPORT_BYTES);
  return startsAsBugreport(text) || hasPackagesSection(text) ? text : undefined;
}

/** Phone makers and forensic tools put a report's zip beside other logs. That is opened, but only one level deep. */
function readWrappedReport<File extends NamedFile>(outer: FileCollection<File>): Buffer | undefined {
  const file = fileNamedAsReport(outer, '.zip') ?? onlyFileOfKind(outer, '.zip');
  if (file === undefined) return undefined;

  const bytes = outer.read(file, MAX_REPORT_BYTES);
  if (!isZip(bytes)) return undefined;
  return inFile(file.name, () => {
    const inner = new Zip(bytes);
    return readMainEntry(inner) ?? readLikeliestText(inner);
  });
}

export function reportIn<File extends NamedFile>(files: FileCollection<File>): Buffer | undefined {
  const main = readMainEntry(files);
  if (main !== undefined) return main;

  const candidate = readLikeliestText(files);
  if (candidate !== undefined && startsAsBugreport(candidate)) return candidate;

  // Beside a pulled folder, no inner zip is opened.
  const wrapped = hasPulledFiles(files.entries) ? undefined : readWrappedReport(files);
  // The candidate lacks a report's heading, so it is the last resort.
  return wrapped ?? candidate;
}
