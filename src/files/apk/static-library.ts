// Models ParsingPackageUtils.parseStaticLibrary and PackageManagerService.renameStaticSharedLibraryPackage.
import { AndroidError } from '../../core/android-error.js';
import { type ResourceElement, resourceElements } from '../formats/resource-xml.js';
import { FormatError } from '../input/format-error.js';
import { MANIFEST, numberOf } from './attributes.js';
import type { ParsedApk } from './parsed-apk.js';
import { type ApkRules, apkRules } from './rules.js';

const TAG = 'static-library';
/** As the manifest's strings have it, which are all in one of these two encodings. */
const ENCODED_TAGS = [Buffer.from(TAG, 'utf8'), Buffer.from(TAG, 'utf16le')];

/** The element counts within `<application>`, and not beside it. The root's depth is 1. */
const DEPTH = 3;

function declarationsDownTo(depth: number, manifest: Buffer): ResourceElement[] {
  const declarations: ResourceElement[] = [];
  for (const element of resourceElements(manifest, MANIFEST, depth)) {
    if (element.name === TAG) declarations.push(element);
  }
  return declarations;
}

function findDeclaration(manifest: Buffer): ResourceElement | undefined {
  // Hardly any APK is a library, and the others are spared a second reading.
  if (!ENCODED_TAGS.some((tag) => manifest.includes(tag))) return undefined;

  const all = declarationsDownTo(DEPTH, manifest);
  const misplaced = declarationsDownTo(DEPTH - 1, manifest);
  if (all.length === misplaced.length) return undefined;
  if (all.length > 1) throw new FormatError(`${MANIFEST} is damaged: it has more than one <${TAG}>`);
  return all[0];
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
  manifest: Buffer,
  apiLevel: number,
): string {
  const rules = apkRules(apiLevel);
  const declaration = rules.hasStaticLibraries ? findDeclaration(manifest) : undefined;
  if (declaration === undefined) return packageName;

  const version = versionOf(declaration, rules);
  if (sharedUserId !== undefined) {
    throw new AndroidError('INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID', 'a static library cannot be in a shared user');
  }
  return `${packageName}_${version}`;
}
