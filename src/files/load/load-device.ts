// Loads a device from a path. This module and those in search/ are the only ones that read the file system.
import { type FileHandle, open, stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { checkString, tagOf } from '../../core/check.js';
import { MAX_ZIP_BYTES, type ZipSource, isZip } from '../formats/zip.js';
import { FormatError, inFile } from '../input/format-error.js';
import { MIB, tooLarge } from '../input/limits.js';
import { refuseOtherArchive } from '../input/other-bytes.js';
import { type LoadedDevice, buildDevice } from './assemble/device.js';
import type { Inventory } from './inventory.js';
import { type DamageOptions, type LoadOptions, checkLoadOptions } from './options.js';
import { DiskFile } from './search/disk-file.js';
import { findDevice } from './search/find-device.js';
import { FolderCollection } from './search/folder-collection.js';
import { ZipCollection } from './search/zip-collection.js';
import { HEADING_LENGTH, MAX_REPORT_BYTES, inventoryOfBugreport, startsAsBugreport } from './sources/bugreport.js';

const PIPE_CHUNK_LENGTH = 4 * MIB;

/**
 * Throws if the file is neither a zip nor a bug report, or if it is too large. Only the start of the file is needed, so
 * a large file of the wrong kind is rejected without being read.
 */
function checkKindAndSize(start: Buffer, size: number): void {
  refuseOtherArchive(start);
  if (!isZip(start) && !startsAsBugreport(start)) {
    throw new FormatError(
      'expected a pulled data/system folder, a zip of one, or a bug report. For one of the files in such a folder, pass ' +
        'the folder; for the output of a command, use deviceFromAdb',
    );
  }

  const limit = isZip(start) ? MAX_ZIP_BYTES : MAX_REPORT_BYTES;
  if (size > limit) throw new FormatError(tooLarge('the file', limit));
}

/** Reads until it has `length` bytes or the pipe ends. One read from a pipe may return fewer bytes than requested. */
async function readChunk(pipe: FileHandle, length: number): Promise<Buffer> {
  const chunk = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const { bytesRead } = await pipe.read(chunk, filled, length - filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return chunk.subarray(0, filled);
}

/**
 * Reads a whole pipe into memory, because a pipe can be read only once. A pipe has no known size, so the size limit is
 * checked after each chunk.
 */
async function readPipe(path: string): Promise<Buffer> {
  const pipe = await open(path);
  try {
    const start = await readChunk(pipe, HEADING_LENGTH);
    const chunks = [start];
    let size = start.length;
    for (;;) {
      inFile(path, () => checkKindAndSize(start, size));
      const chunk = await readChunk(pipe, PIPE_CHUNK_LENGTH);
      if (chunk.length === 0) return Buffer.concat(chunks);
      chunks.push(chunk);
      size += chunk.length;
    }
  } finally {
    await pipe.close();
  }
}

function inventoryOfFile(content: ZipSource, options: DamageOptions): Inventory {
  const start = content.subarray(0, HEADING_LENGTH);
  checkKindAndSize(start, content.length);
  if (isZip(start)) return findDevice(new ZipCollection(content), options);
  return inventoryOfBugreport(content.subarray(0, content.length));
}

async function inventoryAt(path: string, options: DamageOptions): Promise<Inventory> {
  const stats = await stat(path);
  if (stats.isDirectory()) return inFile(path, () => findDevice(new FolderCollection(path), options));

  const content = stats.isFile() ? new DiskFile(path).open() : await readPipe(path);
  return inFile(path, () => inventoryOfFile(content, options));
}

/**
 * Builds a device from system files or from a bug report. `path` may name:
 * - a pulled `data/system` folder (see `deviceFromFiles`)
 * - a bug report, as a zip or as text (see `deviceFromBugreport`)
 * - a folder that contains one of those, up to four levels down
 * - a zip of any such folder
 *
 * If there are several candidates:
 * - System files that list packages are preferred to a bug report. The exception is a zip whose report has a name such
 *   as `bugreport.txt`, or is named in `main_entry.txt`.
 * - If the system files are damaged or are from two devices, a bug report is loaded instead, with a warning.
 * - A report is looked for by file name first, and then by content. Identical copies count as one report.
 *
 * The search skips files and folders that it cannot open.
 * @param path A path or a `file:` URL. It may name a pipe, such as `/dev/stdin`.
 * @throws FormatError if a file is damaged, if no device is found, or if two devices are equally good candidates. A
 * file system error is rethrown if it concerns `path` itself, or a file in the `data/system` folder that was found.
 */
export async function loadDevice(
  path: string | { readonly href: string },
  options?: LoadOptions,
): Promise<LoadedDevice> {
  const root = tagOf(path) === 'URL' ? fileURLToPath(String(path)) : checkString(path, 'path');
  const checked = checkLoadOptions(options);
  return buildDevice(await inventoryAt(root, checked), checked);
}
