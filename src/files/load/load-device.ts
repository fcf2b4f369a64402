// The only module that touches the file system. It never writes.
import type { Stats } from 'node:fs';
import { readFile, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkString } from '../../core/check.js';
import { checkSize } from '../input/decode.js';
import { FormatError } from '../input/format-error.js';
import type { LoadedDevice } from './build/device.js';
import { deviceFromFiles } from './device-from-files.js';
import type { LoadOptions } from './options.js';
import { DEVICE_PATHS, userIdOfPath, userPaths } from './sources/paths.js';

/** How many folders down the search goes, which is enough for `case/phone/data/system`. */
const MAX_SEARCH_DEPTH = 4;
/** Android writes this before it replaces packages.xml, and trusts it over that file for as long as it exists. */
const PACKAGES_BACKUP = 'packages-backup.xml';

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
  for (const path of [...DEVICE_PATHS, ...[...userIds].flatMap((userId) => Object.values(userPaths(userId)))]) {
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

/**
 * Builds a device from a pulled `data/system` folder, or from a folder up to four levels above it. See `deviceFromFiles`.
 * @param directory A path or a `file:` URL.
 * @throws FormatError if a file is damaged, or the folder holds no device or several. Errors of the file system pass through.
 */
export async function loadDevice(
  directory: string | { readonly href: string },
  options?: LoadOptions,
): Promise<LoadedDevice> {
  const folder = await findSystemFolder(
    directory instanceof URL ? fileURLToPath(directory) : checkString(directory, 'directory'),
  );
  const files: Record<string, Uint8Array> = {};
  for (const [path, size] of await knownFilesIn(folder)) {
    checkSize(size, path);
    files[path] = await readFile(join(folder, path));
  }
  const { device, warnings } = deviceFromFiles(files, options);
  if ((await statIfPresent(join(folder, PACKAGES_BACKUP))) === undefined) return { device, warnings };
  return {
    device,
    warnings: [...warnings, `${PACKAGES_BACKUP} is not read, though Android would prefer it: a write was under way`],
  };
}
