// Models ParsingPackageUtils.parseStaticLibrary and PackageManagerService.renameStaticSharedLibraryPackage.
import { AndroidError } from '../../core/android-error.js';
import type { ResourceElement } from '../formats/resource-xml.js';
import { FormatError } from '../input/format-error.js';
import { MANIFEST, numberOf } from './attributes.js';
import type { ParsedApk } from './parsed-apk.js';
import { type ApkRules, apkRules } from './rules.js';

const TAG = 'static-library';

/** The element counts within `<application>`, and not beside it. */
export const LIBRARY_DEPTH = 3;

export function declaresLibrary(name: string, depth: number): boolean {
  return depth === LIBRARY_DEPTH && name === TAG;
}

/** A Java long, whose upper half is `versionMajor`. */
function versionOf(declaration: ResourceElement, rules: ApkRules): bigint {
  const version = numberOf(declaration, 'version');
  if (version === undefined || version < 0) {
    throw new FormatError(`${MANIFEST} is damaged: its <${TAG}> has no android:version of 0 or more`);
  }
  const major = rules.librariesHaveMajorVersion ? numberOf(declaration, 'versionMajor') : undefined;
  return (BigInt(major ?? 0) << 32n) + BigInt(version);
}

/** The name under which Android installs a package. Only a static library's is not the one in its manifest. */
export function installedName(
  { packageName, sharedUserId }: Pick<ParsedApk, 'packageName' | 'sharedUserId'>,
  declarations: readonly ResourceElement[],
  apiLevel: number,
): string {
  const rules = apkRules(apiLevel);
  const [declaration, second] = declarations;
  if (declaration === undefined || !rules.hasStaticLibraries) return packageName;
  if (second !== undefined) throw new FormatError(`${MANIFEST} is damaged: it has more than one <${TAG}>`);

  const version = versionOf(declaration, rules);
  if (sharedUserId !== undefined) {
    throw new AndroidError('INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID', 'a static library cannot be in a shared user');
  }
  return `${packageName}_${version}`;
}
