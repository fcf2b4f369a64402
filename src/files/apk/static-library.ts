// Derives the package name of a static shared library from its manifest. Models
// `ParsingPackageUtils.parseStaticLibrary` and `PackageManagerService.renameStaticSharedLibraryPackage`.
import { AndroidError } from '../../core/android-error.js';
import type { ResourceElement } from '../formats/resource-xml.js';
import { FormatError } from '../input/format-error.js';
import { MANIFEST, numberOf } from './attributes.js';
import type { ParsedApk } from './parsed-apk.js';
import { type ApkRules, apkRules } from './rules.js';

const TAG = 'static-library';

/** The depth at which `<static-library>` is recognised: inside `<application>`, which is inside `<manifest>`. */
export const LIBRARY_DEPTH = 3;

export function declaresLibrary(name: string, depth: number): boolean {
  return depth === LIBRARY_DEPTH && name === TAG;
}

/** Returns the library's 64-bit version: `versionMajor` is the upper 32 bits, and `version` is the lower 32. */
function versionOf(declaration: ResourceElement, rules: ApkRules): bigint {
  const version = numberOf(declaration, 'version');
  if (version === undefined || version < 0) {
    throw new FormatError(`${MANIFEST} is damaged: its <${TAG}> has no android:version of 0 or more`);
  }
  const major = rules.librariesHaveMajorVersion ? numberOf(declaration, 'versionMajor') : undefined;
  return (BigInt(major ?? 0) << 32n) + BigInt(version);
}

/**
 * Returns the name under which Android installs a package: `<packageName>_<version>` for a static library, and the
 * manifest's package name for anything else.
 */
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
