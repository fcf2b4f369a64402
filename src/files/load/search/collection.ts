// What a folder and a zip have in common, so that one search serves both.
import type { ZipSource } from '../../formats/zip.js';

/** A file in a folder, or an entry of a zip. Each way to read it may throw. */
export interface StoredFile {
  /** From the top of its collection, with forward slashes. */
  readonly path: string;
  /** Enough of the content to tell what kind of file it is. */
  readStart(): Buffer;
  /** The whole content, which must be at most `limit` bytes. */
  read(limit: number): Buffer;
  /** The content, to be read as a zip. A file on disk is then read only in the parts that are needed. */
  open(limit: number): ZipSource;
}

export interface FileCollection {
  readonly kind: 'folder' | 'zip';
  /** In a folder, the first call walks it. */
  files(): readonly StoredFile[];
  find(path: string): StoredFile | undefined;
  /** The files of `/data/system` that one folder has, by their paths in it. `folder` is empty or ends in a slash. */
  systemFilesIn(folder: string): ReadonlyMap<string, StoredFile>;
  /** Throws the error for a collection in which nothing of what is `wanted` was found. */
  refuseAsEmpty(wanted: string): never;
}
