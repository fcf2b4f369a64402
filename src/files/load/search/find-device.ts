// Searches a folder or a zip for a device's system files or bug report. The first of these that is found is loaded:
// 1. In a zip only: the report that `main_entry.txt` names, or a text file with a name such as `bugreport.txt`.
// 2. System files (a copy of /data/system) that list at least one package.
// 3. Any other bug report. `ReportSearch.find` describes the order among those.
// 4. System files that list no package.
import { FormatError } from '../../input/format-error.js';
import type { Inventory } from '../inventory.js';
import type { DamageOptions } from '../options.js';
import { inventoryOfBugreport } from '../sources/bugreport.js';
import type { FileCollection } from './collection.js';
import { refuseAsUnreadable } from './folder-collection.js';
import { ReportSearch } from './report-search.js';
import { folderWithAnyFile, folderWithPackages, inventoryOfSystemFolder } from './system-folder.js';

/**
 * Finds and reads the system files. Returns `undefined` if there is no `packages.xml`, `packages.list` or
 * `settings_ssaid.xml`. A `FormatError` is returned instead of thrown, so that the caller can fall back to a bug report
 * in the same folder or zip.
 */
function readSystemFiles(collection: FileCollection, options: DamageOptions): Inventory | FormatError | undefined {
  try {
    const folder = folderWithPackages(collection);
    return folder === undefined ? undefined : inventoryOfSystemFolder(collection, folder, options);
  } catch (error) {
    if (error instanceof FormatError) return error;
    throw error;
  }
}

function refuseWithoutDevice(collection: FileCollection, { firstError }: ReportSearch, wanted: string): never {
  if (firstError === undefined) collection.refuseAsEmpty(wanted);
  if (firstError instanceof FormatError) throw firstError;
  refuseAsUnreadable(wanted, firstError);
}

/**
 * Loads a bug report, with a warning, in place of system files that could not be read. If there is no report, this
 * throws `fault`, the error from reading the system files.
 */
function reportInPlaceOfFiles(search: ReportSearch, fault: FormatError): Inventory {
  const report = search.find();
  if (report === undefined) throw fault;
  const inventory = inventoryOfBugreport(report);
  const consequence = `are left out (${fault.message}), and the bug report beside them is loaded`;
  inventory.warnings.add('the system files', consequence, 'to load the files, pass their folder');
  return inventory;
}

export function findDevice(collection: FileCollection, options: DamageOptions): Inventory {
  const search = new ReportSearch(collection);
  const isZip = collection.kind === 'zip';
  const mainEntry = isZip ? search.mainEntry() : undefined;
  if (mainEntry !== undefined) return inventoryOfBugreport(mainEntry);

  const ofFiles = readSystemFiles(collection, options);
  // In a zip, a report with a name such as `bugreport.txt` takes precedence over system files. If there are no system
  // files, this lookup is skipped, because `search.find()` below also looks for such names.
  const usualReport = isZip && ofFiles !== undefined ? search.findTextByReportName() : undefined;
  if (usualReport !== undefined) return inventoryOfBugreport(usualReport);

  if (ofFiles instanceof FormatError) return reportInPlaceOfFiles(search, ofFiles);
  if (ofFiles !== undefined && ofFiles.packages.length > 0) return ofFiles;

  const report = search.find() ?? search.reportWithoutPackages;
  if (report !== undefined) return inventoryOfBugreport(report);
  if (ofFiles !== undefined) return ofFiles;

  const folder = folderWithAnyFile(collection);
  if (folder !== undefined) return inventoryOfSystemFolder(collection, folder, options);
  return refuseWithoutDevice(collection, search, 'a pulled data/system folder or a bug report');
}

/** Searches a folder or a zip for a bug report only, ignoring system files. Returns the text of the report. */
export function findReport(collection: FileCollection): Buffer {
  const search = new ReportSearch(collection);
  return search.find() ?? search.reportWithoutPackages ?? refuseWithoutDevice(collection, search, 'a bug report');
}
