// Validates the `PackageSpec` that a caller passes to `install`. This takes the place of Android's parsing of an APK.
import {
  type Certificate,
  certificateHex,
  checkSigners,
  isPlaceholder,
  placeholderCertificate,
} from '../certificates/certificate.js';
import {
  type Fields,
  checkArray,
  checkBoolean,
  checkId,
  checkObject,
  checkString,
  isBytes,
  optional,
} from '../core/check.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { checkNames } from './names.js';
import type { PackageStore } from './package-store.js';
import { isPrivileged } from './privilege.js';
import { type Apk, type PackageRecord, declaredLimit, withSignersAsRead } from './records.js';
import type { PackageRules } from './rules.js';
import { DEFAULT_CAPABILITIES, type PastCertificate, reportedSignatures } from './signing.js';

/**
 * An app to install. You can also pass a package from `device.packages` or from a parsed `packages.xml`. In that case:
 * - Its `appId` is ignored. To choose an id, use the `appId` option of `install`.
 * - If it was loaded without certificates, it gets a placeholder certificate.
 * - If it comes from a loaded device, its gids are not copied. Such a device knows an app's gids, but not the
 *   permissions that grant them.
 */
export interface PackageSpec {
  readonly packageName: string;
  /**
   * The certificates that the app is currently signed with. The default is a placeholder certificate derived from
   * `sharedUserId ?? packageName`.
   *
   * An app in a built-in shared user, such as `android.uid.system`, defaults to the placeholder platform key instead. A
   * device has that same key unless you create it with `platformCertificates`. To install a real app in
   * `android.uid.system`, pass that app's certificates as the device's `platformCertificates`.
   */
  readonly certificates?: readonly Certificate[] | undefined;
  /**
   * The certificates that the app was signed with before a key rotation, oldest first, without the current one.
   * `capabilities` are bits of `CertCapabilities`, by default all but `ROLLBACK`. Before API 28 Android treats the
   * oldest certificate as the signer, until the device is upgraded to API 28 or later.
   */
  readonly pastCertificates?:
    readonly { readonly certificate: Certificate; readonly capabilities?: number | undefined }[] | undefined;
  /** `android:sharedUserId`. */
  readonly sharedUserId?: string | undefined;
  /**
   * `android:sharedUserMaxSdkVersion`. From API 33, if the device's API level is higher than this value, a fresh
   * install gets its own app id and does not join the shared user.
   */
  readonly sharedUserMaxSdkVersion?: number | undefined;
  /**
   * `android:targetSdkVersion`. The default is the device's API level at the time of the install, and an upgrade of the
   * device does not change it.
   */
  readonly targetSdk?: number | undefined;
  /** The permissions that the app is granted. A name with no dot, such as `INTERNET`, is in `android.permission`. */
  readonly permissions?: readonly string[] | undefined;
  /**
   * Puts the app on the system image: every user has it, and it survives a factory reset. If the app is already a
   * system app, this replaces its factory version. To install an update that can be uninstalled again, omit `system`.
   */
  readonly system?: boolean | undefined;
  /**
   * Makes the app privileged, which affects its SELinux level. You can set it in two cases:
   * - With `system`, it puts the app in `priv-app`. A later update of the app does not undo that.
   * - Without `system`, the app must declare a shared user. That shared user then counts as privileged.
   *
   * From API 28 the members of a privileged shared user inherit its privilege.
   */
  readonly privileged?: boolean | undefined;
  /**
   * With `system`, keeps the app available in a core-only boot (see `device.reboot`). Without `system` it has no
   * effect.
   */
  readonly coreApp?: boolean | undefined;
  /**
   * `android:defaultToDeviceProtectedStorage`. From API 24 it makes `/data/user_de/N/<name>` the app's `dataDir`. As on
   * Android, it applies only to a system app or its update, and each update must set it again.
   */
  readonly defaultToDeviceProtectedStorage?: boolean | undefined;
}

export interface ParsedPackage {
  readonly packageName: string;
  readonly sharedUserId: string | undefined;
  readonly apk: Apk;
  readonly system: boolean;
  readonly privileged: boolean | undefined;
  readonly coreApp: boolean | undefined;
}

export const DEFAULT_PLATFORM_CERTIFICATE: string = placeholderCertificate(PLATFORM_PACKAGE);

const KEYS = [
  'packageName',
  'certificates',
  'pastCertificates',
  'sharedUserId',
  'sharedUserMaxSdkVersion',
  'targetSdk',
  'permissions',
  'system',
  'privileged',
  'coreApp',
  'defaultToDeviceProtectedStorage',
  'appId',
];

function checkPastCertificate(value: unknown, name: string): PastCertificate {
  const { certificate, capabilities } = checkObject(value, name, ['certificate', 'capabilities']);
  return {
    certificate: certificateHex(certificate, `${name}.certificate`),
    capabilities: optional(capabilities, `${name}.capabilities`, checkId) ?? DEFAULT_CAPABILITIES,
  };
}

function checkLineage(value: unknown, signers: readonly string[]): PastCertificate[] {
  if (value === undefined) return [];
  const past = checkArray(value, 'pastCertificates', checkPastCertificate);
  if (past.length === 0) return past;
  if (signers.length > 1) {
    throw new RangeError(`certificates: expected one signer beside pastCertificates, got ${signers.length}`);
  }

  const distinct = new Set([...signers, ...past.map(({ certificate }) => certificate)]);
  if (distinct.size < signers.length + past.length) {
    throw new RangeError('pastCertificates: expected distinct certificates without the current signer, got a repeat');
  }
  return past;
}

