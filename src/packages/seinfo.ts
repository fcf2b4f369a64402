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
 * Returns the lowest target SDK of a shared user's members, as a list of candidates. Only members whose code is in memory
 * count. An unknown target SDK is taken to be the device's API level, and adds `OLDEST_TARGET_SDK` as a less likely
 * candidate.
 */
export function lowestTargetSdks(members: Iterable<Member>, apiLevel: number): number[] {
  // Android also starts from this value. It remains the result if no member's code is in memory.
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
 * Returns whose target SDK goes into the seinfo of a shared user's member after a boot.
 * - A member whose code is in memory gets the shared user's.
 * - Any other member keeps its own if that is lower, because the boot does not relabel its files.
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
  if (sharedUser !== null && record.seinfoTargetSource !== 'itself')
    return { privileges, targetSdks: sharedUser.targetSdks };

  const targetSdks = ownTargetSdks(record, apiLevel).map((targetSdk) => Math.min(targetSdk, highestOwnTarget));
  return { privileges, targetSdks };
}
