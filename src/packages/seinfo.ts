// Models SELinuxMMAC.getSeInfo: what Android tells the SELinux policy of a package. That is the policy's name for its signer,
// whether it is privileged, and its target SDK. A loaded device may not know one of them.
import { PREVIEW_SDK } from '../core/api-level.js';
import { isPlaceholder } from '../core/certificate.js';
import { likelySignerTag } from '../selinux/policy.js';
import { type Labeller, type PackageView, hasBuiltInId, isParsed } from './records.js';
import { packageRules } from './rules.js';
import { type Signing, descendsFrom, haveSameSigners, isKnown } from './signing.js';

/** What a live record and a stored one have in common. */
type Member = Pick<PackageView, 'status' | 'privileged' | 'apk'>;

/** Stands for a target that is older than any which the policy asks about. */
const OLDEST_TARGET_SDK = 0;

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
  const isMadeUp = hasPlaceholderSigner(record);
  if (tag !== undefined && !isMadeUp) return tag;

  // With no real key to go by, a built-in uid is a good guess for the platform's.
  if (hasBuiltInId(record)) return 'platform';
  return isMadeUp ? (tag ?? 'default') : undefined;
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

/** Whether any of the packages is privileged, or `null` if that is not known. */
export function isAnyPrivileged(members: Iterable<Member>): boolean | null {
  let answer: false | null = false;
  for (const { privileged } of members) {
    if (privileged === true) return true;
    if (privileged === null) answer = null;
  }
  return answer;
}

/** The target that the APK states or is assumed to have, or `null` if it is not known. */
function knownTargetSdk({ apk }: Member): number | null {
  return apk.targetSdk ?? apk.assumedTargetSdk;
}

/** The likeliest first. A target that is not known is likely the release, but may be far older. */
export function ownTargetSdks(member: Member, apiLevel: number): number[] {
  const targetSdk = knownTargetSdk(member);
  return targetSdk === null ? [apiLevel, OLDEST_TARGET_SDK] : [targetSdk];
}

/** The lowest target among the members that are parsed, in the same form. */
export function lowestTargetSdks(members: Iterable<Member>, apiLevel: number): number[] {
  // Android starts from this too, and stays there for a shared user of whose members only data is left.
  let lowest = PREVIEW_SDK;
  let isInDoubt = false;
  for (const member of members) {
    if (!isParsed(member)) continue;
    const targetSdk = knownTargetSdk(member);
    if (targetSdk === null) isInDoubt = true;
    lowest = Math.min(lowest, targetSdk ?? apiLevel);
  }
  return isInDoubt ? [lowest, OLDEST_TARGET_SDK] : [lowest];
}

/**
 * A boot labels the parsed members with the shared user's target. It does not touch the files of the others, whose own
 * target still counts where it is lower.
 */
export function labellerAfterBoot(member: Member, sharedTargetSdks: readonly number[], apiLevel: number): Labeller {
  if (isParsed(member)) return 'boot';
  const own = Math.min(...ownTargetSdks(member, apiLevel));
  const shared = Math.min(...sharedTargetSdks);
  return own < shared ? 'itself' : 'shared user';
}

/** Each list has the answers that are possible, the likeliest first. It has only one where the answer is known. */
export interface PossibleTraits {
  readonly privileges: readonly boolean[];
  readonly targetSdks: readonly number[];
}

/** What the policy is told of a package beside its signer. */
export function traitsOf(record: PackageView, apiLevel: number): PossibleTraits {
  const { membersShareSeinfo, highestOwnTarget } = packageRules(apiLevel);
  const sharedUser = membersShareSeinfo ? record.sharedUser : null;

  const { privileged } = sharedUser ?? record;
  const privileges = privileged === null ? [false, true] : [privileged];
  if (sharedUser !== null && record.labelledBy !== 'itself') return { privileges, targetSdks: sharedUser.targetSdks };

  const targetSdks = ownTargetSdks(record, apiLevel).map((targetSdk) => Math.min(targetSdk, highestOwnTarget));
  return { privileges, targetSdks };
}
