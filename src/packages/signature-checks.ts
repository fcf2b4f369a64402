// Models verifySignatures, and how a shared user's lineage follows its members'.
import { AndroidError } from '../core/android-error.js';
import type { PackageRecord, SharedUser } from './records.js';
import type { PackageRules } from './rules.js';
import { CertCapabilities, type Signing, descendsFrom, isKnown, mergeLineages, trusts } from './signing.js';

const { INSTALLED_DATA, ROLLBACK, SHARED_USER_ID } = CertCapabilities;

const intersect = (a: number, b: number): number => a & b;
const takeNewer = (_older: number, newer: number): number => newer;

export function checkUpdateSigner(record: PackageRecord, signing: Signing): void {
  const installed = record.apk.signing;
  if (!isKnown(installed) || trusts(signing, installed, INSTALLED_DATA) || trusts(installed, signing, ROLLBACK)) return;
  throw new AndroidError(
    'INSTALL_FAILED_UPDATE_INCOMPATIBLE',
    `${record.packageName} is installed with another signer`,
  );
}

/** Why a package cannot be in the shared user, if it cannot. `member` is its record if this is an update. */
function objection(
  sharedUser: SharedUser,
  member: PackageRecord | undefined,
  signing: Signing,
  rules: PackageRules,
): string | undefined {
  const mayRevoke = member !== undefined && rules.updateMayRevokeSharedKey;
  const isExcused = mayRevoke
    ? descendsFrom(signing, sharedUser.signing)
    : member !== undefined && sharedUser.members.size === 1 && rules.mergesLineages;
  const isTrusted =
    trusts(signing, sharedUser.signing, SHARED_USER_ID) || trusts(sharedUser.signing, signing, SHARED_USER_ID);
  if (!isTrusted && !isExcused) return 'its signer is not trusted there';
  if (!rules.mergesLineages) return undefined;

  if (!mayRevoke && signing.pastCertificates.length > 0) {
    for (const other of sharedUser.members) {
      if (
        other !== member &&
        descendsFrom(signing, other.apk.signing) &&
        !trusts(signing, other.apk.signing, SHARED_USER_ID)
      ) {
        return `it revokes the key that ${other.packageName} is signed with`;
      }
    }
  }
  return mergeLineages(sharedUser.signing, signing, intersect) === undefined ? 'their lineages diverge' : undefined;
}

export function checkSharedUserSigner(
  sharedUser: SharedUser,
  member: PackageRecord | undefined,
  signing: Signing,
  rules: PackageRules,
): void {
  const reason = isKnown(sharedUser.signing) ? objection(sharedUser, member, signing, rules) : undefined;
  if (reason === undefined) return;
  throw new AndroidError(
    'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE',
    `the package cannot be in shared user ${sharedUser.name ?? sharedUser.appId}: ${reason}`,
  );
}

/** The shared user's signing once a member has been installed or updated with `signing`. */
export function sharedSigningAfter(sharedUser: SharedUser, signing: Signing, rules: PackageRules): Signing {
  const current = sharedUser.signing;
  if (!isKnown(current)) return signing;
  if (signing.pastCertificates.length === 0) return current;
  if (!rules.mergesLineages) return descendsFrom(signing, current) ? signing : current;
  if (!rules.restoresCapabilities) return mergeLineages(current, signing, intersect) ?? current;

  // The newcomer's word counts, but a capability stays revoked while any member revokes it.
  let merged = mergeLineages(current, signing, takeNewer) ?? current;
  for (const { apk } of sharedUser.members) merged = mergeLineages(merged, apk.signing, intersect) ?? merged;
  return merged;
}
