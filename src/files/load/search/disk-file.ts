// Reads a file on disk lazily: only the byte ranges that a caller asks for are read.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import type { ZipSource } from '../../formats/zip.js';
import { FormatError } from '../../input/format-error.js';
import { tooLarge } from '../../input/limits.js';
import { HEADING_LENGTH } from '../sources/bugreport.js';
import type { StoredFile } from './collection.js';

/** The most bytes to request in one `readSync` call, because Node limits the length of a single read. */
const MAX_READ_LENGTH = 2 ** 30;

/** Reads the bytes of a file from `start` up to `end`. Returns fewer bytes if the file ends before `end`. */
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

/** A file on disk. File system errors, such as `EACCES`, are thrown unchanged and not as a `FormatError`. */
export class DiskFile implements StoredFile {
  readonly path: string;
  /** The path to pass to `node:fs`. In contrast, `path` is relative to the folder that is being searched. */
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

/** Whether `error` is a file system error, such as `EACCES`. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return typeof error === 'object' && error !== null && 'syscall' in error;
}
