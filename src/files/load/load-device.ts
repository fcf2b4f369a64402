// The only module that touches the file system. It never writes.
import { type Stats, readFileSync, statSync } from 'node:fs';
import { open, readFile, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkString, tagOf } from '../../core/check.js';
import { MAX_ZIP_BYTES, Zip, isZip } from '../formats/zip.js';
import { FormatError, inFile } from '../input/format-error.js';
import { MAX_INPUT_BYTES, checkSize, tooLarge } from '../input/limits.js';
import { refuseOtherArchive } from '../input/other-bytes.js';
import { type LoadedDevice, buildDevice } from './assemble/device.js';
import type { Inventory } from './inventory.js';
import { type DamageOptions, type LoadOptions, checkLoadOptions } from './options.js';
import { HEADING_LENGTH, MAX_REPORT_BYTES, inventoryOfBugreport, startsAsBugreport } from './sources/bugreport.js';
import { type Openers, SKIP_ADVICE } from './sources/file-set.js';
import { KNOWN_DEVICE_PATHS, knownUserPaths, userIdsOfPaths } from './sources/paths.js';
import { refuseZip } from './sources/refuse-zip.js';
import { inventoryOfFiles } from './sources/system-files.js';
import { pulledFilesIn } from './sources/zipped-folder.js';
import { type FileCollection, type NamedFile, reportIn } from './sources/find-report.js';

/** Twice the limit of a load, since the spare copies are read too. */
const MAX_FOLDER_BYTES = 2 * MAX_INPUT_BYTES;
/** How many folders down the search goes, which is enough for `case/phone/data/system`. */
const MAX_SEARCH_DEPTH = 4;
/** The largest file that Node reads at once, which is one byte less than the limit on a zip. */
const MAX_READABLE_BYTES = MAX_ZIP_BYTES - 1;

async function statIfPresent(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** The users that have a file or a folder in `users`. */
async function userIdsIn(folder: string): Promise<number[]> {
  const usersFolder = join(folder, 'users');
  const stats = await statIfPresent(usersFolder);
  if (stats === undefined || !stats.isDirectory()) return [];

  const names = await readdir(usersFolder);
  return userIdsOfPaths(names.sort().map((name) => `users/${name}`));
}

/** The known files that the folder has, with their sizes. */
async function knownFilesIn(folder: string): Promise<Map<string, number>> {
  const userIds = await userIdsIn(folder);
  const paths = [...KNOWN_DEVICE_PATHS, ...userIds.flatMap(knownUserPaths)];

  const sizes = new Map<string, number>();
  for (const path of paths) {
    const stats = await statIfPresent(join(folder, path));
    if (stats?.isFile() === true) sizes.set(path, stats.size);
  }
  return sizes;
}

async function subfolders(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name));
}

async function thoseWithKnownFiles(folders: readonly string[]): Promise<string[]> {
  const found: string[] = [];
  for (const folder of folders) {
    const files = await knownFilesIn(folder);
    if (files.size > 0) found.push(folder);
  }
  return found;
}

/**
 * The folders with known files that are nearest to the root. The usual places come first, so that a whole pulled image
 * is not walked. Links to folders are not searched.
 */
async function searchForSystemFolders(root: string): Promise<string[]> {
  const atRoot = await thoseWithKnownFiles([root]);
  if (atRoot.length > 0) return atRoot;

  const inUsualPlaces = await thoseWithKnownFiles([join(root, 'system'), join(root, 'data', 'system')]);
  if (inUsualPlaces.length > 0) return inUsualPlaces;

  let folders = [root];
  for (let depth = 1; depth <= MAX_SEARCH_DEPTH; depth++) {
    const children = await Promise.all(folders.map(subfolders));
    folders = children.flat();
    const found = await thoseWithKnownFiles(folders);
    if (found.length > 0) return found;
  }
  return [];
}

