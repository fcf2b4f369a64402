// Collects the keys, certificates and rows from which a device's ANDROID_IDs can be determined. For a loaded device,
// values that the model generated are left out, because the real phone does not have them.
import type { DeviceView } from '../../device/view.js';
import type { PackageView } from '../../packages/records.js';
import { type Signing, reportedSignatures } from '../../packages/signing.js';
import { ANDROID_ID, type Row, USER_KEY, type UserTables } from '../../settings/records.js';
import { isUserKey, ssaidOf } from '../../settings/ssaid.js';

/** The certificates from which one SSAID is computed. */
type Signatures = readonly string[];

/** The known certificates of the packages that have one app id. */
interface UidSigners {
  /** The certificates from which each package's SSAID is currently computed, keyed by package name. */
  readonly byPackage: Map<string, Signatures>;
  /**
   * The certificates from which a stored SSAID may have been computed in the past. They come from earlier app versions
   * and from former members of the shared user. Each list is keyed by its joined text, which removes duplicates.
   */
  readonly history: Map<string, Signatures>;
}

type Signers = ReadonlyMap<number, UidSigners>;

/**
 * Returns the lists of certificates from which an earlier version of the app may have got its SSAID:
 * - Each past certificate alone, because an update can add or drop past certificates.
 * - The current certificates, in order and reversed, because an update can swap the order of two signers.
 */
function historyOf({ certificates, pastCertificates }: Signing): Signatures[] {
  const past = pastCertificates.map(({ certificate }) => [certificate]);
  if (certificates.length === 0) return past;
  return [...past, certificates, certificates.toReversed()];
}

function signingsOf({ apk, factoryApk, sharedUser }: PackageView): Signing[] {
  return [apk.signing, factoryApk?.signing, sharedUser?.signing].filter((signing) => signing !== undefined);
}

function signersOf({ packages, isLoaded }: DeviceView): Signers {
  const signers = new Map<number, UidSigners>();
  for (const record of packages()) {
    const { packageName, appId, apk } = record;
    const signatures = reportedSignatures(apk.signing);
    const isPlaceholderSigner = isLoaded && apk.hasMadeUpSigner;
    if (signatures.length === 0 || isPlaceholderSigner) continue;

    const ofUid: UidSigners = signers.get(appId) ?? { byPackage: new Map(), history: new Map() };
    signers.set(appId, ofUid);
    ofUid.byPackage.set(packageName, signatures);
    for (const earlier of signingsOf(record).flatMap(historyOf)) ofUid.history.set(earlier.join(), earlier);
  }
  return signers;
}

/** What is known about the ANDROID_IDs of one user. */
export class UserEvidence {
  readonly userId: number;
  readonly ssaid: UserTables['ssaid'];
  readonly legacyId: string | undefined;
  readonly #view: DeviceView;
  readonly #signers: Signers;
  /** The user key. It is `undefined` if the key is missing or invalid, or was generated for a loaded device. */
  readonly #key: string | undefined;

  constructor(userId: number, { secure, ssaid }: UserTables, view: DeviceView, signers: Signers) {
    this.#view = view;
    this.#signers = signers;
    this.userId = userId;
    this.ssaid = ssaid;
    this.legacyId = this.#realValueOf(secure.get(ANDROID_ID));

    const key = this.#realValueOf(ssaid.get(USER_KEY));
    this.#key = key !== undefined && isUserKey(key) ? key : undefined;
  }

  /**
   * Whether a row can be trusted. On a loaded device, only the rows from the loaded files or dumps are real, and rows
   * that the model added later are not. On a fake device, every row is real.
   */
  isReal(row: Row): boolean {
    return row.loaded || !this.#view.isLoaded;
  }

  /** Computes a package's SSAID. Returns `undefined` if the user key or the package's certificate is not known. */
  compute(appId: number, packageName: string): string | undefined {
    return this.#ssaidOf(this.#signers.get(appId)?.byPackage.get(packageName));
  }

  /**
   * Returns the SSAID that a row should hold. It is the first of these that exists:
   * 1. The stored value, if any current or earlier certificate of the row's uid produces it.
   * 2. The SSAID of the package that the row names, if that package still has the uid.
   * 3. The SSAID of the first package that has the uid.
   */
  expectedValue(appId: number, row: Row): string | undefined {
    const ofUid = this.#signers.get(appId);
    if (ofUid === undefined) return undefined;
    const [ofFirstMember] = ofUid.byPackage.values();
    const usual = this.#ssaidOf(ofUid.byPackage.get(row.packageName) ?? ofFirstMember);
    if (usual === row.value) return usual;

    const earlier = Array.from(ofUid.history.values(), (signatures) => this.#ssaidOf(signatures));
    return earlier.find((value) => value === row.value) ?? usual;
  }

  #ssaidOf(signatures: Signatures | undefined): string | undefined {
    if (this.#key === undefined || signatures === undefined) return undefined;
    return ssaidOf(this.#key, signatures, this.#view.apiLevel);
  }

  #realValueOf(row: Row | undefined): string | undefined {
    if (row === undefined || !this.isReal(row)) return undefined;
    return row.value ?? undefined;
  }
}

export function evidenceOf(view: DeviceView): UserEvidence[] {
  const signers = signersOf(view);
  return Array.from(view.settings, ([userId, tables]) => new UserEvidence(userId, tables, view, signers));
}
