// What a device really knows about its ANDROID_IDs. On a loaded device that leaves out whatever the model made up.
import type { DeviceView } from '../../device/view.js';
import type { PackageView } from '../../packages/records.js';
import { type Signing, reportedSignatures } from '../../packages/signing.js';
import { ANDROID_ID, type Row, USER_KEY, type UserTables } from '../../settings/records.js';
import { isUserKey, ssaidOf } from '../../settings/ssaid.js';

/** The certificates that go into one SSAID. */
type Signatures = readonly string[];

/** What is known of the signers behind one app id. */
interface UidSigners {
  /** What each package has its SSAID computed from today. */
  readonly byPackage: Map<string, Signatures>;
  /** What an earlier version, or a member that has gone, may have had it computed from. By their joined text. */
  readonly history: Map<string, Signatures>;
}

type Signers = ReadonlyMap<number, UidSigners>;

/** An update can add or drop past certificates, and can list two signers the other way round. */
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
  /** Absent unless the user has a key that is both real and valid. */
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

  /** On a loaded device, only the rows that came from its source are real. On any other, all are. */
  isReal(row: Row): boolean {
    return row.loaded || !this.#view.isLoaded;
  }

  /** The SSAID that a package gets, if the key and its certificate are known. */
  compute(appId: number, packageName: string): string | undefined {
    return this.#ssaidOf(this.#signers.get(appId)?.byPackage.get(packageName));
  }

  /**
   * What a row should hold: its own value, if a certificate in the history of its uid gives that. Else it is the SSAID of
   * the package that the row names or, if that member of a shared user has gone, of the first one.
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
