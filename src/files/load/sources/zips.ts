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

/** The entry of that kind which is named as a report. Failing that, a lone one, unless a pulled folder lies beside it. */
function candidate(zip: Zip, ending: string): ZipEntry | undefined {
  const entries = zip.entries.filter(({ name }) => name.endsWith(ending) && !name.startsWith('__MACOSX/'));
  const [named, other] = entries.filter(({ name }) => REPORT_NAME.test(name));
  if (named === undefined) return entries.length === 1 && pulledFilesIn(zip) === undefined ? entries[0] : undefined;
  if (other === undefined) return named;
  throw new FormatError(
    `expected one bug report in the zip, and found both ${show(named.name)} and ${show(other.name)}`,
  );
}

/** Phone makers wrap a report's zip in their own, beside other logs. So a text that is no report gives way to the next kind. */
export function reportIn(zip: Zip, endings: readonly string[] = ['.txt', '.log', '.zip']): Buffer | undefined {
  const pointer = zip.find('main_entry.txt');
  const main = pointer && zip.find(zip.read(pointer, MAX_INPUT_BYTES).toString('utf8', 0, 1024).trim());
  if (main !== undefined) return zip.read(main, MAX_REPORT_BYTES);
  let headless: Buffer | undefined;
  for (const ending of endings) {
    const entry = candidate(zip, ending);
    if (entry === undefined || (ending !== '.txt' && pulledFilesIn(zip) !== undefined)) continue;
    let bytes: Buffer | undefined = zip.read(entry, MAX_REPORT_BYTES);
    if (ending === '.zip') bytes = isZip(bytes) ? innerReport(entry.name, bytes) : undefined;
    if (bytes !== undefined && startsAsBugreport(bytes)) return bytes;
    if (ending !== '.log' || REPORT_NAME.test(entry.name)) headless = bytes ?? headless;
  }
  return headless;
}

/** One level only. */
function innerReport(name: string, bytes: Buffer): Buffer | undefined {
  return inFile(name, () => reportIn(new Zip(bytes), ['.txt', '.log']));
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
  const has = (ending: string): boolean => entries.some(({ name }) => name.endsWith(ending));
  const advice = has(MANIFEST)
    ? '; this is an APK, for parseApk'
    : has('.zip')
      ? '; unpack it and pass the report'
      : '';
  throw new FormatError(`expected ${wanted} in the zip, and found none${advice}`);
}
