import type { Input } from '../input/input.js';
import { checkCount } from '../input/limits.js';
import { type Line, contentLines, isVersionCode, refuseEmpty } from '../input/lines.js';

/** A line of `packages.list`. A field is absent where the release does not write its column. */
export interface PackagesListRow {
  readonly packageName: string;
  /** -1 for an SDK library, which has none. */
  readonly appId: number;
  readonly debuggable: boolean;
  /** User 0's. */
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

type Draft = { -readonly [Key in keyof PackagesListRow]: PackagesListRow[Key] };

const KNOWN_COLUMNS = 10;

export function fitsOneColumn(text: string): boolean {
  return text !== '' && !/[\s\p{Cc}\p{Cs}]/u.test(text);
}

function isFlag(field: string | undefined): boolean {
  return field === '0' || field === '1';
}

/** Android added these columns in pairs. What does not fit a pair is a vendor's, and is not guessed at. */
function addLaterColumns(row: Draft, fields: readonly string[]): void {
  const [byShell, versionCode = '', profileable, installer] = fields;
  let known = 0;
  if (isFlag(byShell) && isVersionCode(versionCode)) {
    row.profileableByShell = byShell === '1';
    row.versionCode = versionCode;
    known = 2;
  }
  if (known > 0 && isFlag(profileable) && installer !== undefined) {
    row.profileable = profileable === '1';
    if (installer !== '@null') row.installer = installer;
    known = 4;
  }
  if (fields.length > known) row.extra = fields.slice(known);
}

function readRow(line: Line): PackagesListRow {
  const known = line.text.split(/\s+/, KNOWN_COLUMNS + 1);
  const fields = known.length > KNOWN_COLUMNS ? line.words(line.text) : known;
  const [packageName = '', appId, debuggable, dataDir = '', seinfo, gids = 'none'] = fields;
  // The package "android" can have no data directory, which Android prints as null.
  if (!fitsOneColumn(packageName) || !isFlag(debuggable) || !(dataDir.startsWith('/') || dataDir === 'null')) {
    line.fail('a row of packages.list: a name, an app id, 0 or 1, and a data directory');
  }
  const row: Draft = {
    packageName,
    appId: appId === '-1' ? -1 : line.integer(appId, 'the app id'),
    debuggable: debuggable === '1',
    dataDir,
    gids: gids === 'none' ? [] : line.list(gids, (gid) => line.integer(gid, 'each gid')),
  };
  if (seinfo !== undefined) row.seinfo = seinfo;
  addLaterColumns(row, fields.slice(6));
  return row;
}

export function readPackagesList(input: Input, maxRows: number): readonly PackagesListRow[] {
  const rows: PackagesListRow[] = [];
  for (const line of contentLines(input)) checkCount(rows.push(readRow(line)), 'packages', maxRows);
  return rows.length > 0 ? rows : refuseEmpty('the rows of packages.list');
}

/**
 * Reads `/data/system/packages.list`, with four or more columns.
 * @example parsePackagesList('org.demo 10211 0 /data/user/0/org.demo default 3003')[0].appId // 10211
 * @throws FormatError
 */
export function parsePackagesList(input: Input): readonly PackagesListRow[] {
  return readPackagesList(input, Infinity);
}
