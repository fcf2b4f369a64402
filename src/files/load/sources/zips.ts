// Finds what there is to load in a zip: the text of a bug report, or a pulled /data/system.
import { show } from '../../../core/check.js';
import { MANIFEST } from '../../apk/manifest.js';
import { Zip, type ZipEntry, isZip } from '../../formats/zip.js';
import { FormatError, inFile } from '../../input/format-error.js';
import { MAX_INPUT_BYTES } from '../../input/limits.js';
import { MAX_REPORT_BYTES, startsAsBugreport } from './bugreport.js';
import type { Openers } from './file-set.js';
import { isKnownPath } from './paths.js';

/** dumpstate also writes dumpstate_board.txt and the like, which are no reports. Samsung's report is dumpState_MODEL.log. */
const REPORT_NAME = /(?:^|\/)(?:bugreport[^/]*|dumpstate(?:-[^/]*|_(?!board|log|debug)[^/]*(?=\.log|\.zip))?)\.\w+$/i;

/** The entry of a kind that is named as a report or, if that `mayBeLone`, is the only one. */
function candidate(zip: Zip, kind: RegExp, mayBeLone: boolean): ZipEntry | undefined {
  const entries = zip.entries.filter(({ name }) => kind.test(name) && !name.startsWith('__MACOSX/'));
  const [named, other] = entries.filter(({ name }) => REPORT_NAME.test(name));
  if (named === undefined || other === undefined)
    return named ?? (mayBeLone && entries.length === 1 ? entries[0] : undefined);
  throw new FormatError(
    `expected one bug report in the zip, and found both ${show(named.name)} and ${show(other.name)}`,
  );
}

/** Phone makers wrap a report's zip in their own, beside other logs. That is opened, one level deep, if no text is a report. */
export function reportIn(zip: Zip, isInner: boolean = false): Buffer | undefined {
  const pointer = zip.find('main_entry.txt');
  const main = pointer && zip.find(zip.read(pointer, MAX_INPUT_BYTES).toString('utf8', 0, 1024).trim());
  if (main !== undefined) return zip.read(main, MAX_REPORT_BYTES);
  // Beside a pulled folder, only a text that is named as a report counts.
  const hasFolder = zip.entries.some(({ name }) => isKnownPath(pathIn(name)));
  const text =
    candidate(zip, /\.txt$/, false) ?? candidate(zip, /\.log$/, false) ?? candidate(zip, /\.txt$/, !hasFolder);
  const report = text && zip.read(text, MAX_REPORT_BYTES);
  if (isInner || hasFolder || (report !== undefined && startsAsBugreport(report))) return report;
  const inner = candidate(zip, /\.zip$/, true);
  const bytes = inner && zip.read(inner, MAX_REPORT_BYTES);
  return (bytes && isZip(bytes) ? inFile(inner.name, () => reportIn(new Zip(bytes), true)) : undefined) ?? report;
}

/** The end of a name that may be a path in /data/system. */
function pathIn(name: string): string {
  return /(?<=^|\/)(?:users\/(?:\d{1,9}\/)?)?[\w.-]{1,60}$/.exec(name.slice(-100).replaceAll('\\', '/'))?.[0] ?? '';
}

/** The known files of the folder that is nearest to the top. */
export function pulledFilesIn(zip: Zip): Openers | undefined {
  const found = zip.entries.flatMap((entry) => {
    const path = pathIn(entry.name);
    return isKnownPath(path) ? [{ entry, path, folder: entry.name.slice(0, -path.length).replaceAll('\\', '/') }] : [];
  });
  const depthOf = (folder: string): number => folder.split('/').length;
  const [folder, other] = [...new Set(found.map((file) => file.folder))].sort((a, b) => depthOf(a) - depthOf(b));
  if (folder === undefined) return undefined;
  if (other !== undefined && depthOf(other) === depthOf(folder)) {
    throw new FormatError(`expected one device in the zip, and found both ${show(folder)} and ${show(other)}`);
  }
  const openers = new Map<string, () => Buffer>();
  for (const { entry, path } of found.filter((file) => file.folder === folder)) {
    if (openers.has(path)) throw new FormatError(`the zip has ${show(entry.name)} twice`);
    openers.set(path, () => zip.read(entry, MAX_INPUT_BYTES));
  }
  return openers;
}

export function refuseZip({ entries }: Zip, wanted: string): never {
  const has = (ending: string): boolean => entries.some(({ name }) => name.endsWith(ending));
  const advice = has(MANIFEST) ? '; this is an APK, for parseApk' : has('.zip') && '; unpack it and pass the report';
  throw new FormatError(`expected ${wanted} in the zip, and found none${advice || ''}`);
}
