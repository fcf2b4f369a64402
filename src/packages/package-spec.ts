// Reads what a caller says of a package, as the package parser reads an APK.
import { type Certificate, certificateHex, checkSigners, placeholderCertificate } from '../core/certificate.js';
import { checkArray, checkBoolean, checkId, checkObject, checkString, optional } from '../core/check.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { checkNames } from './names.js';
import type { Apk } from './records.js';
import type { PackageRules } from './rules.js';
import { CertCapabilities, type PastCertificate, reportedSignatures } from './signing.js';

/**
 * An app to install. A package from a query or from `packages.xml` will do, but its `appId` is ignored: to choose one,
 * use the `appId` option of `install`.
 */
export interface PackageSpec {
  readonly packageName: string;
  /**
   * The current signers. The default is a placeholder made from `sharedUserId ?? packageName`. For a built-in shared
   * user it is the certificate that a device has when it is given no `platformCertificates`.
   */
  readonly certificates?: readonly Certificate[] | undefined;
  /**
   * The signer's earlier certificates, oldest first, without the current one. `capabilities` are bits of
   * `CertCapabilities`, by default all but `ROLLBACK`. Releases before API 28 see only the oldest, and take it for the signer.
   */
  readonly pastCertificates?:
    readonly { readonly certificate: Certificate; readonly capabilities?: number | undefined }[] | undefined;
  /** `android:sharedUserId`. */
  readonly sharedUserId?: string | undefined;
  /** `android:sharedUserMaxSdkVersion`. From API 33, a fresh install on a later release than this gets its own app id. */
  readonly sharedUserMaxSdkVersion?: number | undefined;
  /** `android:targetSdkVersion`. */
  readonly targetSdk?: number | undefined;
  /** The permissions that the app is granted. A name with no dot, such as `INTERNET`, is in `android.permission`. */
  readonly permissions?: readonly string[] | undefined;
  /** Puts the app on the system image: every user has it, and it survives a factory reset. */
  readonly system?: boolean | undefined;
  /** With `system`, keeps the app loaded in a core-only boot. */
  readonly coreApp?: boolean | undefined;
}

export interface ParsedPackage {
  readonly packageName: string;
  readonly sharedUserId: string | undefined;
  readonly apk: Apk;
  readonly hasPlaceholderSigner: boolean;
  readonly system: boolean;
  readonly coreApp: boolean | undefined;
}

export const DEFAULT_PLATFORM_CERTIFICATE: string = placeholderCertificate(PLATFORM_PACKAGE);

const { INSTALLED_DATA, SHARED_USER_ID, PERMISSION, AUTH } = CertCapabilities;
const DEFAULT_CAPABILITIES: number = INSTALLED_DATA | SHARED_USER_ID | PERMISSION | AUTH;

const KEYS = [
  'packageName',
  'certificates',
  'pastCertificates',
  'sharedUserId',
  'sharedUserMaxSdkVersion',
  'targetSdk',
  'permissions',
  'system',
  'coreApp',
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
  if (new Set([...signers, ...past.map(({ certificate }) => certificate)]).size <= past.length) {
    throw new RangeError('pastCertificates: expected distinct certificates without the current signer, got a repeat');
  }
  return past;
}

function checkPermission(value: unknown, name: string): string {
  const permission = checkString(value, name);
  return permission.includes('.') ? permission : `android.permission.${permission}`;
}

function placeholderFor(packageName: string, sharedUserId: string | undefined, rules: PackageRules): string {
  const isBuiltIn = sharedUserId !== undefined && rules.builtInSharedUsers.has(sharedUserId);
  return isBuiltIn ? DEFAULT_PLATFORM_CERTIFICATE : placeholderCertificate(sharedUserId ?? packageName);
}

export function parsePackage(spec: unknown, rules: PackageRules): ParsedPackage {
  const fields = checkObject(spec, 'package', KEYS);
  const packageName = checkString(fields.packageName, 'packageName');
  // Android takes an empty sharedUserId for none.
  const sharedUserId = optional(fields.sharedUserId, 'sharedUserId', checkString) || undefined;
  const hasPlaceholderSigner = fields.certificates === undefined;
  const certificates = hasPlaceholderSigner
    ? [placeholderFor(packageName, sharedUserId, rules)]
    : checkSigners(fields.certificates, 'certificates', certificateHex);
  const lineage = checkLineage(fields.pastCertificates, certificates);
  const permissions =
    fields.permissions === undefined ? [] : checkArray(fields.permissions, 'permissions', checkPermission);
  const system = optional(fields.system, 'system', checkBoolean) ?? false;
  const coreApp = optional(fields.coreApp, 'coreApp', checkBoolean);
  const targetSdk = optional(fields.targetSdk, 'targetSdk', checkId) ?? null;
  const maxSdkVersion = optional(fields.sharedUserMaxSdkVersion, 'sharedUserMaxSdkVersion', checkId) ?? 0;
  checkNames(packageName, sharedUserId, rules);

  const whole = { certificates, pastCertificates: lineage };
  const signing = rules.hasKeyRotation ? whole : { certificates: reportedSignatures(whole), pastCertificates: [] };
  const sharedUserLimit = sharedUserId === undefined || maxSdkVersion === 0 ? null : { sharedUserId, maxSdkVersion };
  const apk = { signing, permissions, listedGids: [], targetSdk, sharedUserLimit, hasManifest: true };
  return { packageName, sharedUserId, apk, hasPlaceholderSigner, system, coreApp };
}
