// A file on disk, which is read only in the parts that are asked for.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import type { ZipSource } from '../../formats/zip.js';
import { FormatError } from '../../input/format-error.js';
import { tooLarge } from '../../input/limits.js';
import { HEADING_LENGTH } from '../sources/bugreport.js';
import type { StoredFile } from './collection.js';

/** The most that one read may ask of Node. */
const MAX_READ_LENGTH = 2 ** 30;

/** Gives fewer bytes if the file ends before `end`. */
function readPart(location: string, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(end - start, 0));
  const descriptor = openSync(location, 'r');
  try {
    let filled = 0;
    while (filled < bytes.length) {
      const length = Math.min(bytes.length - filled, MAX_READ_LENGTH);
      const bytesRead = readSync(descriptor, bytes, filled, length, start + filled);
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    return bytes.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}

/** Its methods throw the errors of the file system as they are. */
export class DiskFile implements StoredFile {
  readonly path: string;
  /** The path by which the file system knows it. */
  readonly #location: string;

  constructor(location: string, path: string = location) {
    this.path = path;
    this.#location = location;
  }

  readStart(): Buffer {
    return readPart(this.#location, 0, HEADING_LENGTH);
  }

  read(limit: number): Buffer {
    const { size } = statSync(this.#location);
    if (size > limit) throw new FormatError(tooLarge('the file', limit), { file: this.#location });
    return readPart(this.#location, 0, size);
  }

  open(): ZipSource {
    const { size } = statSync(this.#location);
    return { length: size, subarray: (start, end): Buffer => readPart(this.#location, start, Math.min(end, size)) };
  }
}

/** Whether it is an error of the file system, such as `EACCES`. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return typeof error === 'object' && error !== null && 'syscall' in error;
}
