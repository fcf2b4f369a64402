// Finds a pulled /data/system in a zip.
import { show } from '../../../core/check.js';
import type { Zip, ZipEntry } from '../../formats/zip.js';
import { FormatError } from '../../input/format-error.js';
import { MAX_INPUT_BYTES } from '../../input/limits.js';
import type { Openers } from './file-set.js';
import { isKnownPath, withForwardSlashes } from './paths.js';

/** The end of a name that may be a path in /data/system: `packages.xml`, `users/0.xml` or `users/0/settings_ssaid.xml`. */
const PATH_AT_END = /(?<=^|\/)(?:users\/(?:\d{1,9}\/)?)?[\w.-]{1,60}$/;
/** More than that pattern can match. Only this much of a name is searched, so that a very long one costs no more time. */
const SEARCHED_LENGTH = 100;

/** An entry that is one of the known files. */
interface PulledFile {
  readonly entry: ZipEntry;
  /** Its path in /data/system. */
  readonly path: string;
  /** What stands before that path in the entry's name, such as `phone/data/system/`. */
  readonly folder: string;
}

/** The path in /data/system, if the entry is one of the known files. */
function knownPathOf(name: string): string | undefined {
  const end = withForwardSlashes(name.slice(-SEARCHED_LENGTH));
  const path = PATH_AT_END.exec(end)?.[0];
  return path !== undefined && isKnownPath(path) ? path : undefined;
}

export function hasPulledFiles(entries: readonly { readonly name: string }[]): boolean {
  return entries.some(({ name }) => knownPathOf(name) !== undefined);
}

function allPulledFiles(zip: Zip): PulledFile[] {
  const files: PulledFile[] = [];
  for (const entry of zip.entries) {
    const path = knownPathOf(entry.name);
    if (path === undefined) continue;
    const folder = withForwardSlashes(entry.name.slice(0, -path.length));
    files.push({ entry, path, folder });
  }
  return files;
}

function depthOf(folder: string): number {
  return folder.split('/').length;
}

function topmostFolder(files: readonly PulledFile[]): string | undefined {
  const folders = new Set(files.map(({ folder }) => folder));
  const [folder, other] = [...folders].sort((a, b) => depthOf(a) - depthOf(b));
  if (folder === undefined) return undefined;
  if (other !== undefined && depthOf(other) === depthOf(folder)) {
    throw new FormatError(`expected one device in the zip, and found both ${show(folder)} and ${show(other)}`);
  }
  return folder;
}

/** The known files of the folder that is nearest to the top. */
export function pulledFilesIn(zip: Zip): Openers | undefined {
  const files = allPulledFiles(zip);
  const topmost = topmostFolder(files);
  if (topmost === undefined) return undefined;

  const openers = new Map<string, () => Buffer>();
  for (const { entry, path, folder } of files) {
    if (folder !== topmost) continue;
    if (openers.has(path)) throw new FormatError(`the zip has ${show(entry.name)} twice`);
    openers.set(path, () => zip.read(entry, MAX_INPUT_BYTES));
  }
  return openers;
}
