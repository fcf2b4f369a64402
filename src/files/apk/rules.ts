import { type ApiLevelRange, isInApiRange, rulesByApiLevel } from '../../core/api-level.js';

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

interface SchemeRow extends ApiLevelRange {
  readonly scheme: BlockScheme;
}

/** Most preferred first. */
const BLOCK_SCHEMES: readonly SchemeRow[] = [
  { scheme: 'v3.2', firstApiLevel: 37 },
  { scheme: 'v3.1', firstApiLevel: 33 },
  { scheme: 'v3', firstApiLevel: 28 },
  { scheme: 'v2', firstApiLevel: 24 },
];

export const apkRules: (apiLevel: number) => ApkRules = rulesByApiLevel((apiLevel) => ({
  blockSchemes: BLOCK_SCHEMES.filter((row) => isInApiRange(row, apiLevel)).map(({ scheme }) => scheme),
  firstTargetWithoutV1: apiLevel >= 30 ? 30 : undefined,
  foldsJarNames: apiLevel < 21,
  signersBeforeRehash: apiLevel >= 35 ? 3 : 5,
  permissionTags:
    apiLevel >= 23 ? ['uses-permission', 'uses-permission-sdk-23', 'uses-permission-sdk-m'] : ['uses-permission'],
  permissionsHaveMinSdk: apiLevel >= 34,
  zeroMaxSdkMeansNone: apiLevel < 34,
  hasStaticLibraries: apiLevel >= 26,
  librariesHaveMajorVersion: apiLevel >= 28,
}));
