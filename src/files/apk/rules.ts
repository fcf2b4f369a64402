import { type LevelSpan, inSpan, rulesByLevel } from '../../core/api-level.js';

/** The signature schemes that live in the APK Signing Block. v1 is the JAR signature, in META-INF. */
export type BlockScheme = 'v3.2' | 'v3.1' | 'v3' | 'v2';

export interface ApkRules {
  /** Most preferred first. */
  readonly blockSchemes: readonly BlockScheme[];
  /** From this target SDK, a v1 signature is not enough. `undefined` where it always is. */
  readonly firstTargetWithoutV1: number | undefined;
  /** Whether the names in META-INF count in any case. */
  readonly foldsJarNames: boolean;
  /** How many v1 signers fit before their table grows. Android's own Hashtable once ignored its load factor at first. */
  readonly signersBeforeRehash: number;
  /** The elements of a manifest that ask for a permission. */
  readonly permissionTags: readonly string[];
  /** Whether a permission can have a `minSdkVersion`. */
  readonly permissionsHaveMinSdk: boolean;
  /** Whether a permission's `maxSdkVersion` of 0 means that it has no maximum. */
  readonly zeroMaxSdkMeansNone: boolean;
  /** Whether `<static-library>` is known. PackageParser.parseBaseApplication */
  readonly hasStaticLibraries: boolean;
  /** Whether such a library's version has an upper half, `versionMajor`. The same method, then ParsingPackageUtils.parseStaticLibrary */
  readonly librariesHaveMajorVersion: boolean;
}

interface SchemeRow extends LevelSpan {
  readonly scheme: BlockScheme;
}

/** Most preferred first. */
const BLOCK_SCHEMES: readonly SchemeRow[] = [
  { scheme: 'v3.2', firstLevel: 37 },
  { scheme: 'v3.1', firstLevel: 33 },
  { scheme: 'v3', firstLevel: 28 },
  { scheme: 'v2', firstLevel: 24 },
];

export const apkRules: (apiLevel: number) => ApkRules = rulesByLevel((level) => ({
  blockSchemes: BLOCK_SCHEMES.filter((row) => inSpan(row, level)).map(({ scheme }) => scheme),
  firstTargetWithoutV1: level >= 30 ? 30 : undefined,
  foldsJarNames: level < 21,
  signersBeforeRehash: level >= 35 ? 3 : 5,
  permissionTags:
    level >= 23 ? ['uses-permission', 'uses-permission-sdk-23', 'uses-permission-sdk-m'] : ['uses-permission'],
  permissionsHaveMinSdk: level >= 34,
  zeroMaxSdkMeansNone: level < 34,
  hasStaticLibraries: level >= 26,
  librariesHaveMajorVersion: level >= 28,
}));
