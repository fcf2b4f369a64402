import { type ReleaseOptions, apiLevelOf } from '../../core/api-level.js';
import { asBuffer, refuseAsBytes } from '../../core/bytes.js';
import { certificateBytes } from '../../core/certificate.js';
import { isBytes } from '../../core/check.js';
import type { Signing } from '../../packages/signing.js';
import { Zip } from '../formats/zip.js';
import { FormatError } from '../input/format-error.js';
import { MIB } from '../input/limits.js';
import { jarSigners } from './jar-signature.js';
import { MANIFEST, type Manifest, readManifest } from './manifest.js';
import { refuseSignature } from './refusals.js';
import { apkRules } from './rules.js';
import { signingInBlock } from './signing-block.js';

/** An APK as one release sees it. It is a `PackageSpec`, ready for `device.install`. */
export interface ParsedApk extends Manifest, Signing {}

const MAX_MANIFEST_BYTES = 16 * MIB;

/** The zips that people take for an APK, by an entry that gives each away. */
const NOT_AN_APK: readonly (readonly [RegExp, string])[] = [
  [
    /^BundleConfig\.pb$|\/manifest\/AndroidManifest\.xml$/,
    'an app bundle (.aab), which a store signs anew; pass the base.apk that `pm path` shows on a phone, or one from bundletool',
  ],
  [
    /\.apk$/i,
    'a set of APKs (.apks, .xapk or .apkm); unzip it and pass the base APK, such as base.apk or splits/base-master.apk',
  ],
];

function refuseOtherZip({ entries }: Zip): never {
  const [, what = `a zip with no ${MANIFEST}`] =
    NOT_AN_APK.find(([pattern]) => entries.some(({ name }) => pattern.test(name))) ?? [];
  throw new FormatError(`expected an APK, got ${what}`);
}

function jarSigning(zip: Zip, targetSdk: number, apiLevel: number): Signing {
  const certificates = jarSigners(zip, apkRules(apiLevel));
  if (certificates.length === 0) refuseSignature(`the APK has no signature that API ${apiLevel} reads`);
  if (targetSdk >= apkRules(apiLevel).firstTargetWithoutV1) {
    refuseSignature(`an APK that targets API ${targetSdk} needs a v2 signature or later, and this one has only v1`);
  }
  return { certificates, pastCertificates: [] };
}

/** What `install` would refuse is a fault of the APK. */
function checkCertificates({ certificates, pastCertificates }: Signing): void {
  for (const hex of [...certificates, ...pastCertificates.map(({ certificate }) => certificate)]) {
    try {
      certificateBytes(Buffer.from(hex, 'hex'), "the APK's signature is damaged");
    } catch (error) {
      throw error instanceof RangeError ? new FormatError(error.message) : error;
    }
  }
}

/**
 * Reads an APK's manifest and signers as a release sees them: `device.install(parseApk(bytes, device))`.
 *
 * **It does not verify the signatures.** A forged or altered APK gives the certificates that it claims.
 * @throws FormatError for a damaged APK, one over 2 GiB, a split APK, or an `.aab`, `.apks` or `.xapk`.
 * @throws AndroidError `INSTALL_PARSE_FAILED_NO_CERTIFICATES` if it has no signature that the release takes.
 */
export function parseApk(bytes: Uint8Array, options?: ReleaseOptions): ParsedApk {
  if (!isBytes(bytes)) refuseAsBytes('bytes', 'the bytes of an APK, as readFile gives them', bytes);
  const apiLevel = apiLevelOf(options);
  const apk = asBuffer(bytes);
  const zip = new Zip(apk);
  const manifest = readManifest(
    zip.readAsAndroid(zip.find(MANIFEST) ?? refuseOtherZip(zip), MAX_MANIFEST_BYTES),
    apiLevel,
  );
  const signing = signingInBlock(apk, zip.directoryOffset, apiLevel) ?? jarSigning(zip, manifest.targetSdk, apiLevel);
  checkCertificates(signing);
  return { ...manifest, ...signing };
}
