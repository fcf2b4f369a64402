// A common interface for a folder and a zip, so that the same search code works on both.
import type { ZipSource } from '../../formats/zip.js';

/** A file in a folder, or an entry of a zip. Every method throws if the file cannot be read. */
export interface StoredFile {
  /** The path relative to the root of the folder or zip, with forward slashes. */
  readonly path: string;
  /** Returns the first bytes of the file, enough to recognise a zip or a bug report. */
  readStart(): Buffer;
  /** Returns the whole content. Throws if the file is larger than `limit` bytes. */
  read(limit: number): Buffer;
  /**
   * Opens the file so that it can be read as a zip. A file on disk is read lazily, only in the parts that are needed. A
   * zip entry is unpacked whole, and must be at most `limit` bytes.
   */
  open(limit: number): ZipSource;
}

export interface FileCollection {
  readonly kind: 'folder' | 'zip';
  /** Returns all the files. For a folder, the first call walks the directory tree and caches the result. */
  files(): readonly StoredFile[];
  find(path: string): StoredFile | undefined;
  /**
   * Treats `folder` as a copy of `/data/system`, and returns the known system files in it, keyed by relative path (such
   * as `users/0.xml`). `folder` is empty for the root, and otherwise ends in a slash.
   */
  systemFilesIn(folder: string): ReadonlyMap<string, StoredFile>;
  /** Throws the error for a search that found nothing. `wanted` describes what was sought, such as "a bug report". */
  refuseAsEmpty(wanted: string): never;
}
