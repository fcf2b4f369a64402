// Finds what there is to load in a zip: the text of a bug report, or a pulled /data/system.
import { show } from '../../../core/check.js';
import { MANIFEST } from '../../apk/manifest.js';
import type { Zip, ZipEntry } from '../../formats/zip.js';
import { FormatError } from '../../input/format-error.js';
import { MAX_INPUT_BYTES } from '../../input/limits.js';
import { MAX_REPORT_BYTES } from './bugreport.js';
import type { Openers } from './file-set.js';
import { isKnownPath } from './paths.js';

/** dumpstate also writes dumpstate_board.txt and dumpstate_log.txt, which are no reports. */
const REPORT_NAME = /(?:^|\/)(?:bugreport[^/]*|dumpstate(?:-[^/]*)?)\.txt$/i;

function reportEntry(zip: Zip): ZipEntry | undefined {
  const pointer = zip.find('main_entry.txt');
  const named = pointer && zip.find(zip.read(pointer, MAX_INPUT_BYTES).toString('utf8', 0, 1024).trim());
  if (named !== undefined) return named;
  const texts = zip.entries.filter(({ name }) => name.endsWith('.txt') && !name.startsWith('__MACOSX/'));
  const [report, other] = texts.filter(({ name }) => REPORT_NAME.test(name));
  if (report === undefined || other === undefined) return report;
  throw new FormatError(
    `expected one bug report in the zip, and found both ${show(report.name)} and ${show(other.name)}`,
  );
}

/** A lone text file counts whatever its name, unless there is a pulled folder beside it. */
export function reportIn(zip: Zip): Buffer | undefined {
  const [only, second] = zip.entries.filter(({ name }) => name.endsWith('.txt'));
  const entry = reportEntry(zip) ?? (second === undefined && pulledFilesIn(zip) === undefined ? only : undefined);
  return entry && zip.read(entry, MAX_REPORT_BYTES);
}

/** The known files of the folder that is nearest to the top. */
export function pulledFilesIn(zip: Zip): Openers | undefined {
  const found = zip.entries.flatMap((entry) => {
    const name = entry.name.replaceAll('\\', '/');
    const path = /(?<=^|\/)(?:users\/(?:\d{1,9}\/)?)?[\w.-]{1,60}$/.exec(name.slice(-100))?.[0] ?? '';
    return isKnownPath(path) ? [{ entry, path, folder: name.slice(0, -path.length) }] : [];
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
  const inner = entries.find(({ name }) => name.endsWith('.zip'));
  const isApk = entries.some(({ name }) => name === MANIFEST);
  const advice = isApk
    ? '; this is an APK, for parseApk'
    : inner === undefined
      ? ''
      : `; unpack it and pass ${show(inner.name)}`;
  throw new FormatError(`expected ${wanted} in the zip, and found none${advice}`);
}