function isEmptyArray(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
}

/**
 * Whether `certificates` and `pastCertificates` are both `[]`. That is how `device.packages` shows a package that was
 * loaded without certificates.
 *
 * `certificates: []` alone is an error instead. It is probably a mistake, such as a search for certificate files that
 * found none.
 */
function hasUnknownSigner({ certificates, pastCertificates }: Fields): boolean {
  return isEmptyArray(certificates) && isEmptyArray(pastCertificates);
}

function checkPermission(value: unknown, name: string): string {
  const permission = checkString(value, name);
  return permission.includes('.') ? permission : `android.permission.${permission}`;
}

function checkPermissions(value: unknown, name: string): string[] {
  return checkArray(value, name, checkPermission);
}

function placeholderFor(packageName: string, sharedUserId: string | undefined, rules: PackageRules): string {
  const isBuiltIn = sharedUserId !== undefined && rules.builtInSharedUsers.has(sharedUserId);
  return isBuiltIn ? DEFAULT_PLATFORM_CERTIFICATE : placeholderCertificate(sharedUserId ?? packageName);
}

/**
 * Returns the name of the shared user that the package declares, if any.
 *
 * A caller may pass a result of `packages.get` back to `install`. If that app has left its shared user, the result has
 * a `sharedUserMaxSdkVersion` but no `sharedUserId`. The name is then taken from the installed version.
 */
function declaredSharedUser(
  value: unknown,
  maxSdkVersion: number,
  existing: PackageRecord | undefined,
): string | undefined {
  const name = optional(value, 'sharedUserId', checkString);
  // Android treats an empty name as no shared user.
  if (name !== undefined && name !== '') return name;
  if (maxSdkVersion === 0 || existing === undefined || existing.sharedUser !== null) return undefined;
  return declaredLimit(existing.apk)?.sharedUserId;
}

function limitOf(sharedUserId: string | undefined, maxSdkVersion: number): Apk['sharedUserLimit'] {
  if (sharedUserId === undefined || maxSdkVersion === 0) return 'none';
  return { sharedUserId, maxSdkVersion };
}

export function parsePackage(spec: unknown, store: PackageStore): ParsedPackage {
  if (isBytes(spec)) {
    throw new TypeError(
      'package: expected an object, got bytes. For an APK, pass `parseApk(bytes)` from android-identity/files',
    );
  }
  const { rules } = store;
  const fields = checkObject(spec, 'package', KEYS);
  const packageName = checkString(fields.packageName, 'packageName');
  const existing = store.get(packageName);

  // As on Android, a `sharedUserMaxSdkVersion` of 0 means that there is no limit.
  const maxSdkVersion = optional(fields.sharedUserMaxSdkVersion, 'sharedUserMaxSdkVersion', checkId) ?? 0;
  const sharedUserId = declaredSharedUser(fields.sharedUserId, maxSdkVersion, existing);

  const hasPlaceholderSigner = fields.certificates === undefined || hasUnknownSigner(fields);
  const certificates = hasPlaceholderSigner
    ? [placeholderFor(packageName, sharedUserId, rules)]
    : checkSigners(fields.certificates, 'certificates', certificateHex);
  const pastCertificates = checkLineage(fields.pastCertificates, certificates);

  const permissions = optional(fields.permissions, 'permissions', checkPermissions) ?? [];
  const system = optional(fields.system, 'system', checkBoolean) ?? false;
  const coreApp = optional(fields.coreApp, 'coreApp', checkBoolean);
  const targetSdk = optional(fields.targetSdk, 'targetSdk', checkId) ?? null;
  const privileged = optional(fields.privileged, 'privileged', checkBoolean);
  const asksForDeviceProtected =
    optional(fields.defaultToDeviceProtectedStorage, 'defaultToDeviceProtectedStorage', checkBoolean) ?? false;

  const isSystemAppOrUpdate = system || existing?.system === true;
  // An app that declares a shared user may be privileged. `sharedUserMaxSdkVersion` alone counts as declaring one,
  // because the caller may pass in a result of `packages.get`. For an app that has left its shared user, that result
  // has no `sharedUserId`.
  const mayNameSharedUser = sharedUserId !== undefined || maxSdkVersion > 0;
  const mayBePrivileged = system || mayNameSharedUser || (existing !== undefined && isPrivileged(existing) === true);
  if (privileged && !mayBePrivileged) {
    throw new RangeError(
      'system: expected true beside `privileged: true`, as only a system app or a member of a shared user can be privileged',
    );
  }
  checkNames(packageName, sharedUserId, rules);

  const signing = { certificates, pastCertificates };
  const apk: Apk = {
    signing,
    unreadSigning: null,
    // The caller may pass back a placeholder certificate from `packages.get`. That still counts as a placeholder.
    hasMadeUpSigner: hasPlaceholderSigner || reportedSignatures(signing).some(isPlaceholder),
    permissions,
    listedGids: [],
    targetSdk,
    assumedTargetSdk: targetSdk === null ? store.apiLevel : null,
    sharedUserLimit: limitOf(sharedUserId, maxSdkVersion),
    defaultsToDeviceProtected: asksForDeviceProtected && isSystemAppOrUpdate,
    sandboxTag: null,
  };
  return { packageName, sharedUserId, apk: withSignersAsRead(apk, rules), system, privileged, coreApp };
}
