// Finds a copy of /data/system in a folder or a zip, and reads it.
import { show } from '../../../core/check.js';
import { FormatError } from '../../input/format-error.js';
import { MAX_INPUT_BYTES, tooLarge } from '../../input/limits.js';
import type { Inventory } from '../inventory.js';
import type { DamageOptions } from '../options.js';
import { type Openers, SKIP_ADVICE } from '../sources/file-set.js';
import { isPackagesFile, mayNamePackages, splitSystemPath } from '../sources/paths.js';
import { inventoryOfFiles } from '../sources/system-files.js';
import type { FileCollection, StoredFile } from './collection.js';
import { isSystemError } from './disk-file.js';

/** These are tried before the collection is walked, which in a whole pulled image would take long. */
const USUAL_FOLDERS = ['system/', 'data/system/'];
/** Twice the limit of a load, since the spare copies of damaged files are read too. */
const MAX_FOLDER_BYTES = 2 * MAX_INPUT_BYTES;

function depthOf(folder: string): number {
  return folder.split('/').length;
}

/** The folder nearest to the top that has a system file whose path passes the test. */
function topmostFolder(collection: FileCollection, isWanted: (path: string) => boolean): string | undefined {
  const folders = new Set<string>();
  for (const file of collection.files()) {
    const parts = splitSystemPath(file.path);
    if (parts !== undefined && isWanted(parts.path)) folders.add(parts.folder);
  }

  const [folder, other] = [...folders].sort((a, b) => depthOf(a) - depthOf(b));
  if (folder !== undefined && other !== undefined && depthOf(other) === depthOf(folder)) {
    throw new FormatError(`expected one device, and found both ${show(folder)} and ${show(other)}; pass one of them`);
  }
  return folder;
}

/** The folder whose system files can name packages, if there is one. */
export function folderWithPackages(collection: FileCollection): string | undefined {
  function hasFile(folder: string, isWanted: (path: string) => boolean): boolean {
    return [...collection.systemFilesIn(folder).keys()].some(isWanted);
  }

  // A user's file at the top can be a stray one, so there only the files of the package manager count at first.
  if (hasFile('', isPackagesFile)) return '';
  const usualFolder = [...USUAL_FOLDERS, ''].find((folder) => hasFile(folder, mayNamePackages));
  return usualFolder ?? topmostFolder(collection, mayNamePackages);
}

/** The folder that has any system file at all, if there is one. */
export function folderWithAnyFile(collection: FileCollection): string | undefined {
  const usualFolder = [...USUAL_FOLDERS, ''].find((folder) => collection.systemFilesIn(folder).size > 0);
  return usualFolder ?? topmostFolder(collection, () => true);
}

/** Only a `FormatError` can be skipped, so with `skipDamaged` an error of the file system becomes one. */
function readOrExplain(file: StoredFile, { skipDamaged = false }: DamageOptions): Buffer {
  try {
    return file.read(MAX_INPUT_BYTES);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    if (skipDamaged) throw new FormatError(error.message);
    error.message = `${error.message}. ${SKIP_ADVICE}`;
    throw error;
  }
}

function openersOf(files: ReadonlyMap<string, StoredFile>, options: DamageOptions): Openers {
  let bytesRead = 0;
  function open(file: StoredFile): Buffer {
    if (bytesRead > MAX_FOLDER_BYTES) throw new FormatError(tooLarge('the folder', MAX_FOLDER_BYTES));
    const content = readOrExplain(file, options);
    bytesRead += content.length;
    return content;
  }
  return new Map(Array.from(files, ([path, file]) => [path, (): Buffer => open(file)]));
}

export function inventoryOfSystemFolder(collection: FileCollection, folder: string, options: DamageOptions): Inventory {
  return inventoryOfFiles(openersOf(collection.systemFilesIn(folder), options), options);
}
