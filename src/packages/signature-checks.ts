// Models verifySignatures, and how a shared user's lineage follows its members'.
import { AndroidError } from '../core/android-error.js';
import { isPlaceholder } from '../core/certificate.js';
import type { ParsedPackage } from './package-spec.js';
import type { PackageRecord, SharedUser } from './records.js';
import { type PackageRules, SYSTEM_SHARED_USER } from './rules.js';
import { CertCapabilities, type Signing, descendsFrom, isKnown, mergeLineages, trusts } from './signing.js';

const { INSTALLED_DATA, ROLLBACK, SHARED_USER_ID } = CertCapabilities;

const intersect = (a: number, b: number): number => a & b;
const takeNewer = (_older: number, newer: number): number => newer;

/** A caller who gave no certificates may not know that a signer was made up. */
function placeholderNote(installed: Signing, signing: Signing, advice: string): string {
  if (signing.certificates.some(isPlaceholder))
    return `. No certificates were given, so a placeholder was used; ${advice}`;
  return installed.certificates.some(isPlaceholder)
    ? '. That one is the placeholder of an install without certificates'
    : '';
}

function mayReplace(installed: Signing, signing: Signing): boolean {
  return !isKnown(installed) || trusts(signing, installed, INSTALLED_DATA) || trusts(installed, signing, ROLLBACK);
}

export function checkUpdateSigner(
  record: PackageRecord,
  { apk: { signing }, system }: ParsedPackage,
  rules: PackageRules,
): void {
  const { packageName, apk, factoryApk } = record;
  if (!mayReplace(apk.signing, signing)) {
    const note = placeholderNote(apk.signing, signing, 'pass them, or give another user the app with installExisting');
    throw new AndroidError(
      'INSTALL_FAILED_UPDATE_INCOMPATIBLE',
      `${packageName} is installed with another signer${note}`,
    );
  }
  if (rules.checksFactorySigner && !system && factoryApk !== null && !mayReplace(factoryApk.signing, signing)) {
    throw new AndroidError(
      'INSTALL_FAILED_UPDATE_INCOMPATIBLE',
      `${packageName} has another signer on the system image, which must be among pastCertificates`,
    );
  }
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
  const note =
    sharedUser.name === SYSTEM_SHARED_USER
      ? ". It has the platform's signer: an app's `certificates` must be the `platformCertificates` of `new Device`"
      : placeholderNote(sharedUser.signing, signing, "pass the shared user's");
  throw new AndroidError(
    'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE',
    `the package cannot be in shared user ${sharedUser.name ?? sharedUser.appId}: ${reason}${note}`,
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
