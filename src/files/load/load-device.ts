// The only module that touches the file system. It never writes.
import type { Stats } from 'node:fs';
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
import { type LoadOptions, checkLoadOptions } from './options.js';
import { HEADING_LENGTH, MAX_REPORT_BYTES, inventoryOfBugreport, startsAsBugreport } from './sources/bugreport.js';
import { type Openers, SKIP_ADVICE } from './sources/file-set.js';
import { knownPaths, userIdOfPath } from './sources/paths.js';
import { inventoryOfFiles } from './sources/system-files.js';
import { pulledFilesIn, refuseZip, reportIn } from './sources/zips.js';

/** Twice the limit of a load, since the spare copies are read too. */
const MAX_FOLDER_BYTES = 2 * MAX_INPUT_BYTES;
/** How many folders down the search goes, which is enough for `case/phone/data/system`. */
const MAX_SEARCH_DEPTH = 4;

async function statIfPresent(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** The known files that the folder has, with their sizes. */
async function knownFilesIn(folder: string): Promise<Map<string, number>> {
  const users = join(folder, 'users');
  const entries = (await statIfPresent(users))?.isDirectory() === true ? await readdir(users) : [];
  const userIds = new Set(entries.sort().flatMap((entry) => userIdOfPath(`users/${entry}`) ?? []));
  const sizes = new Map<string, number>();
  for (const path of [undefined, ...userIds].flatMap(knownPaths)) {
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
  for (const folder of folders) if ((await knownFilesIn(folder)).size > 0) found.push(folder);
  return found;
}

/** The usual places come first, so that a whole pulled image is not walked. Links to folders are not searched. */
async function findSystemFolder(root: string): Promise<string> {
  let found = await thoseWithKnownFiles([root]);
  if (found.length === 0) found = await thoseWithKnownFiles([join(root, 'system'), join(root, 'data', 'system')]);
  for (let depth = 1, folders = [root]; found.length === 0 && depth <= MAX_SEARCH_DEPTH; depth++) {
    folders = (await Promise.all(folders.map(subfolders))).flat();
    found = await thoseWithKnownFiles(folders);
  }
  const [folder, other] = found.sort();
  if (folder === undefined)
    throw new FormatError('expected a pulled data/system folder here or below, and found none of its files', {
      file: root,
    });
  if (other !== undefined)
    throw new FormatError(`expected one device, and found both ${folder} and ${other}`, { file: root });
  return folder;
}

/** A file that cannot be read fails only when it is opened, since it may be a spare copy or one to skip. */
async function readFolder(folder: string, skipDamaged: boolean): Promise<Openers> {
  const openers = new Map<string, () => Buffer>();
  let total = 0;
  for (const [path, size] of await knownFilesIn(folder)) {
    try {
      checkSize(size);
      if ((total += size) > MAX_FOLDER_BYTES) throw new FormatError(tooLarge('the folder', MAX_FOLDER_BYTES));
      const bytes = await readFile(join(folder, path));
      openers.set(path, () => bytes);
    } catch (error) {
      const fault = error as Error;
      openers.set(path, () => {
        if (fault instanceof FormatError) throw fault;
        throw skipDamaged
          ? new FormatError(fault.message)
          : Object.assign(fault, { message: `${fault.message}. ${SKIP_ADVICE}` });
      });
    }
  }
  return openers;
}

/** Looks at the start first, so that a large file of the wrong kind is refused at once. */
async function readZipOrReport(path: string, size: number): Promise<Buffer> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(HEADING_LENGTH) }).finally(() => file.close());
  inFile(path, () => {
    const start = buffer.subarray(0, bytesRead);
    refuseOtherArchive(start);
    if (!isZip(start) && !startsAsBugreport(start)) {
      throw new FormatError(
        'expected a pulled data/system folder, a zip of one, or a bug report. For one of the files in such a folder, pass ' +
          'the folder; for the output of a command, use deviceFromAdb',
      );
    }
    const limit = isZip(start) ? MAX_ZIP_BYTES : MAX_REPORT_BYTES;
    // Node reads a file only up to one byte less than the limit on a zip.
    if (size > Math.min(limit, MAX_ZIP_BYTES - 1)) throw new FormatError(tooLarge('the file', limit));
  });
  return readFile(path);
}

function inventoryOfFile(bytes: Buffer, skipDamaged: boolean): Inventory {
  if (!isZip(bytes)) return inventoryOfBugreport(bytes);
  const zip = new Zip(bytes);
  const report = reportIn(zip);
  if (report !== undefined) return inventoryOfBugreport(report);
  return inventoryOfFiles(pulledFilesIn(zip) ?? refuseZip(zip, 'a bug report or a data/system folder'), skipDamaged);
}

/**
 * Builds a device from a path: a pulled `data/system` folder or one up to four levels above it, a zip of such a folder, or
 * a bug report as a zip or as text. See `deviceFromFiles` and `deviceFromBugreport`.
 * @param path A path or a `file:` URL.
 * @throws FormatError if a file is damaged, or there is no device or several. Errors of the file system pass through.
 */
export async function loadDevice(
  path: string | { readonly href: string },
  options?: LoadOptions,
): Promise<LoadedDevice> {
  const root = tagOf(path) === 'URL' ? fileURLToPath(String(path)) : checkString(path, 'path');
  const checked = checkLoadOptions(options);
  const { skipDamaged = false } = checked;
  const stats = await stat(root);
  if (stats.isDirectory()) {
    const openers = await readFolder(await findSystemFolder(root), skipDamaged);
    return buildDevice(inventoryOfFiles(openers, skipDamaged), checked);
  }
  const bytes = await readZipOrReport(root, stats.size);
  const inventory = inFile(root, () => inventoryOfFile(bytes, skipDamaged));
  return buildDevice(inventory, checked);
}
