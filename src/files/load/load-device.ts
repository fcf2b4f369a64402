// The only module that touches the file system. It never writes.
import { type Stats, closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { type FileHandle, open, readFile, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkString, tagOf } from '../../core/check.js';
import { MAX_ZIP_BYTES, Zip, isZip } from '../formats/zip.js';
import { FormatError, inFile } from '../input/format-error.js';
import { MAX_INPUT_BYTES, MIB, checkSize, tooLarge } from '../input/limits.js';
import { refuseOtherArchive } from '../input/other-bytes.js';
import { type LoadedDevice, buildDevice } from './assemble/device.js';
import type { Inventory } from './inventory.js';
import { type DamageOptions, type LoadOptions, checkLoadOptions } from './options.js';
import { HEADING_LENGTH, MAX_REPORT_BYTES, inventoryOfBugreport, startsAsBugreport } from './sources/bugreport.js';
import { type Openers, SKIP_ADVICE } from './sources/file-set.js';
import { type Disk, FolderSearch, pathsToTry } from './sources/folder-search.js';
import { refuseZip } from './sources/refuse-zip.js';
import { inventoryOfFiles } from './sources/system-files.js';
import { hasPulledFiles, pulledFilesIn } from './sources/zipped-folder.js';
import { searchForReport } from './sources/find-report.js';

/** Twice the limit of a load, since the spare copies are read too. */
const MAX_FOLDER_BYTES = 2 * MAX_INPUT_BYTES;
/** The largest file that Node reads at once, which is one byte less than the limit on a zip. */
const MAX_READABLE_BYTES = MAX_ZIP_BYTES - 1;
const PIPE_CHUNK_LENGTH = 4 * MIB;

async function statIfPresent(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** The known files that the folder has, with their sizes. Unlike the search, this passes over nothing. */
async function knownFilesIn(folder: string): Promise<Map<string, number>> {
  const sizes = new Map<string, number>();
  for (const path of await pathsToTry(DISK, folder)) {
    const stats = await statIfPresent(join(folder, path));
    if (stats?.isFile() === true) sizes.set(path, stats.size);
  }
  return sizes;
}

function readStartOfFile(path: string): Buffer {
  const file = openSync(path, 'r');
  try {
    const start = Buffer.allocUnsafe(HEADING_LENGTH);
    return start.subarray(0, readSync(file, start));
  } finally {
    closeSync(file);
  }
}

function readFileUpTo(path: string, limit: number): Buffer {
  if (statSync(path).size > limit) throw new FormatError(tooLarge('the file', limit), { file: path });
  return readFileSync(path);
}

const DISK: Disk = {
  statIfPresent,
  list: (folder) => readdir(folder, { withFileTypes: true }),
  readStart: readStartOfFile,
  read: readFileUpTo,
};

/** Only a `FormatError` can be skipped, so with `skipDamaged` an error of the file system becomes one. */
function refuseUnreadable(error: Error, { skipDamaged = false }: DamageOptions): never {
  if (error instanceof FormatError) throw error;
  if (skipDamaged) throw new FormatError(error.message);
  error.message = `${error.message}. ${SKIP_ADVICE}`;
  throw error;
}

/** A file that cannot be read fails only when it is opened, since it may be a spare copy or one to skip. */
async function readFolder(folder: string, options: DamageOptions): Promise<Openers> {
  const sizes = await knownFilesIn(folder);
  const openers = new Map<string, () => Buffer>();
  let totalSize = 0;
  for (const [path, size] of sizes) {
    try {
      checkSize(size);
      totalSize += size;
      if (totalSize > MAX_FOLDER_BYTES) throw new FormatError(tooLarge('the folder', MAX_FOLDER_BYTES));

      const bytes = await readFile(join(folder, path));
      openers.set(path, () => bytes);
    } catch (error) {
      openers.set(path, () => refuseUnreadable(error as Error, options));
    }
  }
  return openers;
}

async function inventoryOfSystemFolder(search: FolderSearch, options: DamageOptions): Promise<Inventory | undefined> {
  const systemFolder = await search.systemFolder();
  if (systemFolder === undefined) return undefined;
  const openers = await readFolder(systemFolder, options);
  return inventoryOfFiles(openers, options);
}

/** The system files say more than a bug report beside them, unless they are stray ones that name no package. */
async function inventoryOfFolder(root: string, options: DamageOptions): Promise<Inventory> {
  const search = new FolderSearch(DISK, root);
  const ofFiles = await inventoryOfSystemFolder(search, options);
  if (ofFiles !== undefined && ofFiles.packages.length > 0) return ofFiles;

  const files = await search.files();
  return inFile(root, () => {
    const found = searchForReport(files, { opensZips: true });
    if (found.report !== undefined) return inventoryOfBugreport(found.report);
    if (ofFiles !== undefined) return ofFiles;
    if (found.error !== undefined) throw found.error;
    return search.refuseEmpty();
  });
}

/** Gives the part of the buffer that was filled, which is all of it unless the file ends. A pipe gives a little at a time. */
async function readInto(file: FileHandle, buffer: Buffer): Promise<Buffer> {
  const { length } = buffer;
  let filled = 0;
  while (filled < length) {
    const { bytesRead } = await file.read(buffer, filled, length - filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return buffer.subarray(0, filled);
}

function checkKindAndSize(start: Buffer, size: number): void {
  refuseOtherArchive(start);
  if (!isZip(start) && !startsAsBugreport(start)) {
    throw new FormatError(
      'expected a pulled data/system folder, a zip of one, or a bug report. For one of the files in such a folder, pass ' +
        'the folder; for the output of a command, use deviceFromAdb',
    );
  }

  const limit = isZip(start) ? MAX_ZIP_BYTES : MAX_REPORT_BYTES;
  if (size > limit || size > MAX_READABLE_BYTES) throw new FormatError(tooLarge('the file', limit));
}

/** A pipe has no size, and can be read only once. So the start is kept, and the limit is checked as the rest comes in. */
async function readRestOfPipe(file: FileHandle, path: string, start: Buffer): Promise<Buffer> {
  const chunks = [start];
  let size = start.length;
  for (;;) {
    const chunk = await readInto(file, Buffer.allocUnsafe(PIPE_CHUNK_LENGTH));
    if (chunk.length === 0) return Buffer.concat(chunks);
    chunks.push(chunk);
    size += chunk.length;
    inFile(path, () => checkKindAndSize(start, size));
  }
}

/** Looks at the start first, so that a large file of the wrong kind is refused at once. */
async function readZipOrReport(path: string, stats: Stats): Promise<Buffer> {
  const file = await open(path);
  try {
    const start = await readInto(file, Buffer.allocUnsafe(HEADING_LENGTH));
    inFile(path, () => checkKindAndSize(start, stats.size));
    if (!stats.isFile()) return await readRestOfPipe(file, path, start);

    const bytes = Buffer.allocUnsafe(Math.max(stats.size, start.length));
    start.copy(bytes);
    const rest = await readInto(file, bytes.subarray(start.length));
    return bytes.subarray(0, start.length + rest.length);
  } finally {
    await file.close();
  }
}

function inventoryOfZipOrReport(bytes: Buffer, options: DamageOptions): Inventory {
  if (!isZip(bytes)) return inventoryOfBugreport(bytes);

  // Unlike a folder, a zip with a report's text in it is taken for that report, whatever system files it also has.
  const zip = new Zip(bytes);
  const found = searchForReport(zip, { opensZips: !hasPulledFiles(zip.entries) });
  if (found.report !== undefined) return inventoryOfBugreport(found.report);

  const openers = pulledFilesIn(zip);
  if (openers !== undefined) return inventoryOfFiles(openers, options);
  if (found.error !== undefined) throw found.error;
  return refuseZip(zip, 'a bug report or a data/system folder');
}

/**
 * Builds a device from a path: a pulled `data/system` folder, a bug report as a zip or as text, a folder that has one of
 * those up to four levels down, or a zip of such a folder. See `deviceFromFiles` and `deviceFromBugreport`.
 * A report is known by its content, whatever its name, and the search passes over what it cannot enter.
 *
 * Where a folder has both system files and a report, the files are read, unless they name no package. Where a zip has
 * both, the report is read if it is a text file. Two reports are an error, unless one is the other's unpacked copy.
 * @param path A path or a `file:` URL. It may name a pipe, such as `/dev/stdin`.
 * @throws FormatError if a file is damaged, or there is no device or several. An error of the file system passes through
 * if it is about the path itself, or about a file of the `data/system` that was found.
 */
export async function loadDevice(
  path: string | { readonly href: string },
  options?: LoadOptions,
): Promise<LoadedDevice> {
  const root = tagOf(path) === 'URL' ? fileURLToPath(String(path)) : checkString(path, 'path');
  const checked = checkLoadOptions(options);

  const stats = await stat(root);
  if (stats.isDirectory()) {
    const inventory = await inventoryOfFolder(root, checked);
    return buildDevice(inventory, checked);
  }

  const bytes = await readZipOrReport(root, stats);
  const inventory = inFile(root, () => inventoryOfZipOrReport(bytes, checked));
  return buildDevice(inventory, checked);
}