async function findSystemFolder(root: string): Promise<string | undefined> {
  const found = await searchForSystemFolders(root);
  const [folder, other] = found.sort();
  if (other !== undefined) {
    throw new FormatError(`expected one device, and found both ${folder} and ${other}`, { file: root });
  }
  return folder;
}

/** The paths of the files in a folder and `depth` levels below it, from that folder on. */
async function pathsUnder(folder: string, depth: number): Promise<string[]> {
  const paths: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    const target = entry.isSymbolicLink() ? await statIfPresent(path) : entry;
    if (target?.isFile() === true) paths.push(entry.name);
    if (!entry.isDirectory() || depth === 0) continue;

    const below = await pathsUnder(path, depth - 1);
    for (const name of below) paths.push(`${entry.name}/${name}`);
  }
  return paths;
}

/** A folder, as the search for a bug report sees it. That search is synchronous, and opens only its likeliest files. */
async function asFileCollection(root: string): Promise<FileCollection<NamedFile>> {
  const paths = await pathsUnder(root, MAX_SEARCH_DEPTH);
  const entries = paths.sort().map((name) => ({ name }));
  return {
    entries,
    find: (name) => entries.find((entry) => entry.name === name),
    read({ name }, limit): Buffer {
      const path = join(root, name);
      if (statSync(path).size > limit) throw new FormatError(tooLarge('the file', limit), { file: path });
      return readFileSync(path);
    },
  };
}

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

async function inventoryOfSystemFolder(root: string, options: DamageOptions): Promise<Inventory | undefined> {
  const systemFolder = await findSystemFolder(root);
  if (systemFolder === undefined) return undefined;
  const openers = await readFolder(systemFolder, options);
  return inventoryOfFiles(openers, options);
}

/** The system files say more than a bug report beside them, unless they are stray ones that name no package. */
async function inventoryOfFolder(root: string, options: DamageOptions): Promise<Inventory> {
  const ofFiles = await inventoryOfSystemFolder(root, options);
  if (ofFiles !== undefined && ofFiles.packages.length > 0) return ofFiles;

  const files = await asFileCollection(root);
  return inFile(root, () => {
    const report = reportIn(files);
    if (report !== undefined) return inventoryOfBugreport(report);
    if (ofFiles !== undefined) return ofFiles;
    throw new FormatError('expected a pulled data/system folder or a bug report here or below, and found none');
  });
}

/** Reads enough of a file to tell its kind. */
async function readStart(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(HEADING_LENGTH) });
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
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

/** Looks at the start first, so that a large file of the wrong kind is refused at once. */
async function readZipOrReport(path: string, size: number): Promise<Buffer> {
  const start = await readStart(path);
  inFile(path, () => checkKindAndSize(start, size));
  return readFile(path);
}

function inventoryOfZipOrReport(bytes: Buffer, options: DamageOptions): Inventory {
  if (!isZip(bytes)) return inventoryOfBugreport(bytes);

  // Unlike a folder, a zip with a report's text in it is taken for that report, whatever system files it also has.
  const zip = new Zip(bytes);
  const report = reportIn(zip);
  if (report !== undefined) return inventoryOfBugreport(report);

  const openers = pulledFilesIn(zip);
  if (openers === undefined) refuseZip(zip, 'a bug report or a data/system folder');
  return inventoryOfFiles(openers, options);
}

/**
 * Builds a device from a path: a pulled `data/system` folder, a bug report as a zip or as text, a folder that has one of
 * those up to four levels down, or a zip of such a folder. See `deviceFromFiles` and `deviceFromBugreport`.
 * @param path A path or a `file:` URL.
 * @throws FormatError if a file is damaged, or there is no device or several. Errors of the file system pass through.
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

  const bytes = await readZipOrReport(root, stats.size);
  const inventory = inFile(root, () => inventoryOfZipOrReport(bytes, checked));
  return buildDevice(inventory, checked);
}
