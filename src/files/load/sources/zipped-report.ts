// Finds the text of a bug report in a zip.
import { show } from '../../../core/check.js';
import { Zip, type ZipEntry, isZip } from '../../formats/zip.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { MAX_INPUT_BYTES } from '../../input/limits.js';
import { MAX_REPORT_BYTES, startsAsBugreport } from './bugreport.js';
import { hasPulledFiles } from './zipped-folder.js';

/**
 * Matches `bugreport-husky-2024-05-01.txt`, `dumpstate.txt`, `dumpstate-2024-05-01.txt` and Samsung's
 * `dumpState_MODEL.log`. dumpstate also writes `dumpstate_board.txt` and the like, which are no reports.
 */
const REPORT_NAME = /(?:^|\/)(?:bugreport[^/]*|dumpstate(?:-[^/]*|_(?!board|log|debug)[^/]*(?=\.log|\.zip))?)\.\w+$/i;

/** The entry in which dumpstate writes the name of the report, and how much of it is taken for that name. */
const POINTER_ENTRY = 'main_entry.txt';
const MAX_POINTER_BYTES = 1024;

/** Leaves out the metadata that macOS adds to a zip, under the names of the real files. */
function entriesOfKind(zip: Zip, extension: string): ZipEntry[] {
  return zip.entries.filter(({ name }) => name.endsWith(extension) && !name.startsWith('__MACOSX/'));
}

function entryNamedAsReport(zip: Zip, extension: string): ZipEntry | undefined {
  const [entry, other] = entriesOfKind(zip, extension).filter(({ name }) => REPORT_NAME.test(name));
  if (entry !== undefined && other !== undefined) {
    throw new FormatError(
      `expected one bug report in the zip, and found both ${show(entry.name)} and ${show(other.name)}`,
    );
  }
  return entry;
}

function onlyEntryOfKind(zip: Zip, extension: string): ZipEntry | undefined {
  const entries = entriesOfKind(zip, extension);
  return entries.length === 1 ? entries[0] : undefined;
}

/** The report that the zip itself points to, if it does. */
function readMainEntry(zip: Zip): Buffer | undefined {
  const pointer = zip.find(POINTER_ENTRY);
  if (pointer === undefined) return undefined;

  const name = zip.read(pointer, MAX_INPUT_BYTES).toString('utf8', 0, MAX_POINTER_BYTES).trim();
  const entry = zip.find(name);
  return entry === undefined ? undefined : zip.read(entry, MAX_REPORT_BYTES);
}

/** The text that is named as a report or, failing that, the only text in the zip. */
function readLikeliestText(zip: Zip): Buffer | undefined {
  const named = entryNamedAsReport(zip, '.txt') ?? entryNamedAsReport(zip, '.log');
  if (named !== undefined) return zip.read(named, MAX_REPORT_BYTES);

  // Beside a pulled folder, only a text that is named as a report counts.
  const only = onlyEntryOfKind(zip, '.txt');
  if (only === undefined || hasPulledFiles(zip)) return undefined;
  return zip.read(only, MAX_REPORT_BYTES);
}

/** Phone makers wrap a report's zip in their own, beside other logs. That is opened, but only one level deep. */
function readWrappedReport(outer: Zip): Buffer | undefined {
  const entry = entryNamedAsReport(outer, '.zip') ?? onlyEntryOfKind(outer, '.zip');
  if (entry === undefined) return undefined;

  const bytes = outer.read(entry, MAX_REPORT_BYTES);
  if (!isZip(bytes)) return undefined;
  return inFile(entry.name, () => {
    const inner = new Zip(bytes);
    return readMainEntry(inner) ?? readLikeliestText(inner);
  });
}

export function reportIn(zip: Zip): Buffer | undefined {
  const main = readMainEntry(zip);
  if (main !== undefined) return main;

  const text = readLikeliestText(zip);
  if (text !== undefined && startsAsBugreport(text)) return text;

  // A text that lacks a report's heading is the last resort, after an inner zip. Beside a pulled folder, none is opened.
  if (hasPulledFiles(zip)) return text;
  return readWrappedReport(zip) ?? text;
}
