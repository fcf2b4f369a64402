// Updates the signer that Android records for a shared user each time one of its members is scanned.
import { type PackageRecord, type SharedUser, isParsed, runsFactoryVersion } from './records.js';
import type { PackageRules } from './rules.js';
import {
  CertCapabilities,
  type Signing,
  descendsFrom,
  haveSameLineage,
  isKnown,
  mergeLineages,
  trusts,
} from './signing.js';

// The next two functions are callbacks for `mergeLineages`, which merges two key rotation histories. If an old key is
// in both histories, the callback chooses that key's `CertCapabilities` bits.

export function intersect(a: number, b: number): number {
  return a & b;
}

function takeNewer(_older: number, newer: number): number {
  return newer;
}

/**
 * Whether apps with these two signers may share a uid. They may in two cases:
 * - The signers are the same.
 * - One signer is a past key of the other, and that past key still has the `SHARED_USER_ID` capability.
 */
export function mayShareUid(a: Signing, b: Signing): boolean {
  return trusts(a, b, CertCapabilities.SHARED_USER_ID) || trusts(b, a, CertCapabilities.SHARED_USER_ID);
}

/**
 * Merges a member's key rotation history (lineage) into the shared user's, as Android does from API 33. Each past key
 * gets the capabilities that `newMember` gives it, minus those that another member revokes. Only members whose code is
 * in memory can revoke.
 */
function mergedWithNewMember(sharedUser: SharedUser, newMember: PackageRecord): Signing {
  const current = sharedUser.signing;
  let merged = mergeLineages(current, newMember.apk.signing, takeNewer) ?? current;
  if (haveSameLineage(merged, current)) return current;

  for (const member of sharedUser.members) {
    if (member === newMember || !isParsed(member)) continue;
    merged = mergeLineages(merged, member.apk.signing, intersect) ?? merged;
  }
  return merged;
}

function signingAfterScan(sharedUser: SharedUser, record: PackageRecord, rules: PackageRules): Signing {
  const current = sharedUser.signing;
  const { signing } = record.apk;
  if (!isKnown(signing)) return current;
  if (!isKnown(current)) return signing;

  // An app on the system image can put the shared user back on an old key. Example: the shared user rotated from key A
  // to key B and revoked A, but this app is still signed with A. Android cannot refuse an app on the system image, so
  // the shared user's signer becomes A again.
  if (runsFactoryVersion(record) && descendsFrom(current, signing) && !mayShareUid(signing, current)) return signing;

  if (signing.pastCertificates.length === 0) return current;
  if (!rules.mergesLineages) return descendsFrom(signing, current) ? signing : current;
  if (!rules.restoresCapabilities) return mergeLineages(current, signing, intersect) ?? current;
  return mergedWithNewMember(sharedUser, record);
}

/** Updates the shared user's signer with the signer of a member that is being scanned. */
export function mergeSigner(sharedUser: SharedUser, record: PackageRecord, rules: PackageRules): void {
  sharedUser.signing = signingAfterScan(sharedUser, record, rules);
}
