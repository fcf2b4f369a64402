// How the signer of a shared user follows those of its members.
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

// Two ways to settle the capabilities of a past certificate that two lineages both have.

export function intersect(a: number, b: number): number {
  return a & b;
}

function takeNewer(_older: number, newer: number): number {
  return newer;
}

/** Whether the two are one key, or either lets the other share a uid. */
export function mayShareUid(a: Signing, b: Signing): boolean {
  return trusts(a, b, CertCapabilities.SHARED_USER_ID) || trusts(b, a, CertCapabilities.SHARED_USER_ID);
}

/** From API 33 the newcomer's word counts, but a capability stays revoked while a parsed member revokes it. */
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

  // Android cannot refuse the system image. If the shared user has barred its key, it takes that key again.
  if (runsFactoryVersion(record) && descendsFrom(current, signing) && !mayShareUid(signing, current)) return signing;

  if (signing.pastCertificates.length === 0) return current;
  if (!rules.mergesLineages) return descendsFrom(signing, current) ? signing : current;
  if (!rules.restoresCapabilities) return mergeLineages(current, signing, intersect) ?? current;
  return mergedWithNewMember(sharedUser, record);
}

/** Lets the shared user learn the signer of a member that is being scanned. */
export function mergeSigner(sharedUser: SharedUser, record: PackageRecord, rules: PackageRules): void {
  sharedUser.signing = signingAfterScan(sharedUser, record, rules);
}
