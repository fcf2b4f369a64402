// Models android.content.pm.SigningDetails. A lineage is a signer's key rotation history: its past certificates, oldest
// first, followed by the current one.
import { isHex } from '../core/bytes.js';
import { type Check, checkId, checkString, refuseValue } from '../core/check.js';
import { list, record } from '../core/shape.js';

/**
 * Flags for what a past certificate is still trusted to do after a key rotation. Combine them with `|`.
 * @example const capabilities = CertCapabilities.INSTALLED_DATA | CertCapabilities.ROLLBACK
 */
export const CertCapabilities: {
  /** An app signed with the past key can be updated to the new one. */
  readonly INSTALLED_DATA: 1;
  /** Apps signed with the past key can share a uid with this app. */
  readonly SHARED_USER_ID: 2;
  /** Apps signed with the past key get this app's signature permissions. The flag has no effect on any id. */
  readonly PERMISSION: 4;
  /** This app can be updated back to the past key. */
  readonly ROLLBACK: 8;
  /** Apps signed with the past key get access to this app's authenticator. The flag has no effect on any id. */
  readonly AUTH: 16;
} = Object.freeze({ INSTALLED_DATA: 1, SHARED_USER_ID: 2, PERMISSION: 4, ROLLBACK: 8, AUTH: 16 });

/** Every flag of `CertCapabilities` except `ROLLBACK`. */
export const DEFAULT_CAPABILITIES = 0b10111;

/** A certificate that an app was signed with before a key rotation. */
export interface PastCertificate {
  /** The certificate, as DER in lower-case hex. */
  readonly certificate: string;
  /** Bits of `CertCapabilities`. */
  readonly capabilities: number;
}

/** Who signed a package. */
export interface Signing {
  /** The current signers, as DER in lower-case hex. Empty if the app was loaded from files or dumps that lack them. */
  readonly certificates: readonly string[];
  /** The signer's earlier certificates, oldest first, without the current one. */
  readonly pastCertificates: readonly PastCertificate[];
}

function checkHex(value: unknown, name: string): string {
  const hex = checkString(value, name);
  if (!isHex(hex)) refuseValue(name, 'a certificate in hex', value);
  return hex.toLowerCase();
}

export const checkSigning: Check<Signing> = record<Signing>({
  certificates: list(checkHex),
  pastCertificates: list(record<PastCertificate>({ certificate: checkHex, capabilities: checkId })),
});

export const UNKNOWN_SIGNING: Signing = { certificates: [], pastCertificates: [] };

export function isKnown(signing: Signing): boolean {
  return signing.certificates.length > 0;
}

export function copySigning({ certificates, pastCertificates }: Signing): Signing {
  return { certificates: [...certificates], pastCertificates: pastCertificates.map((past) => ({ ...past })) };
}

/**
 * Returns what Android reports in `PackageInfo.signatures`. After a key rotation that is the oldest certificate, so the
 * value does not change when the key does.
 */
export function reportedSignatures({ certificates, pastCertificates }: Signing): readonly string[] {
  const oldest = pastCertificates[0];
  return oldest === undefined ? certificates : [oldest.certificate];
}

export function haveSameSigners(a: Signing, b: Signing): boolean {
  const signers = new Set(a.certificates);
  return signers.size === new Set(b.certificates).size && b.certificates.every((signer) => signers.has(signer));
}

/** Whether the signers, the past certificates and their capabilities are all the same. */
export function haveSameLineage(a: Signing, b: Signing): boolean {
  if (!haveSameSigners(a, b) || a.pastCertificates.length !== b.pastCertificates.length) return false;
  return a.pastCertificates.every(({ certificate, capabilities }, index) => {
    const twin = b.pastCertificates[index];
    return twin?.certificate === certificate && twin.capabilities === capabilities;
  });
}

/**
 * Finds the current certificate of `older` among the past certificates of `newer`. Returns `undefined` if it is not
 * there, or if `older` does not have exactly one signer.
 */
function pastEntryOf(newer: Signing, older: Signing): PastCertificate | undefined {
  if (older.certificates.length !== 1) return undefined;
  return newer.pastCertificates.find(({ certificate }) => certificate === older.certificates[0]);
}

export function descendsFrom(newer: Signing, older: Signing): boolean {
  return pastEntryOf(newer, older) !== undefined;
}

/**
 * Whether `truster` accepts the signer `trusted`. It does in two cases:
 * - Both have the same signers.
 * - `trusted` is a past key of `truster`, and that past key still has the given capability.
 */
export function trusts(truster: Signing, trusted: Signing, capability: number): boolean {
  const past = pastEntryOf(truster, trusted);
  if (past !== undefined && (past.capabilities & capability) !== 0) return true;
  return haveSameSigners(truster, trusted);
}

/**
 * Returns the position of `older` in the key history of `newer`, or `undefined` if it is not there. For example, if
 * `newer` was rotated from A to B to C, and `older` is currently signed with B, the result is 1.
 */
function placeInLineage(newer: Signing, older: Signing): number | undefined {
  if (haveSameSigners(newer, older)) return newer.pastCertificates.length;
  const past = pastEntryOf(newer, older);
  return past === undefined ? undefined : newer.pastCertificates.indexOf(past);
}

type Combine = (ofFirst: number, ofSecond: number) => number;

/** Implements `mergeLineages`, once the caller has determined which of the two lineages is the newer. */
function mergeIntoNewer(newer: Signing, older: Signing, combine: Combine): Signing | undefined {
  const place = placeInLineage(newer, older);
  if (place === undefined) return undefined;

  // Either history may lack its oldest keys. `headStart` is how many keys earlier the history of `older` starts. For
  // example, it is 1 if `older` is A, B and `newer` is B, C. It is negative if the history of `newer` starts earlier.
  const headStart = older.pastCertificates.length - place;
  const pastCertificates = headStart > 0 ? older.pastCertificates.slice(0, headStart) : [];

  for (const [index, { certificate, capabilities }] of newer.pastCertificates.entries()) {
    const indexInOlder = index + headStart;
    const twin = indexInOlder >= 0 ? older.pastCertificates[indexInOlder] : undefined;
    if (twin === undefined) {
      pastCertificates.push({ certificate, capabilities });
      continue;
    }
    if (twin.certificate !== certificate) return undefined;
    pastCertificates.push({ certificate, capabilities: combine(capabilities, twin.capabilities) });
  }
  return { certificates: newer.certificates, pastCertificates };
}

/**
 * Merges two key rotation histories (lineages). For example, the keys [K1, K2] and [K2, K3] merge into [K1, K2, K3].
 * Returns `undefined` if the histories are unrelated or conflict.
 *
 * If a past certificate is in both, `combine` chooses its capabilities. It is called with the certificate's
 * capabilities in `a`, then those in `b`.
 */
export function mergeLineages(a: Signing, b: Signing, combine: Combine): Signing | undefined {
  const isBNewer = descendsFrom(b, a) && !descendsFrom(a, b);
  if (isBNewer) return mergeIntoNewer(b, a, (ofB, ofA) => combine(ofA, ofB));
  return mergeIntoNewer(a, b, combine);
}

/** Returns the signing that a release without key rotation sees: only the oldest key, and no past certificates. */
export function withoutRotation(signing: Signing): Signing {
  return { certificates: reportedSignatures(signing), pastCertificates: [] };
}
