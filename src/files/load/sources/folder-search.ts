// Finds a pulled /data/system, or the files that may be a bug report, in a folder as untidy as real ones are.
import { join } from 'node:path';
import { FormatError } from '../../input/format-error.js';
import type { FileCollection, NamedFile } from './find-report.js';
import { KNOWN_DEVICE_PATHS, knownUserPaths, userIdsOfPaths } from './paths.js';

/** How many folders down the search goes, which is enough for `case/phone/data/system`. */
const MAX_SEARCH_DEPTH = 4;

const KNOWN_PACKAGE_PATHS = KNOWN_DEVICE_PATHS.filter((path) => path.startsWith('packages'));

interface FileKind {
  isFile(): boolean;
  isDirectory(): boolean;
}

interface FolderEntry extends FileKind {
  readonly name: string;
  isSymbolicLink(): boolean;
}

/** What the search needs of the file system. Each method throws that system's own errors. */
export interface Disk {
  statIfPresent(path: string): Promise<FileKind | undefined>;
  list(folder: string): Promise<FolderEntry[]>;
  readStart(path: string): Buffer;
  read(path: string, limit: number): Buffer;
}

/** The known paths that a folder may have: the device's, and those of each user that has a file or a folder in `users`. */
export async function pathsToTry(disk: Disk, folder: string): Promise<readonly string[]> {
  const usersFolder = join(folder, 'users');
  const stats = await disk.statIfPresent(usersFolder);
  if (stats?.isDirectory() !== true) return KNOWN_DEVICE_PATHS;

  const entries = await disk.list(usersFolder);
  const userIds = userIdsOfPaths(entries.map(({ name }) => `users/${name}`).sort());
  return [...KNOWN_DEVICE_PATHS, ...userIds.flatMap(knownUserPaths)];
}

/** Searches a folder and those below it, and passes over whatever it cannot enter. Its walk follows no link to a folder. */
export class FolderSearch {
  readonly #disk: Disk;
  readonly #root: string;
  /** The first error of the file system. */
  #obstacle: Error | undefined;

  constructor(disk: Disk, root: string) {
    this.#disk = disk;
    this.#root = root;
  }

  async systemFolder(): Promise<string | undefined> {
    const found = await this.#nearestSystemFolders();
    const [folder, other] = found.sort();
    if (other !== undefined) {
      throw new FormatError(`expected one device, and found both ${folder} and ${other}`, { file: this.#root });
    }
    return folder;
  }

  /** The files, as the search for a bug report sees them. That search is synchronous. */
  async files(): Promise<FileCollection<NamedFile>> {
    const paths = await this.#pathsUnder(this.#root, MAX_SEARCH_DEPTH);
    const entries = paths.sort().map((name) => ({ name }));
    return {
      entries,
      find: (name) => entries.find((entry) => entry.name === name),
      readStart: ({ name }) => this.#contentOrNothing(() => this.#disk.readStart(join(this.#root, name))),
      read: ({ name }, limit) => this.#contentOrNothing(() => this.#disk.read(join(this.#root, name), limit)),
    };
  }

  refuseEmpty(): never {
    const reason = 'expected a pulled data/system folder or a bug report here or below, and found none';
    if (this.#obstacle === undefined) throw new FormatError(`${reason}; pass the path of the one that you want`);
    const remedy = 'if the device is there, make that readable or rename it';
    throw new FormatError(`${reason}. The search could not enter everything (${this.#obstacle.message}); ${remedy}`);
  }

  /** The usual places come first, so that a whole pulled image is not walked. */
  async #nearestSystemFolders(): Promise<string[]> {
    const root = this.#root;
    if (await this.#hasAnyOf(root, KNOWN_PACKAGE_PATHS)) return [root];

    const inUsualPlaces = await this.#thoseWithKnownFiles([join(root, 'system'), join(root, 'data', 'system')]);
    if (inUsualPlaces.length > 0) return inUsualPlaces;
    // A user's file at the root can be a stray one, so it counts only now.
    if (await this.#hasKnownFile(root)) return [root];

    let folders = [root];
    for (let depth = 1; depth <= MAX_SEARCH_DEPTH; depth++) {
      const children = await Promise.all(folders.map((folder) => this.#subfolders(folder)));
      folders = children.flat();
      const found = await this.#thoseWithKnownFiles(folders);
      if (found.length > 0) return found;
    }
    return [];
  }

  async #thoseWithKnownFiles(folders: readonly string[]): Promise<string[]> {
    const found: string[] = [];
    for (const folder of folders) {
      if (await this.#hasKnownFile(folder)) found.push(folder);
    }
    return found;
  }

  async #hasKnownFile(folder: string): Promise<boolean> {
    const paths = await this.#unlessBarred(pathsToTry(this.#disk, folder));
    return this.#hasAnyOf(folder, paths ?? KNOWN_DEVICE_PATHS);
  }

  async #hasAnyOf(folder: string, paths: readonly string[]): Promise<boolean> {
    for (const path of paths) {
      const stats = await this.#unlessBarred(this.#disk.statIfPresent(join(folder, path)));
      if (stats?.isFile() === true) return true;
    }
    return false;
  }

  /** The root itself is the caller's choice, so an error there passes through. */
  async #entriesOf(folder: string): Promise<FolderEntry[]> {
    const listing = this.#disk.list(folder);
    if (folder === this.#root) return listing;
    const entries = await this.#unlessBarred(listing);
    return entries ?? [];
  }

  async #subfolders(folder: string): Promise<string[]> {
    const entries = await this.#entriesOf(folder);
    return entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name));
  }

  /** The paths of the files in a folder and `depth` levels below it, from that folder on. */
  async #pathsUnder(folder: string, depth: number): Promise<string[]> {
    const paths: string[] = [];
    for (const entry of await this.#entriesOf(folder)) {
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? await this.#unlessBarred(this.#disk.statIfPresent(path)) : entry;
      if (target?.isFile() === true) paths.push(entry.name);
      if (!entry.isDirectory() || depth === 0) continue;

      const below = await this.#pathsUnder(path, depth - 1);
      for (const name of below) paths.push(`${entry.name}/${name}`);
    }
    return paths;
  }

  async #unlessBarred<T>(access: Promise<T>): Promise<T | undefined> {
    try {
      return await access;
    } catch (error) {
      this.#obstacle ??= error as Error;
      return undefined;
    }
  }

  #contentOrNothing(read: () => Buffer): Buffer {
    try {
      return read();
    } catch (error) {
      if (error instanceof FormatError) throw error;
      this.#obstacle ??= error as Error;
      return Buffer.alloc(0);
    }
  }
}
