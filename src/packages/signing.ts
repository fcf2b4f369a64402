// Models android.content.pm.SigningDetails.
import { isHex } from '../core/bytes.js';
import { type Check, checkId, checkString, refuseValue } from '../core/check.js';
import { list, record } from '../core/shape.js';

/**
 * What a past certificate is still trusted for after a key rotation. Combine them with `|`.
 * @example const capabilities = CertCapabilities.INSTALLED_DATA | CertCapabilities.ROLLBACK
 */
export const CertCapabilities: {
  /** An app signed with the past key can be updated to the new one. */
  readonly INSTALLED_DATA: 1;
  /** Apps signed with the past key can share a uid with this one. */
  readonly SHARED_USER_ID: 2;
  /** Apps signed with the past key get this one's signature permissions. It has no effect on identity. */
  readonly PERMISSION: 4;
  /** This app can be updated back to the past key. */
  readonly ROLLBACK: 8;
  /** Apps signed with the past key get access to this one's authenticator. It has no effect on identity. */
  readonly AUTH: 16;
} = Object.freeze({ INSTALLED_DATA: 1, SHARED_USER_ID: 2, PERMISSION: 4, ROLLBACK: 8, AUTH: 16 });

/** All but `ROLLBACK`. */
export const DEFAULT_CAPABILITIES = 0b10111;

/** A certificate that an app has rotated away from. */
export interface PastCertificate {
  /** DER, in lower-case hex. */
  readonly certificate: string;
  /** Bits of `CertCapabilities`. */
  readonly capabilities: number;
}

/** Who signed a package. */
export interface Signing {
  /** The current signers, as DER in lower-case hex. Empty where a loaded device's files did not have them. */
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

/** `PackageInfo.signatures`, which keeps showing the oldest certificate so that a rotation goes unnoticed. */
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

/** The entry for the signer of `older` among the past certificates of `newer`. Only a sole signer can have one. */
function pastEntryOf(newer: Signing, older: Signing): PastCertificate | undefined {
  if (older.certificates.length !== 1) return undefined;
  return newer.pastCertificates.find(({ certificate }) => certificate === older.certificates[0]);
}

export function descendsFrom(newer: Signing, older: Signing): boolean {
  return pastEntryOf(newer, older) !== undefined;
}

/** Whether `trusted` has the same signers as `truster`, or is a past signer to which `truster` still grants the capability. */
export function trusts(truster: Signing, trusted: Signing, capability: number): boolean {
  const past = pastEntryOf(truster, trusted);
  if (past !== undefined && (past.capabilities & capability) !== 0) return true;
  return haveSameSigners(truster, trusted);
}

/** How many certificates come before the signer of `older` in the lineage of `newer`, if it is in that lineage. */
function placeInLineage(newer: Signing, older: Signing): number | undefined {
  if (haveSameSigners(newer, older)) return newer.pastCertificates.length;
  const past = pastEntryOf(newer, older);
  return past === undefined ? undefined : newer.pastCertificates.indexOf(past);
}

type Combine = (ofFirst: number, ofSecond: number) => number;

/** `mergeLineages`, once it is known which of the two has the later signer. */
function mergeIntoNewer(newer: Signing, older: Signing, combine: Combine): Signing | undefined {
  const place = placeInLineage(newer, older);
  if (place === undefined) return undefined;

  // Line the two up at the signer of `older`. Then `older` starts this many entries earlier, or later if it is negative.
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
 * One lineage that holds both, or `undefined` if they are unrelated or diverge. Either may have dropped its oldest
 * entries. `combine` settles the capabilities of a past certificate that both have, and is given those of `a` first.
 */
export function mergeLineages(a: Signing, b: Signing, combine: Combine): Signing | undefined {
  const isBNewer = descendsFrom(b, a) && !descendsFrom(a, b);
  if (isBNewer) return mergeIntoNewer(b, a, (ofB, ofA) => combine(ofA, ofB));
  return mergeIntoNewer(a, b, combine);
}
