import { appIdOf, userIdOf } from '../../uid/arithmetic.js';
import { MIN_SECONDARY_USER_ID, SYSTEM_UID, SYSTEM_USER_ID } from '../../uid/ranges.js';
import type { Input } from '../input/input.js';
import { isCutFrom } from '../input/line-width.js';
import { type Line, contentLines, isVersionCode } from '../input/lines.js';
import { MIN_CUT_WIDTH, WidestRows } from '../input/widest-rows.js';

/** A line of `pm list packages`. */
export interface PmPackage {
  readonly packageName: string;
  /** From `-U`: one for each user listed. Otherwise empty. */
  readonly uids: readonly number[];
  /** From `-f`: the APK. Absent for an app of which only data is left, as `-u` lists them. */
  readonly path?: string;
  /** From `-i`. Absent where it is `null`. */
  readonly installer?: string;
  /** From `--show-versioncode`, in decimal. It is a string because it has 64 bits, which a number would round. */
  readonly versionCode?: string;
}

const PREFIX = 'package:';
const MAX_OPTIONS = 40;
const FORM = 'a line of pm list packages, "package:[path=]name"';

/** A name such as `org.demo_2`. */
const PACKAGE_NAME = /^[\w.-]+$/;
/** What `-f` prints for an app with no APK: `package:=org.demo` or `package:null=org.demo`. */
const ROW_WITHOUT_APK = /^package:(?:null)?=[\w.-]+(?:$|\s)/;
/** The space before an option's field, as in ` uid:10211` or ` installer=null`. A space in a path does not match. */
const SPACE_BEFORE_OPTION = /\s(?=[A-Za-z]{2,40}[:=])/;
/** The key and the value in `uid:10211` or `installer=null`. */
const OPTION = /^(\w+)[:=](\S+)\s*$/;

/** The path of an APEX: `/system/apex/com.android.art.capex`, or where it is unpacked, `/system/apex/com.android.art`. */
const APEX_PATH = /\.c?apex$|\/apex\/[^/]+$/;
/** The keys of the fields that are read, as in ` uid:10211`. */
const OPTION_KEYS = [' versionCode:', ' installer=', ' uid:'];

export function fitsPmRow(packageName: string): boolean {
  return PACKAGE_NAME.test(packageName);
}

export function hasLostApk({ text }: Line): boolean {
  return ROW_WITHOUT_APK.test(text);
}

/** The value of each field after the name, by its key. */
function readOptions(line: Line, options: readonly string[]): Map<string, string> {
  if (options.length > MAX_OPTIONS) {
    line.failExpecting(`at most ${MAX_OPTIONS} fields after the name, which is the limit`);
  }

  const fields = new Map<string, string>();
  for (const option of options) {
    const match = OPTION.exec(option);
    if (match === null) line.failExpecting(FORM);

    const key = match[1] ?? '';
    const value = match[2] ?? '';
    if (key === 'package' || fields.has(key)) line.failExpecting(`one ${key} on a line`);
    fields.set(key, value);
  }
  return fields;
}

/** An APEX has no uid, and shows -1 or no such field. */
function readUids(line: Line, field: string | undefined): number[] {
  if (field === undefined) return [];
  return line.list(field, (uid) => (uid === '-1' ? undefined : line.integer(uid, 'each uid')));
}

/** Reads a line such as `package:/data/app/~~Ab==/base.apk=org.demo versionCode:7  installer=null uid:10211`. */
function readPmPackage(line: Line): PmPackage {
  if (!line.text.startsWith(PREFIX)) line.failExpecting(FORM);

  // The split stops after the name and one option too many, which is enough to refuse the line.
  const [pathAndName = '', ...options] = line.text.slice(PREFIX.length).split(SPACE_BEFORE_OPTION, MAX_OPTIONS + 2);
  const fields = readOptions(line, options);

  // A path can have "=" in it, and a name cannot.
  const separator = pathAndName.lastIndexOf('=');
  const hasSeparator = separator >= 0;
  const nameStart = hasSeparator ? separator + 1 : 0;
  const packageName = pathAndName.slice(nameStart).trimEnd();
  if (!fitsPmRow(packageName)) line.failExpecting(FORM);

  const path = hasSeparator && !hasLostApk(line) ? pathAndName.slice(0, separator) : undefined;
  if (path !== undefined && !path.startsWith('/')) line.failExpecting(FORM);

  const installer = fields.get('installer') ?? 'null';
  if (!fitsPmRow(installer)) line.failExpecting("the installer as a package's name");
  const versionCode = fields.get('versionCode');
  if (versionCode !== undefined && !isVersionCode(versionCode)) line.failExpecting('the version code as a number');

  return {
    packageName,
    uids: readUids(line, fields.get('uid')),
    ...(path !== undefined && { path }),
    ...(installer !== 'null' && { installer }),
    ...(versionCode !== undefined && { versionCode }),
  };
}

/** A uid that has lost digits mostly leaves ids that no package or user has, or another app's than the row's first uid. */
function hasCutUid({ uids }: PmPackage): boolean {
  const [first] = uids;
  const last = uids.at(-1);
  if (first === undefined || last === undefined) return false;
  const isOfNoUser = userIdOf(last) > SYSTEM_USER_ID && userIdOf(last) < MIN_SECONDARY_USER_ID;
  return isOfNoUser || appIdOf(last) < SYSTEM_UID || appIdOf(last) !== appIdOf(first);
}

/** All rows of one output have the same fields, but for the uid that an APEX lacks. */
function lacksFieldOf(other: Line, line: Line, { path }: PmPackage): boolean {
  if (path !== undefined && APEX_PATH.test(path)) return false;
  return OPTION_KEYS.some((key) => other.text.includes(key) && !line.text.includes(key));
}

/** Whether one of the widest rows is unfinished. `narrowest` is the row that is least likely to have been cut. */
function isUnfinished(line: Line, row: PmPackage, narrowest: Line): boolean {
  if (line.raw.length < MIN_CUT_WIDTH) return false;
  const hasCutInstaller = row.installer !== undefined && isCutFrom(row.installer, ['null']);
  return hasCutUid(row) || hasCutInstaller || lacksFieldOf(narrowest, line, row);
}

/** Hands each row to `take`. Only at the end does it show whether a terminal has cut the widest, which is then refused. */
export function readPmPackages(lines: Iterable<Line>, take: (row: PmPackage, line: Line) => void): void {
  const widest = new WidestRows<PmPackage>();
  let narrowest: Line | undefined;
  for (const line of lines) {
    const row = readPmPackage(line);
    take(row, line);
    widest.add(line, row);
    if (narrowest === undefined || line.text.length < narrowest.text.length) narrowest = line;
  }

  widest.findCutName(({ packageName }) => packageName)?.failUnfinished('a whole name');
  const unfinished = widest.find((row, line) => isUnfinished(line, row, narrowest ?? line));
  unfinished?.failUnfinished('a whole row, with the fields of the others');
}

/**
 * Reads the output of `pm list packages`, with any of `-f`, `-i`, `-U` and `--show-versioncode`. Empty input is an empty
 * list, as that is what a filter with no match prints. An APEX, a module of the system, and an SDK library have no uid:
 * their rows are kept here, and the loaders pass over them.
 * @example parsePmListPackages('package:org.demo uid:10211,1010211') // [{ packageName: 'org.demo', uids: [10211, 1010211] }]
 * @throws FormatError
 */
export function parsePmListPackages(input: Input): readonly PmPackage[] {
  const rows: PmPackage[] = [];
  readPmPackages(contentLines(input), (row) => rows.push(row));
  return rows;
}
