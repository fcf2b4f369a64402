import type { Input } from '../input/input.js';
import { type Line, contentLines, isVersionCode } from '../input/lines.js';

/** A line of `pm list packages`. */
export interface PmPackage {
  readonly packageName: string;
  /** The package's uid in each listed user, as printed with `-U`. Empty without that option. */
  readonly uids: readonly number[];
  /**
   * The path of the APK, as printed with `-f`. Absent for an app that was uninstalled with its data kept (`pm` lists
   * such apps with `-u`).
   */
  readonly path?: string;
  /** The package name of the installer, as printed with `-i`. Absent if `pm` printed `null`. */
  readonly installer?: string;
  /**
   * The version code in decimal, as printed with `--show-versioncode`. It is a string because a JavaScript number would
   * round a 64-bit value.
   */
  readonly versionCode?: string;
}

const PREFIX = 'package:';
const MAX_OPTIONS = 40;
const FORM = 'a line of pm list packages, "package:[path=]name"';

/** A name such as `org.demo_2`. */
const PACKAGE_NAME = /^[\w.-]+$/;
/** What `-f` prints for an app with no APK: `package:=org.demo` or `package:null=org.demo`. */
const ROW_WITHOUT_APK = /^package:(?:null)?=[\w.-]+(?:$|\s)/;
/**
 * Matches the space before an optional field, such as ` uid:10211` or ` installer=null`. A key must follow the space,
 * so that a path such as `/data/My App/base.apk` is not split.
 */
const SPACE_BEFORE_OPTION = /\s(?=[A-Za-z]{2,40}[:=])/;
/** The key and the value in `uid:10211` or `installer=null`. */
const OPTION = /^(\w+)[:=](\S+)\s*$/;

export function isPmRow(text: string): boolean {
  return text.startsWith(PREFIX);
}

export function fitsPmRow(packageName: string): boolean {
  return PACKAGE_NAME.test(packageName);
}

export function isRowWithoutApk({ text }: Line): boolean {
  return ROW_WITHOUT_APK.test(text);
}

/** Parses the fields that follow the package name, such as `uid:10211`, and returns their values by key. */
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

/** Parses the value of `uid:`. An APEX (a system module) has no uid, so `pm` prints -1 for it or omits the field. */
function readUids(line: Line, field: string | undefined): number[] {
  if (field === undefined) return [];
  return line.list(field, (uid) => (uid === '-1' ? undefined : line.integer(uid, 'each uid')));
}

/** Reads a line such as `package:/data/app/~~Ab==/base.apk=org.demo versionCode:7  installer=null uid:10211`. */
export function readPmPackage(line: Line): PmPackage {
  if (!isPmRow(line.text)) line.failExpecting(FORM);

  // Stop splitting at `MAX_OPTIONS + 2` pieces. The first piece is the path and name. That leaves room for one option
  // more than the limit, so `readOptions` can detect a line that has too many.
  const [pathAndName = '', ...options] = line.text.slice(PREFIX.length).split(SPACE_BEFORE_OPTION, MAX_OPTIONS + 2);
  const fields = readOptions(line, options);

  // Split `path=name` at the last "=", because a path can contain "=" and a package name cannot.
  const separator = pathAndName.lastIndexOf('=');
  const hasSeparator = separator >= 0;
  const nameStart = hasSeparator ? separator + 1 : 0;
  const packageName = pathAndName.slice(nameStart).trimEnd();
  if (!fitsPmRow(packageName)) line.failExpecting(FORM);

  const path = hasSeparator && !isRowWithoutApk(line) ? pathAndName.slice(0, separator) : undefined;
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

/**
 * Parses the output of `pm list packages`, with any of `-f`, `-i`, `-U` and `--show-versioncode`. Empty input returns
 * an empty list, because `pm` prints nothing when a filter has no match. APEXes (system modules) and SDK libraries have
 * no uid. This function returns their rows, but loaders such as `deviceFromAdb` skip them.
 * @example parsePmListPackages('package:org.demo uid:10211,1010211') // [{ packageName: 'org.demo', uids: [10211, 1010211] }]
 * @throws FormatError
 */
export function parsePmListPackages(input: Input): readonly PmPackage[] {
  return Array.from(contentLines(input, isPmRow), readPmPackage);
}
