// Uses file names to pick the files that are likely to be a bug report.
import type { StoredFile } from './collection.js';

const REPORT_NAMES: readonly RegExp[] = [
  // Matches `bugreport-husky-2024-05-01.txt`.
  /^bugreport.*\.\w+$/is,
  // Matches `dumpstate.txt` or `dumpstate-2024-05-01.txt`.
  /^dumpstate(?:-.*)?\.\w+$/is,
  // Matches Samsung's `dumpState_MODEL.log`. Excludes files such as `dumpstate_board.txt`, which dumpstate also writes
  // but which are not reports.
  /^dumpstate_(?!board|log|debug).*\.(?:log|zip)$/is,
];
const TEXT_NAME = /\.(?:txt|log)$/i;
/**
 * Matches a path that ends in `.txt`, `.log` or `.zip`, or whose file name contains "bugreport" or "dumpstate", such as
 * `old-bugreport.bin`.
 */
const LIKELY_NAME = /\.(?:txt|log|zip)$|(?:bugreport|dumpstate)[^/]{0,200}$/i;

/**
 * Returns the files that end in `extension`. Skips `__MACOSX/`, where macOS adds metadata files to a zip under the
 * names of the real files.
 */
function filesEndingIn(files: readonly StoredFile[], extension: string): StoredFile[] {
  return files.filter(({ path }) => path.endsWith(extension) && !path.startsWith('__MACOSX/'));
}

/** Returns the files that end in `extension` and have one of the usual names of a bug report. */
export function namedAsReport(files: readonly StoredFile[], extension: string): StoredFile[] {
  return filesEndingIn(files, extension).filter(({ path }) => {
    const name = path.slice(path.lastIndexOf('/') + 1);
    return REPORT_NAMES.some((pattern) => pattern.test(name));
  });
}

/** Returns the files that end in `extension` if there is exactly one such file, and otherwise an empty list. */
export function onlyFileEndingIn(files: readonly StoredFile[], extension: string): StoredFile[] {
  const withExtension = filesEndingIn(files, extension);
  return withExtension.length === 1 ? withExtension : [];
}

export function isTextName({ path }: StoredFile): boolean {
  return TEXT_NAME.test(path);
}

/** Returns all the files, reordered so that the files whose names suggest a bug report come first. */
export function withLikelyReportsFirst(files: readonly StoredFile[]): StoredFile[] {
  const likely = files.filter(({ path }) => LIKELY_NAME.test(path));
  const others = files.filter(({ path }) => !LIKELY_NAME.test(path));
  return [...likely, ...others];
}
