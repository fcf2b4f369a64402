import { rulesByLevel } from '../../core/api-level.js';

/** The signature schemes that live in the APK Signing Block. v1 is the JAR signature, in META-INF. */
export type BlockScheme = 'v3.2' | 'v3.1' | 'v3' | 'v2';

export interface ApkRules {
  /** Most preferred first. */
  readonly blockSchemes: readonly BlockScheme[];
  /** From this target SDK, a v1 signature is not enough. */
  readonly firstTargetWithoutV1: number;
  /** Whether the names in META-INF count in any case. */
  readonly foldsJarNames: boolean;
  /** How many v1 signers fit before their table grows. Android's own Hashtable once ignored its load factor at first. */
  readonly signersBeforeRehash: number;
  readonly permissionTags: readonly string[];
  /** Whether a permission can have a `minSdkVersion`, and a `maxSdkVersion` of 0 stops meaning none. */
  readonly permissionsHaveSdkRange: boolean;
}

const FIRST_LEVELS: readonly (readonly [BlockScheme, number])[] = [
  ['v3.2', 37],
  ['v3.1', 33],
  ['v3', 28],
  ['v2', 24],
];

export const apkRules: (apiLevel: number) => ApkRules = rulesByLevel((level) => ({
  blockSchemes: FIRST_LEVELS.filter(([, first]) => level >= first).map(([scheme]) => scheme),
  firstTargetWithoutV1: level >= 30 ? 30 : Infinity,
  foldsJarNames: level < 21,
  signersBeforeRehash: level >= 35 ? 3 : 5,
  permissionTags: ['uses-permission', ...(level >= 23 ? ['uses-permission-sdk-23', 'uses-permission-sdk-m'] : [])],
  permissionsHaveSdkRange: level >= 34,
}));
