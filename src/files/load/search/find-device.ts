// The one search for a device, in a folder or a zip. It stops at the first step that finds something:
// 1. A zip that Android made as a bug report, or that has a report under its usual name, is that report.
// 2. System files that name a package.
// 3. A file that is named as a report.
// 4. Any other file that starts as a report.
// System files that name no package are loaded only if there is nothing else.
import { FormatError } from '../../input/format-error.js';
import type { Inventory } from '../inventory.js';
import type { DamageOptions } from '../options.js';
import { inventoryOfBugreport } from '../sources/bugreport.js';
import type { FileCollection } from './collection.js';
import { refuseAsUnreadable } from './folder-collection.js';
import { ReportSearch } from './report-search.js';
import { folderWithAnyFile, folderWithPackages, inventoryOfSystemFolder } from './system-folder.js';

/** Returns the fault of damaged system files instead of throwing it, since a bug report may lie beside them. */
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

/** Steps 3 and 4, for a collection whose system files could not be read. */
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
  // Without system files, step 3 finds a report under its usual name anyway.
  const usualReport = isZip && ofFiles !== undefined ? search.textWithUsualName() : undefined;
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

/** The same search without the system files. It gives the text of the report. */
export function findReport(collection: FileCollection): Buffer {
  const search = new ReportSearch(collection);
  return search.find() ?? search.reportWithoutPackages ?? refuseWithoutDevice(collection, search, 'a bug report');
}
