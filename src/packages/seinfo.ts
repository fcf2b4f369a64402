// Models SELinuxMMAC.getSeInfo: what Android tells the SELinux policy of a package. That is the policy's name for its signer,
// whether it is privileged, and its target SDK. A loaded device may not know one of them.
import { PREVIEW_SDK } from '../core/api-level.js';
import { isPrivileged } from './privilege.js';
import { type Apk, type SeinfoTargetSource, type PackageView, isParsed } from './records.js';
import { packageRules } from './rules.js';

/** What a live record and a stored one have in common. */
interface Member extends Pick<PackageView, 'status'> {
  readonly apk: Pick<Apk, 'targetSdk' | 'assumedTargetSdk'>;
}

/** Stands for a target that is older than any which the policy asks about. */
const OLDEST_TARGET_SDK = 0;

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
export function seinfoTargetSourceAfterBoot(
  member: Member,
  sharedTargetSdks: readonly number[],
  apiLevel: number,
): SeinfoTargetSource {
  if (isParsed(member)) return 'boot';
  const own = Math.min(...ownTargetSdks(member, apiLevel));
  const shared = Math.min(...sharedTargetSdks);
  return own < shared ? 'itself' : 'shared user';
}

/** Each list has the answers that are possible, the likeliest first. It has only one where the answer is known. */
export interface PossibleSeinfoFields {
  readonly privileges: readonly boolean[];
  readonly targetSdks: readonly number[];
}

/** What the policy is told of a package beside its signer. */
export function seinfoFieldsOf(record: PackageView, apiLevel: number): PossibleSeinfoFields {
  const { membersShareSeinfo, highestOwnTarget } = packageRules(apiLevel);
  const sharedUser = membersShareSeinfo ? record.sharedUser : null;

  const privileged = sharedUser === null ? isPrivileged(record) : sharedUser.privileged;
  const privileges = privileged === null ? [false, true] : [privileged];
  if (sharedUser !== null && record.seinfoTargetSource !== 'itself')
    return { privileges, targetSdks: sharedUser.targetSdks };

  const targetSdks = ownTargetSdks(record, apiLevel).map((targetSdk) => Math.min(targetSdk, highestOwnTarget));
  return { privileges, targetSdks };
}
