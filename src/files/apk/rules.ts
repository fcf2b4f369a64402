import { type ApiLevelRange, isInApiRange, rulesByApiLevel } from '../../core/api-level.js';

/** The signature schemes that live in the APK Signing Block. v1 is the JAR signature, in META-INF. */
export type BlockScheme = 'v3.2' | 'v3.1' | 'v3' | 'v2';

export interface ApkRules {
  /** The signature schemes in the APK Signing Block that this release supports, most preferred first. */
  readonly blockSchemes: readonly BlockScheme[];
  /**
   * The lowest target SDK for which a v1 signature is not enough, so that the APK needs v2 or later. `undefined` if the
   * release accepts a v1 signature for every target SDK.
   */
  readonly firstTargetWithoutV1: number | undefined;
  /** Whether file names in META-INF are matched case-insensitively. */
  readonly ignoresJarNameCase: boolean;
  /**
   * How many v1 signers fit in Android's Hashtable before it first grows. This matters because growing reorders the
   * signers. It is 3 from API 35. Before that it is 5, because a new table ignores its load factor and fills up
   * completely.
   */
  readonly signersBeforeRehash: number;
  /** The names of the manifest elements that request a permission. */
  readonly permissionTags: readonly string[];
  /** Whether `<uses-permission>` supports the attribute `minSdkVersion`. */
  readonly permissionsHaveMinSdk: boolean;
  /** Whether a permission's `maxSdkVersion` of 0 means that it has no maximum. */
  readonly zeroMaxSdkMeansNone: boolean;
  /** Whether the release supports `<static-library>`. See `PackageParser.parseBaseApplication`. */
  readonly hasStaticLibraries: boolean;
  /**
   * Whether `<static-library>` supports `versionMajor`, the upper 32 bits of the library's version. See
   * `PackageParser.parseBaseApplication`, or in later releases `ParsingPackageUtils.parseStaticLibrary`.
   */
  readonly librariesHaveMajorVersion: boolean;
}

interface SchemeRow extends ApiLevelRange {
  readonly scheme: BlockScheme;
}

/** The first API level that supports each signature scheme. The most preferred scheme comes first. */
const BLOCK_SCHEMES: readonly SchemeRow[] = [
  { scheme: 'v3.2', firstApiLevel: 37 },
  { scheme: 'v3.1', firstApiLevel: 33 },
  { scheme: 'v3', firstApiLevel: 28 },
  { scheme: 'v2', firstApiLevel: 24 },
];

export const apkRules: (apiLevel: number) => ApkRules = rulesByApiLevel((apiLevel) => ({
  blockSchemes: BLOCK_SCHEMES.filter((row) => isInApiRange(row, apiLevel)).map(({ scheme }) => scheme),
  firstTargetWithoutV1: apiLevel >= 30 ? 30 : undefined,
  ignoresJarNameCase: apiLevel < 21,
  signersBeforeRehash: apiLevel >= 35 ? 3 : 5,
  permissionTags:
    apiLevel >= 23 ? ['uses-permission', 'uses-permission-sdk-23', 'uses-permission-sdk-m'] : ['uses-permission'],
  permissionsHaveMinSdk: apiLevel >= 34,
  zeroMaxSdkMeansNone: apiLevel < 34,
  hasStaticLibraries: apiLevel >= 26,
  librariesHaveMajorVersion: apiLevel >= 28,
}));
