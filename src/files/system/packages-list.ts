import type { Writable } from '../../core/shape.js';
import { INVALID_UID } from '../../uid/ranges.js';
import type { Input } from '../input/input.js';
import { NO_LIMIT, checkCount } from '../input/limits.js';
import { type Line, contentLines, isVersionCode, refuseEmpty } from '../input/lines.js';
import { PACKAGES_LIST_COLUMNS } from '../rules.js';

/** A line of `packages.list`. A field is absent where the release does not write its column. */
export interface PackagesListRow {
  readonly packageName: string;
  /** -1 for an SDK library, which has none. */
  readonly appId: number;
  readonly debuggable: boolean;
  /** User 0's. From API 35 it is the text `null` for an app of which user 0 has no data. */
  readonly dataDir: string;
  readonly seinfo?: string;
  /** The permission gids of all users. From API 31 they repeat for each user. */
  readonly gids: readonly number[];
  readonly profileableByShell?: boolean;
  /** In decimal. It is a string because it has 64 bits, which a number would round. */
  readonly versionCode?: string;
  readonly profileable?: boolean;
  /** A package name, `@system` or `@product`. Absent for `@null`. */
  readonly installer?: string;
  /** Further columns, from a vendor or a later release, as written. */
  readonly extra?: readonly string[];
}

type Draft = Writable<PackagesListRow>;

/** What Android prints, here and in a dump, for a package that has no data directory. */
export const NO_DATA_DIR = 'null';

const KNOWN_COLUMNS = PACKAGES_LIST_COLUMNS.upToInstaller;

/** White space, a control character, or half of a surrogate pair on its own. */
const BREAKS_A_COLUMN = /[\s\p{Cc}\p{Cs}]/u;

/** The name, the app id and the flag with which a row starts, and the start of its data folder. */
const START_OF_ROW = /^\w\S*\s+-?\d+\s+[01]\s+(?:\/|null)/;
/** The end of a seinfo that is whole and has no gids after it: `default`, or `default:targetSdkVersion=34`. */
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

/** Only a row with more than the known columns counts toward the input's limit on items, so that a long list can be read. */
function splitColumns(line: Line): string[] {
  const fields = line.text.split(/\s+/, KNOWN_COLUMNS + 1);
  return fields.length <= KNOWN_COLUMNS ? fields : [...line.words(line.text)];
}

/** Android added the columns after the gids in pairs. What does not fit a pair is a vendor's, and is not guessed at. */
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
    if (isLastColumn && !WHOLE_SEINFO.test(seinfo)) line.failUnfinished('a whole seinfo, and gids after it');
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
 * Reads `/data/system/packages.list`. A row has four or more columns, and those that are not known are in `extra`. An
 * SDK library has the app id -1: its row is kept here, and the loaders pass over it.
 * @example parsePackagesList('org.demo 10211 0 /data/user/0/org.demo default 3003')[0].appId // 10211
 * @throws FormatError
 */
export function parsePackagesList(input: Input): readonly PackagesListRow[] {
  return readPackagesList(input, NO_LIMIT);
}
