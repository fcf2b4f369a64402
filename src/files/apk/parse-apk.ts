import { type ReleaseOptions, apiLevelOf } from '../../core/api-level.js';
import { asBuffer, refuseAsBytes } from '../../core/bytes.js';
import { certificateBytes } from '../../certificates/certificate.js';
import { isBytes } from '../../core/check.js';
import type { Signing } from '../../packages/signing.js';
import { Zip } from '../formats/zip.js';
import { FormatError } from '../input/format-error.js';
import { MIB } from '../input/limits.js';
import { MANIFEST } from './attributes.js';
import { jarSigners } from './jar-signature.js';
import { type Manifest, readManifest } from './manifest.js';
import type { ParsedApk } from './parsed-apk.js';
import { refuseSignature } from './refusals.js';
import { apkRules } from './rules.js';
import { signingInBlock } from './signing-block.js';

const MAX_MANIFEST_BYTES = 16 * MIB;

/** A kind of zip file that is often mistaken for an APK. */
interface Lookalike {
  /** Matches the name of an entry that identifies this kind of zip. */
  readonly entryName: RegExp;
  readonly description: string;
}

const LOOKALIKES: readonly Lookalike[] = [
  {
    // Matches `BundleConfig.pb` or `base/manifest/AndroidManifest.xml`.
    entryName: /^BundleConfig\.pb$|\/manifest\/AndroidManifest\.xml$/,
    description:
      'an app bundle (.aab), which a store signs anew; pass the base.apk that `pm path` shows on a phone, or one from bundletool',
  },
  {
    // Matches a name such as `splits/base-master.apk`.
    entryName: /\.apk$/i,
    description:
      'a set of APKs (.apks, .xapk or .apkm); unzip it and pass the base APK, such as base.apk or splits/base-master.apk',
  },
];

function describeOtherZip({ entries }: Zip): string {
  for (const { entryName, description } of LOOKALIKES) {
    if (entries.some(({ name }) => entryName.test(name))) return description;
  }
  return `a zip with no ${MANIFEST}`;
}

function manifestIn(zip: Zip, apiLevel: number): Manifest {
  const entry = zip.find(MANIFEST);
  if (entry === undefined) throw new FormatError(`expected an APK, got ${describeOtherZip(zip)}`);
  return readManifest(zip.readAsAndroid(entry, MAX_MANIFEST_BYTES), apiLevel);
}

function jarSigning(zip: Zip, targetSdk: number, apiLevel: number): Signing {
  const rules = apkRules(apiLevel);
  const certificates = jarSigners(zip, rules);
  if (certificates.length === 0) refuseSignature(`the APK has no signature that API ${apiLevel} reads`);
  if (rules.firstTargetWithoutV1 !== undefined && targetSdk >= rules.firstTargetWithoutV1) {
    refuseSignature(`an APK that targets API ${targetSdk} needs a v2 signature or later, and this one has only v1`);
  }
  return { certificates, pastCertificates: [] };
}

/**
 * Throws a `FormatError` if one of the APK's certificates is malformed. Without this check, `device.install` would
 * reject the certificate later with a `RangeError`, as if the caller had passed a bad argument.
 */
function checkCertificates({ certificates, pastCertificates }: Signing): void {
  const past = pastCertificates.map(({ certificate }) => certificate);
  for (const hex of [...certificates, ...past]) {
    try {
      certificateBytes(Buffer.from(hex, 'hex'), "the APK's signature is damaged");
    } catch (error) {
      if (error instanceof RangeError) throw new FormatError(error.message);
      throw error;
    }
  }
}

/**
 * Reads an APK's manifest and signers as the given Android release would: `device.install(parseApk(bytes, device))`.
 *
 * **It does not verify the signatures.** For a forged or altered APK, it returns the certificates that the APK claims.
 *
 * - `permissions` lists what the manifest requests on that release. It omits those that Android adds for old apps.
 * - `minSdkVersion` is not enforced.
 * - Resources are not read. An APK is refused if its `sharedUserId` or an SDK version is a resource reference. If
 *   `defaultToDeviceProtectedStorage` is a resource reference, it is left out of the result.
 * - If an APK has several v1 signers, they are returned in Android's order. Android gets that order by passing the
 *   names of their files in META-INF through two hash tables. The order here can differ from Android's in two cases:
 *   on API 21 to 23, and if two names collide in both tables.
 * - Like Android, it reads a zip entry even if the entry's checksum, compression method or encryption flag is wrong.
 *   This applies only to APKs: in a zipped bug report or folder, such an entry is an error.
 * @throws FormatError for a damaged APK, one over 2 GiB, a split APK, or an `.aab`, `.apks` or `.xapk`.
 * @throws AndroidError `INSTALL_PARSE_FAILED_NO_CERTIFICATES` if the APK has no signature that the release accepts, and
 * `INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID` for a static library that declares a shared user.
 */
export function parseApk(bytes: Uint8Array, options?: ReleaseOptions): ParsedApk {
  if (!isBytes(bytes)) refuseAsBytes('bytes', 'the bytes of an APK, as readFile gives them', bytes);
  const apiLevel = apiLevelOf(options);

  const apk = asBuffer(bytes);
  const zip = new Zip(apk);
  const manifest = manifestIn(zip, apiLevel);
  const signing = signingInBlock(apk, zip.directoryOffset, apiLevel) ?? jarSigning(zip, manifest.targetSdk, apiLevel);
  checkCertificates(signing);
  return { ...manifest, ...signing };
}
