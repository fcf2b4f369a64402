// Models Android's verifySignatures, which decides which signers may update a package or join a shared user.
import { AndroidError } from '../core/android-error.js';
import { isPlaceholder } from '../certificates/certificate.js';
import type { ParsedPackage } from './package-spec.js';
import { type PackageRecord, type SharedUser, hasApk } from './records.js';
import { type PackageRules, SYSTEM_SHARED_USER } from './rules.js';
import { intersect, mayShareUid } from './shared-user-signing.js';
import { CertCapabilities, type Signing, descendsFrom, isKnown, mergeLineages, trusts } from './signing.js';

const { INSTALLED_DATA, ROLLBACK, SHARED_USER_ID } = CertCapabilities;

/**
 * Returns an extra sentence for a "wrong signer" error if either signer is a placeholder certificate. Otherwise returns
 * `''`. A caller who passed no certificates may not know that one was generated.
 */
function placeholderNote(installed: Signing, signing: Signing, advice: string): string {
  if (signing.certificates.some(isPlaceholder)) {
    return `. No certificates were given, so a placeholder was used; ${advice}`;
  }
  if (installed.certificates.some(isPlaceholder)) {
    return '. That one is the placeholder of an install without certificates';
  }
  return '';
}

function mayReplace(installed: Signing, incoming: Signing): boolean {
  if (!isKnown(installed)) return true;
  return trusts(incoming, installed, INSTALLED_DATA) || trusts(installed, incoming, ROLLBACK);
}

export function checkUpdateSigner(record: PackageRecord, parsed: ParsedPackage, rules: PackageRules): void {
  const { packageName, apk } = record;
  const { signing } = parsed.apk;
  if (mayReplace(apk.signing, signing)) return;

  const note = placeholderNote(apk.signing, signing, 'pass them, or give another user the app with installExisting');
  if (hasApk(record)) {
    throw new AndroidError(rules.wrongSignerCode, `${packageName} is installed with another signer${note}`);
  }
  throw new AndroidError(
    'INSTALL_FAILED_UPDATE_INCOMPATIBLE',
    `${packageName} has kept data from another signer, which an uninstall without keepData deletes${note}`,
  );
}

// In the functions below, `member` is the package's existing record for an update, and `undefined` for a fresh install.
// `signing` is the signer of the version that is being installed.

function hasTrustedSigner(
  sharedUser: SharedUser,
  member: PackageRecord | undefined,
  signing: Signing,
  rules: PackageRules,
): boolean {
  if (mayShareUid(signing, sharedUser.signing)) return true;

  // The app's signer and the shared user's do not match. Refuse a fresh install. Only an update can still be accepted.
  if (member === undefined) return false;
  if (rules.updateMayRevokeSharedKey) return descendsFrom(signing, sharedUser.signing);
  return rules.mergesLineages && sharedUser.members.size === 1;
}

/**
 * Finds another member that the new version would lock out. Example: the new version rotates key A to key B, and takes
 * the `SHARED_USER_ID` capability from A. A member that is still signed with A is locked out.
 */
function revokedMember(
  sharedUser: SharedUser,
  member: PackageRecord | undefined,
  signing: Signing,
): PackageRecord | undefined {
  if (signing.pastCertificates.length === 0) return undefined;
  for (const other of sharedUser.members) {
    if (other === member) continue;
    const hasPastKey = descendsFrom(signing, other.apk.signing);
    if (hasPastKey && !trusts(signing, other.apk.signing, SHARED_USER_ID)) return other;
  }
  return undefined;
}

/** Returns why a package with this signer cannot be in the shared user, or `undefined` if it can. */
function whySignerIsRefused(
  sharedUser: SharedUser,
  member: PackageRecord | undefined,
  signing: Signing,
  rules: PackageRules,
): string | undefined {
  if (!hasTrustedSigner(sharedUser, member, signing, rules)) return 'its signer is not trusted there';
  if (!rules.mergesLineages) return undefined;

  const mayRevoke = member !== undefined && rules.updateMayRevokeSharedKey;
  if (!mayRevoke) {
    const revoked = revokedMember(sharedUser, member, signing);
    if (revoked !== undefined) return `it revokes the key that ${revoked.packageName} is signed with`;
  }

  const merged = mergeLineages(sharedUser.signing, signing, intersect);
  return merged === undefined ? 'their lineages diverge' : undefined;
}

export function checkSharedUserSigner(
  sharedUser: SharedUser,
  member: PackageRecord | undefined,
  { packageName, apk }: ParsedPackage,
  rules: PackageRules,
): void {
  const { signing } = apk;
  if (!isKnown(sharedUser.signing)) return;
  const reason = whySignerIsRefused(sharedUser, member, signing, rules);
  if (reason === undefined) return;

  const note =
    sharedUser.name === SYSTEM_SHARED_USER
      ? ". That shared user has the platform's signer, so an app's `certificates` must be the `platformCertificates` of `new Device`"
      : placeholderNote(sharedUser.signing, signing, "pass the shared user's");
  throw new AndroidError(
    'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE',
    `${packageName} cannot be in shared user ${sharedUser.name ?? sharedUser.appId}: ${reason}${note}`,
  );
}
