// What the names of files say about which of them is a bug report.
import type { StoredFile } from './collection.js';

const REPORT_NAMES: readonly RegExp[] = [
  // `bugreport-husky-2024-05-01.txt`.
  /^bugreport.*\.\w+$/is,
  // `dumpstate.txt` or `dumpstate-2024-05-01.txt`.
  /^dumpstate(?:-.*)?\.\w+$/is,
  // Samsung's `dumpState_MODEL.log`. dumpstate also writes `dumpstate_board.txt` and the like, which are no reports.
  /^dumpstate_(?!board|log|debug).*\.(?:log|zip)$/is,
];
const TEXT_NAME = /\.(?:txt|log)$/i;
/** A path that ends as a text or a zip does, or whose last part mentions a report, as `old-bugreport.bin` does. */
const LIKELY_NAME = /\.(?:txt|log|zip)$|(?:bugreport|dumpstate)[^/]{0,200}$/i;

/** Leaves out the metadata that macOS adds to a zip under the names of the real files. */
function filesEndingIn(files: readonly StoredFile[], extension: string): StoredFile[] {
  return files.filter(({ path }) => path.endsWith(extension) && !path.startsWith('__MACOSX/'));
}

/** The files with that extension whose names are those that Android gives a report. */
export function namedAsReport(files: readonly StoredFile[], extension: string): StoredFile[] {
  return filesEndingIn(files, extension).filter(({ path }) => {
    const name = path.slice(path.lastIndexOf('/') + 1);
    return REPORT_NAMES.some((pattern) => pattern.test(name));
  });
}

/** The file with that extension, if there is exactly one. Otherwise the list is empty. */
export function onlyFileEndingIn(files: readonly StoredFile[], extension: string): StoredFile[] {
  const withExtension = filesEndingIn(files, extension);
  return withExtension.length === 1 ? withExtension : [];
}

export function isTextName({ path }: StoredFile): boolean {
  return TEXT_NAME.test(path);
}

/** All the files, with those first whose names suggest a report. */
export function likeliestFiles(files: readonly StoredFile[]): StoredFile[] {
  const likely = files.filter(({ path }) => LIKELY_NAME.test(path));
  const others = files.filter(({ path }) => !LIKELY_NAME.test(path));
  return [...likely, ...others];
}
