// Determines a package's signer tag: the SELinux policy's name for its signer, such as `platform`. The tag is the first
// part of the package's seinfo.
import { isPlaceholder } from '../certificates/certificate.js';
import { likelySignerTag } from '../selinux/policy.js';
import { type PackageView, hasBuiltInId } from './records.js';
import { type Signing, descendsFrom, haveSameSigners, isKnown } from './signing.js';

/**
 * Returns `platform` if `signing` is the platform key or was rotated from it, and otherwise `default`. Returns
 * `undefined` if either signer is unknown.
 */
export function signerTagByKey(platform: Signing | undefined, signing: Signing | undefined): string | undefined {
  if (platform === undefined || !isKnown(platform)) return undefined;
  if (signing === undefined || !isKnown(signing)) return undefined;
  const hasPlatformLineage = haveSameSigners(signing, platform) || descendsFrom(signing, platform);
  return hasPlatformLineage ? 'platform' : 'default';
}

/**
 * Whether the package is signed with a placeholder certificate. Unlike `apk.hasMadeUpSigner`, this also detects a
 * placeholder that was written to a fake device's files and then loaded back.
 */
function hasPlaceholderSigner({ apk }: PackageView): boolean {
  return apk.signing.certificates.some(isPlaceholder);
}

/**
 * Returns `platform` if the package seems to have the platform key, `default` if not, and `undefined` if that is
 * unknown.
 */
function signerTagOfKey(record: PackageView, platform: Signing | undefined): string | undefined {
  const tag = signerTagByKey(platform, record.apk.signing);
  const isPlaceholderSigner = hasPlaceholderSigner(record);
  if (tag !== undefined && !isPlaceholderSigner) return tag;

  // The package's key is unknown or a placeholder, or the platform key is unknown. So guess: a package with a built-in
  // app id, such as 1000, probably has the platform key.
  if (hasBuiltInId(record)) return 'platform';
  return isPlaceholderSigner ? (tag ?? 'default') : undefined;
}

/** Returns the SELinux policy's name for a package's signer, or `undefined` if it cannot be determined. */
export function signerTagOf(record: PackageView, platform: Signing | undefined): string | undefined {
  if (record.signerTag !== null) return record.signerTag;
  const tag = signerTagOfKey(record, platform);
  return tag === undefined ? undefined : likelySignerTag(record, tag);
}

/**
 * Whether the package's current signer is the platform key. A key rotated from the platform key does not count. Returns
 * `undefined` if the answer cannot be determined.
 */
export function hasPlatformKey(record: PackageView, platform: Signing | undefined): boolean | undefined {
  const { signing } = record.apk;
  const areKeysReal = platform !== undefined && isKnown(platform) && isKnown(signing) && !hasPlaceholderSigner(record);
  if (areKeysReal) return haveSameSigners(signing, platform);
  const tag = signerTagOf(record, platform);
  return tag === undefined ? undefined : tag === 'platform';
}
