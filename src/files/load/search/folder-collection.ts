// A `FileCollection` for a folder on disk. Subfolders that cannot be read are skipped, as real folders often have some.
import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { FormatError } from '../../input/format-error.js';
import { KNOWN_DEVICE_PATHS, knownUserPaths, userIdsOfPaths } from '../sources/paths.js';
import type { FileCollection, StoredFile } from './collection.js';
import { DiskFile, isSystemError } from './disk-file.js';

/** How many levels of subfolders the walk enters. Four levels are enough to reach `case/phone/data/system`. */
const MAX_DEPTH = 4;
/**
 * Matches a path that ends in `/users` or `/users/10`. The walk enters such folders up to two levels beyond
 * `MAX_DEPTH`. Otherwise it would miss `case/phone/data/system/users/0.xml`.
 */
const USERS_FOLDER = /\/users(?:\/\d+)?$/;
const MAX_DEPTH_OF_USERS_FOLDER = MAX_DEPTH + 2;

export class FolderCollection implements FileCollection {
  readonly kind = 'folder';
  readonly #root: string;
  #files: readonly StoredFile[] | undefined;
  /** The first file system error that was skipped. The error message quotes it if the search finds nothing. */
  #firstError: Error | undefined;

  constructor(root: string) {
    this.#root = root;
  }

  files(): readonly StoredFile[] {
    if (this.#files === undefined) {
      const paths: string[] = [];
      // The caller named the root folder explicitly, so an error in reading the root is thrown and not skipped.
      this.#walk('', readdirSync(this.#root, { withFileTypes: true }), 0, paths);
      this.#files = paths.sort().map((path) => this.#fileAt(path));
    }
    return this.#files;
  }

  find(path: string): StoredFile | undefined {
    return this.files().find((file) => file.path === path);
  }

  systemFilesIn(folder: string): Map<string, StoredFile> {
    const files = new Map<string, StoredFile>();
    if (!this.#isFolder(folder)) return files;

    const namesInUsers = this.#isFolder(`${folder}users`) ? this.#entriesOf(`${folder}users`) : [];
    const userIds = userIdsOfPaths(namesInUsers.map(({ name }) => `users/${name}`).sort());
    for (const path of [...KNOWN_DEVICE_PATHS, ...userIds.flatMap(knownUserPaths)]) {
      if (this.#mayBeFile(folder + path)) files.set(path, this.#fileAt(folder + path));
    }
    return files;
  }

  refuseAsEmpty(wanted: string): never {
    const reason = `expected ${wanted} here or below, and found none`;
    if (this.#firstError === undefined) throw new FormatError(`${reason}; pass the path of the one that you want`);
    refuseAsUnreadable(wanted, this.#firstError);
  }

  /**
   * Adds the files in `folder` and its subfolders to `paths`, down to `MAX_DEPTH` (see also `USERS_FOLDER`). Symbolic
   * links to files are included, but symbolic links to folders are not followed.
   */
  #walk(folder: string, entries: readonly Dirent[], depth: number, paths: string[]): void {
    for (const entry of entries) {
      const path = folder + entry.name;
      if (entry.isFile() || (entry.isSymbolicLink() && this.#mayBeFile(path))) paths.push(path);

      const isInReach = depth < MAX_DEPTH || (depth < MAX_DEPTH_OF_USERS_FOLDER && USERS_FOLDER.test(path));
      if (entry.isDirectory() && isInReach) this.#walk(`${path}/`, this.#entriesOf(path), depth + 1, paths);
    }
  }

  #fileAt(path: string): StoredFile {
    return new DiskFile(join(this.#root, path), path);
  }

  #entriesOf(folder: string): Dirent[] {
    return this.#orSkip(() => readdirSync(join(this.#root, folder), { withFileTypes: true })) ?? [];
  }

  #isFolder(path: string): boolean {
    const stats = this.#orSkip(() => statSync(join(this.#root, path), { throwIfNoEntry: false }));
    return stats?.isDirectory() === true;
  }

  /**
   * Whether `path` is a file. A path on which `stat` fails, for example with `EACCES`, also counts as a file, so that
   * the error is reported when the file is read.
   */
  #mayBeFile(path: string): boolean {
    try {
      return statSync(join(this.#root, path), { throwIfNoEntry: false })?.isFile() === true;
    } catch (error) {
      if (!isSystemError(error)) throw error;
      return error.code !== 'ENOTDIR';
    }
  }

  #orSkip<T>(access: () => T): T | undefined {
    try {
      return access();
    } catch (error) {
      if (!isSystemError(error)) throw error;
      if (error.code !== 'ENOTDIR') this.#firstError ??= error;
      return undefined;
    }
  }
}

/** Throws the error for a search that found nothing but could not read everything. `error` says what failed. */
export function refuseAsUnreadable(wanted: string, error: Error): never {
  const reason = `expected ${wanted} here or below, and found none. The search could not enter everything`;
  throw new FormatError(`${reason} (${error.message}); if the device is there, make that readable or rename it`);
}
