// Models SELinuxMMAC.getSeInfo. A package's seinfo is what Android passes to the SELinux policy: the policy's name for
// the signer, whether the package is privileged, and its target SDK. On a loaded device, any of these may be unknown.
import { PREVIEW_SDK } from '../core/api-level.js';
import { isPrivileged } from './privilege.js';
import { type Apk, type SeinfoTargetSource, type PackageView, isParsed } from './records.js';
import { packageRules } from './rules.js';

/** The fields of a package that this file needs. Both a `PackageRecord` and a snapshot's `PackageState` have them. */
interface Member extends Pick<PackageView, 'status'> {
  readonly apk: Pick<Apk, 'targetSdk' | 'assumedTargetSdk'>;
}

/** Stands for "a very old target SDK". It is lower than every target SDK that the SELinux policy tests for. */
const OLDEST_TARGET_SDK = 0;

/** Returns the APK's target SDK or its fallback, or `null` if the APK has neither. */
function knownTargetSdk({ apk }: Member): number | null {
  return apk.targetSdk ?? apk.assumedTargetSdk;
}

/**
 * Returns the possible target SDKs of a package, most likely first. If the value is known, it is the only entry.
 * Otherwise there are two guesses: the device's API level, and a very old target SDK.
 */
export function ownTargetSdks(member: Member, apiLevel: number): number[] {
  const targetSdk = knownTargetSdk(member);
  return targetSdk === null ? [apiLevel, OLDEST_TARGET_SDK] : [targetSdk];
}

/**
 * Returns the lowest target SDK of a shared user's members, such as `[28]`. Only members whose APK Android has parsed
 * and still holds in memory count.
 *
 * If a member's target SDK is unknown, the result has two guesses, the more likely first. The first assumes that the
 * member targets the device's API level. The second assumes a very old target, `OLDEST_TARGET_SDK`.
 */
export function lowestTargetSdks(members: Iterable<Member>, apiLevel: number): number[] {
  // Start above every real API level, at `PREVIEW_SDK` (10000), as Android does. If the loop skips every member, 10000
  // is the result.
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
 * Decides which target SDK a member's seinfo has after a boot: the shared user's, or the member's own.
 * - `boot`: the shared user's. This is the result for every member whose APK the boot parsed.
 * - `itself`: the member's own, if the APK was not parsed and the member's target SDK is the lower of the two.
 * - `shared user`: the shared user's, for any other member.
 *
 * A member that was not parsed, such as one with only kept data, can keep its own value because the boot does not
 * relabel its files.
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

/** The possible values of two seinfo fields, most likely first. A list has a single entry if the value is known. */
export interface PossibleSeinfoFields {
  readonly privileges: readonly boolean[];
  readonly targetSdks: readonly number[];
}

/** Returns the privilege and the target SDK that go into a package's seinfo. */
export function seinfoFieldsOf(record: PackageView, apiLevel: number): PossibleSeinfoFields {
  const { membersShareSeinfo, highestOwnTarget } = packageRules(apiLevel);
  const sharedUser = membersShareSeinfo ? record.sharedUser : null;

  const privileged = sharedUser === null ? isPrivileged(record) : sharedUser.privileged;
  const privileges = privileged === null ? [false, true] : [privileged];
  if (sharedUser !== null && record.seinfoTargetSource !== 'itself') {
    return { privileges, targetSdks: sharedUser.targetSdks };
  }

  const targetSdks = ownTargetSdks(record, apiLevel).map((targetSdk) => Math.min(targetSdk, highestOwnTarget));
  return { privileges, targetSdks };
}
