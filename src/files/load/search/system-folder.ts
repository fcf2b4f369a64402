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

/** The usual locations of the system files. They are checked first, because walking a whole pulled image is slow. */
const USUAL_FOLDERS = ['system/', 'data/system/'];
/**
 * The most bytes to read from one system folder. `MAX_INPUT_BYTES` limits all the files of a load together. It is
 * doubled here because two copies of a file may be read: a damaged one, and then its spare.
 */
const MAX_FOLDER_BYTES = 2 * MAX_INPUT_BYTES;

function depthOf(folder: string): number {
  return folder.split('/').length;
}

/**
 * Returns the least deeply nested folder that has a wanted system file. `isWanted` receives a path such as
 * `users/0.xml`. Throws if two such folders are at that depth.
 */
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

/** Returns the folder that has `packages.xml`, `packages.list` or a `settings_ssaid.xml`, if there is such a folder. */
export function folderWithPackages(collection: FileCollection): string | undefined {
  function hasFile(folder: string, isWanted: (path: string) => boolean): boolean {
    return [...collection.systemFilesIn(folder).keys()].some(isWanted);
  }

  // The root (the folder '') is chosen at once if it has packages.xml or packages.list. If it has only a
  // `users/N/settings_ssaid.xml`, that file may be a stray copy. In that case `system/` and `data/system/` are tried
  // first.
  if (hasFile('', isPackagesFile)) return '';
  const usualFolder = [...USUAL_FOLDERS, ''].find((folder) => hasFile(folder, mayNamePackages));
  return usualFolder ?? topmostFolder(collection, mayNamePackages);
}

/** Returns the folder that has any known file of `/data/system`, if there is one. Throws if two are equally deep. */
export function folderWithAnyFile(collection: FileCollection): string | undefined {
  const usualFolder = [...USUAL_FOLDERS, ''].find((folder) => collection.systemFilesIn(folder).size > 0);
  return usualFolder ?? topmostFolder(collection, () => true);
}

/**
 * Reads a system file. With `skipDamaged`, a file system error is converted to a `FormatError`, the only kind of error
 * that `FileSet` skips. Without that option, the error is rethrown with the advice to pass `skipDamaged`.
 */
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
