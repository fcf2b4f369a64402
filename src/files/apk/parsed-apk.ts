import type { Signing } from '../../packages/signing.js';

/** An APK's manifest and signers, as one release reads them. Pass it to `device.install` or `computeSsaid`. */
export interface ParsedApk extends Signing {
  /**
   * The name under which the package is installed. From API 26, Android appends `_<version>` to the name of a static
   * library, so that each version is a separate package.
   */
  readonly packageName: string;
  /** The permissions that the manifest requests on this release, whether or not Android would grant them. */
  readonly permissions: readonly string[];
  /**
   * The manifest's `targetSdkVersion`. The special cases are:
   * - If it is not set, the value is `minSdkVersion`, or 1 if that is not set either.
   * - If it is the code name of a preview release, the value is 10000.
   * - If the manifest has no `<uses-sdk>` element at all, the value is 0.
   */
  readonly targetSdk: number;
  readonly sharedUserId?: string;
  readonly sharedUserMaxSdkVersion?: number;
  readonly coreApp?: boolean;
  /** Present if `<application>` sets this attribute to true. `install` applies it only to a system app. */
  readonly defaultToDeviceProtectedStorage?: boolean;
}
