// The SELinux policy's name for a package's signer, such as `platform`. It is the first part of the package's seinfo.
import { isPlaceholder } from '../certificates/certificate.js';
import { likelySignerTag } from '../selinux/policy.js';
import { type PackageView, hasBuiltInId } from './records.js';
import { type Signing, descendsFrom, haveSameSigners, isKnown } from './signing.js';

/** `platform` if the signer is that of the package `android`, or was rotated from it, and else `default`. Both must be known. */
export function signerTagByKey(platform: Signing | undefined, signing: Signing | undefined): string | undefined {
  if (platform === undefined || !isKnown(platform)) return undefined;
  if (signing === undefined || !isKnown(signing)) return undefined;
  const hasPlatformLineage = haveSameSigners(signing, platform) || descendsFrom(signing, platform);
  return hasPlatformLineage ? 'platform' : 'default';
}

/** Unlike `hasMadeUpSigner`, this also holds for a placeholder that came through a fake device's files. */
function hasPlaceholderSigner({ apk }: PackageView): boolean {
  return apk.signing.certificates.some(isPlaceholder);
}

/** `platform` or `default`, as far as the package's key tells. */
function signerTagOfKey(record: PackageView, platform: Signing | undefined): string | undefined {
  const tag = signerTagByKey(platform, record.apk.signing);
  const isPlaceholderSigner = hasPlaceholderSigner(record);
  if (tag !== undefined && !isPlaceholderSigner) return tag;

  // With no real key to go by, a built-in uid is a good guess for the platform's.
  if (hasBuiltInId(record)) return 'platform';
  return isPlaceholderSigner ? (tag ?? 'default') : undefined;
}

/** The policy's name for a package's signer, if that can be told. */
export function signerTagOf(record: PackageView, platform: Signing | undefined): string | undefined {
  if (record.signerTag !== null) return record.signerTag;
  const tag = signerTagOfKey(record, platform);
  return tag === undefined ? undefined : likelySignerTag(record, tag);
}

/** Whether the present signer is that of the package `android`, if that can be told. A key rotated from it is not. */
export function hasPlatformKey(record: PackageView, platform: Signing | undefined): boolean | undefined {
  const { signing } = record.apk;
  const areKeysReal = platform !== undefined && isKnown(platform) && isKnown(signing) && !hasPlaceholderSigner(record);
  if (areKeysReal) return haveSameSigners(signing, platform);
  const tag = signerTagOf(record, platform);
  return tag === undefined ? undefined : tag === 'platform';
}
