import type { Input } from '../input/input.js';
import { type Line, contentLines, isVersionCode } from '../input/lines.js';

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

export function isPmRow(text: string): boolean {
  return text.startsWith(PREFIX);
}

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
export function readPmPackage(line: Line): PmPackage {
  if (!isPmRow(line.text)) line.failExpecting(FORM);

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

/**
 * Reads the output of `pm list packages`, with any of `-f`, `-i`, `-U` and `--show-versioncode`. Empty input is an empty
 * list, as that is what a filter with no match prints. An APEX, a module of the system, and an SDK library have no uid:
 * their rows are kept here, and the loaders pass over them.
 * @example parsePmListPackages('package:org.demo uid:10211,1010211') // [{ packageName: 'org.demo', uids: [10211, 1010211] }]
 * @throws FormatError
 */
export function parsePmListPackages(input: Input): readonly PmPackage[] {
  return Array.from(contentLines(input, isPmRow), readPmPackage);
}
