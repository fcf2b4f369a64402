// Reads what a caller says of a package, as the package parser reads an APK.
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
 * An app to install. A package from a query or from `packages.xml` will do, but its `appId` is ignored: to choose one,
 * use the `appId` option of `install`. One from a source that has no certificates gets the placeholder. A loaded
 * device knows an app's gids and not its permissions, so those gids do not come along.
 */
export interface PackageSpec {
  readonly packageName: string;
  /**
   * The current signers. The default is a placeholder made from `sharedUserId ?? packageName`. For a built-in shared
   * user it is the certificate that a device has when it is given no `platformCertificates`. A real app in
   * `android.uid.system` needs a device whose `platformCertificates` are its own.
   */
  readonly certificates?: readonly Certificate[] | undefined;
  /**
   * The signer's earlier certificates, oldest first, without the current one. `capabilities` are bits of
   * `CertCapabilities`, by default all but `ROLLBACK`. Releases before API 28 take the oldest for the signer, until an
   * upgrade to API 28 or later reads the rotation.
   */
  readonly pastCertificates?:
    readonly { readonly certificate: Certificate; readonly capabilities?: number | undefined }[] | undefined;
  /** `android:sharedUserId`. */
  readonly sharedUserId?: string | undefined;
  /** `android:sharedUserMaxSdkVersion`. From API 33, a fresh install on a later release than this gets its own app id. */
  readonly sharedUserMaxSdkVersion?: number | undefined;
  /** `android:targetSdkVersion`. Without it, the app targets the release on which it is installed, also after an upgrade. */
  readonly targetSdk?: number | undefined;
  /** The permissions that the app is granted. A name with no dot, such as `INTERNET`, is in `android.permission`. */
  readonly permissions?: readonly string[] | undefined;
  /**
   * Puts the app on the system image: every user has it, and it survives a factory reset. For an app that is there
   * already, this replaces the image's version. To install an update that can be removed again, leave it out.
   */
  readonly system?: boolean | undefined;
  /**
   * With `system`, puts the app in `priv-app`, which bears on its SELinux level. An update does not change it. From API 28
   * an app also gets it from a privileged shared user, so one that names a shared user may have it without `system`.
   * Its shared user then counts as privileged.
   */
  readonly privileged?: boolean | undefined;
  /** With `system`, keeps the app available in a core-only boot. Without `system` it has no effect. */
  readonly coreApp?: boolean | undefined;
  /**
   * `android:defaultToDeviceProtectedStorage`. From API 24 it makes `/data/user_de/N/<name>` the app's `dataDir`. As on
   * Android, it counts only for a system app or its update, and an update must ask for it again.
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
 * A query gives both lists empty where the device's source has no certificates. An empty `certificates` on its own is a
 * caller's mistake, such as a search that found no file, and stays an error.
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
 * The shared user that the package names. For an app that has left its shared user, a query gives the limit but not the
 * name. So that such a result can be installed again, the name is then taken from the installed version.
 */
function declaredSharedUser(
  value: unknown,
  maxSdkVersion: number,
  existing: PackageRecord | undefined,
): string | undefined {
  const name = optional(value, 'sharedUserId', checkString);
  // Android takes an empty name for none.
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

  // As on Android, a limit of 0 is no limit.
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
  // A query names no shared user for an app that has left one, and gives its limit alone.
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
    // A query on a fake device gives the placeholder as a certificate, and it is no less made up for that.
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
