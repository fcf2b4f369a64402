// A `FileCollection` for the entries of a zip.
import { show } from '../../../core/check.js';
import { MANIFEST } from '../../apk/attributes.js';
import { Zip, type ZipEntry, type ZipSource } from '../../formats/zip.js';
import { FormatError } from '../../input/format-error.js';
import { splitSystemPath, withForwardSlashes } from '../sources/paths.js';
import type { FileCollection, StoredFile } from './collection.js';

class ZippedFile implements StoredFile {
  readonly path: string;
  readonly #zip: Zip;
  readonly #entry: ZipEntry;

  constructor(zip: Zip, entry: ZipEntry) {
    this.path = withForwardSlashes(entry.name);
    this.#zip = zip;
    this.#entry = entry;
  }

  readStart(): Buffer {
    return this.#zip.readStart(this.#entry);
  }

  read(limit: number): Buffer {
    return this.#zip.read(this.#entry, limit);
  }

  open(limit: number): ZipSource {
    return this.read(limit);
  }
}

export class ZipCollection implements FileCollection {
  readonly kind = 'zip';
  readonly #zip: Zip;
  #files: readonly StoredFile[] | undefined;

  constructor(source: ZipSource) {
    this.#zip = new Zip(source);
  }

  files(): readonly StoredFile[] {
    this.#files ??= this.#zip.entries.map((entry) => new ZippedFile(this.#zip, entry));
    return this.#files;
  }

  find(path: string): StoredFile | undefined {
    const entry = this.#zip.find(path);
    return entry === undefined ? undefined : new ZippedFile(this.#zip, entry);
  }

  systemFilesIn(folder: string): Map<string, StoredFile> {
    const files = new Map<string, StoredFile>();
    for (const file of this.files()) {
      const parts = file.path.startsWith(folder) ? splitSystemPath(file.path) : undefined;
      if (parts?.folder !== folder) continue;
      if (files.has(parts.path)) throw new FormatError(`the zip has ${show(file.path)} twice`);
      files.set(parts.path, file);
    }
    return files;
  }

  refuseAsEmpty(wanted: string): never {
    const reason = `expected ${wanted} in the zip, and found none`;
    if (this.#hasPathEndingIn(MANIFEST)) throw new FormatError(`${reason}; this is an APK, for parseApk`);
    if (this.#hasPathEndingIn('.zip')) throw new FormatError(`${reason}; unpack it and pass the report`);
    throw new FormatError(reason);
  }

  #hasPathEndingIn(ending: string): boolean {
    return this.files().some(({ path }) => path.endsWith(ending));
  }
}
