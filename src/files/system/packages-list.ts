import type { Writable } from '../../core/shape.js';
import { INVALID_UID } from '../../uid/ranges.js';
import type { Input } from '../input/input.js';
import { NO_LIMIT, checkCount } from '../input/limits.js';
import { type Line, contentLines, isVersionCode, refuseEmpty } from '../input/lines.js';
import { PACKAGES_LIST_COLUMNS } from '../rules.js';

/** A line of `packages.list`. A field is absent where the release does not write its column. */
export interface PackagesListRow {
  readonly packageName: string;
  /** The app id. It is -1 for an SDK library, which has no app id. */
  readonly appId: number;
  readonly debuggable: boolean;
  /** The app's data folder in user 0. From API 35 it is the text `null` if user 0 has no data for the app. */
  readonly dataDir: string;
  readonly seinfo?: string;
  /**
   * The gids that the app's permissions grant in any user. From API 31 Android repeats them for each user, so a device
   * with two users has `[3003, 3003]`.
   */
  readonly gids: readonly number[];
  readonly profileableByShell?: boolean;
  /** The version code in decimal. It is a string because it has 64 bits, which a JavaScript number would round. */
  readonly versionCode?: string;
  readonly profileable?: boolean;
  /** The installer's package name, or `@system` or `@product`. Absent if the column is `@null`. */
  readonly installer?: string;
  /** Further columns, from a vendor or a later release, as written. */
  readonly extra?: readonly string[];
}

type Draft = Writable<PackagesListRow>;

/** The text that packages.list and `dumpsys package` show as the data folder of a package that has none. */
export const NO_DATA_DIR = 'null';

const KNOWN_COLUMNS = PACKAGES_LIST_COLUMNS.upToInstaller;

/** White space, a control character, or half of a surrogate pair on its own. */
const BREAKS_A_COLUMN = /[\s\p{Cc}\p{Cs}]/u;

/** Matches the start of a row: the package name, app id, debuggable flag, and the beginning of the data folder. */
const START_OF_ROW = /^\w\S*\s+-?\d+\s+[01]\s+(?:\/|null)/;
/**
 * Matches a seinfo that was not cut off, such as `default` or `default:targetSdkVersion=34`. It either has no colon, or
 * ends in `privapp`, a target SDK or a partition. This detects a truncated file, so it is tested only if the row ends
 * at the seinfo.
 */
const WHOLE_SEINFO = /^[^:]+$|:(?:privapp|targetSdkVersion=\d{2,}|partition=\w+)$/;

export function fitsOneColumn(text: string): boolean {
  return text !== '' && !BREAKS_A_COLUMN.test(text);
}

function isListRow(text: string): boolean {
  return START_OF_ROW.test(text);
}

function isFlag(field: string | undefined): boolean {
  return field === '0' || field === '1';
}

function isDataDir(field: string): boolean {
  return field.startsWith('/') || field === NO_DATA_DIR;
}

/**
 * Splits a row into its columns.
 * The total number of list items in a file is limited. The columns of an overlong row count toward that limit, which
 * `line.words` enforces. The columns of an ordinary row do not count, or a long but valid file would be refused.
 */
function splitColumns(line: Line): string[] {
  const fields = line.text.split(/\s+/, KNOWN_COLUMNS + 1);
  return fields.length <= KNOWN_COLUMNS ? fields : [...line.words(line.text)];
}

/**
 * Parses the columns after the gids into `row`. Android added them in two pairs: `profileableByShell` with
 * `versionCode`, and then `profileable` with `installer`. Columns that do not match a pair are assumed to be a
 * vendor's, and are stored unparsed in `extra`.
 */
function addLaterColumns(row: Draft, fields: readonly string[]): void {
  const [byShell, versionCode = '', profileable, installer] = fields;
  const hasFirstPair = isFlag(byShell) && isVersionCode(versionCode);
  const hasSecondPair = hasFirstPair && isFlag(profileable) && installer !== undefined;

  let columnsRead = 0;
  if (hasFirstPair) {
    row.profileableByShell = byShell === '1';
    row.versionCode = versionCode;
    columnsRead += 2;
  }
  if (hasSecondPair) {
    row.profileable = profileable === '1';
    if (installer !== '@null') row.installer = installer;
    columnsRead += 2;
  }
  if (fields.length > columnsRead) row.extra = fields.slice(columnsRead);
}

/** Reads a row such as `org.demo 10211 0 /data/user/0/org.demo default:targetSdkVersion=34 3003 0 1 1 @null`. */
function readRow(line: Line): PackagesListRow {
  const fields = splitColumns(line);
  const [packageName = '', appId, debuggable, dataDir = '', seinfo, gids = 'none'] = fields;
  if (!fitsOneColumn(packageName) || !isFlag(debuggable) || !isDataDir(dataDir)) {
    line.failExpecting('a row of packages.list: a name, an app id, 0 or 1, and a data directory');
  }

  const row: Draft = {
    packageName,
    appId: appId === '-1' ? INVALID_UID : line.integer(appId, 'the app id'),
    debuggable: debuggable === '1',
    dataDir,
    gids: gids === 'none' ? [] : line.list(gids, (gid) => line.integer(gid, 'each gid')),
  };
  if (seinfo !== undefined) {
    const isLastColumn = fields.length < PACKAGES_LIST_COLUMNS.upToGids;
    if (isLastColumn && !WHOLE_SEINFO.test(seinfo)) line.failTruncated('a whole seinfo, and gids after it');
    row.seinfo = seinfo;
  }
  addLaterColumns(row, fields.slice(PACKAGES_LIST_COLUMNS.upToGids));
  return row;
}

export function readPackagesList(input: Input, maxRows: number): readonly PackagesListRow[] {
  const rows: PackagesListRow[] = [];
  for (const line of contentLines(input, isListRow)) {
    rows.push(readRow(line));
    checkCount(rows.length, 'packages', maxRows);
  }
  if (rows.length === 0) refuseEmpty('the rows of packages.list');
  return rows;
}

/**
 * Parses `/data/system/packages.list`. A row has four or more columns, and unknown columns are returned in `extra`. The
 * result includes rows with the app id -1, which belong to SDK libraries. Loaders such as `loadDevice` skip those rows.
 */
export function parsePackagesList(input: Input): readonly PackagesListRow[] {
  return readPackagesList(input, NO_LIMIT);
}
