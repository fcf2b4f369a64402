import type { Signing } from '../../packages/signing.js';

/** An APK as one release sees it. It is ready for `device.install` and `computeSsaid`. */
export interface ParsedApk extends Signing {
  /** From API 26 a static library has `_<version>` after its name, as on a phone, so each version is a package of its own. */
  readonly packageName: string;
  /** Those that it asks for on the release, whether or not Android would grant them. */
  readonly permissions: readonly string[];
  /** Without one in the manifest, its `minSdkVersion`; with no `<uses-sdk>` at all, 0. A preview's code name is 10000. */
  readonly targetSdk: number;
  readonly sharedUserId?: string;
  readonly sharedUserMaxSdkVersion?: number;
  readonly coreApp?: boolean;
  /** Present if its `<application>` asks for that. `install` heeds it only for a system app. */
  readonly defaultToDeviceProtectedStorage?: boolean;
}
