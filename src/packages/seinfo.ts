// Models SELinuxMMAC.getSeInfo: what Android tells the SELinux policy of a package, as in `platform:privapp:targetSdkVersion=34`.
import { PREVIEW_SDK } from '../core/api-level.js';
import { isPlaceholder } from '../core/certificate.js';
import { APP } from '../uid/ranges.js';
import { type PackageView, type SharedUser, activeMembers } from './records.js';
import { type Signing, descendsFrom, haveSameSigners, isKnown } from './signing.js';

/** What the SELinux policy asks about a package beside its signer. A part is absent where it is not known. */
interface Traits {
  privileged?: boolean;
  targetSdk?: number;
}

/** Matches the end of `default:targetSdkVersion=34`. */
const TARGET_SDK = /:targetSdkVersion=(?<level>\d{1,9})\b/;

/** Stands for a target that is older than any which the policy asks about. */
const OLDEST_TARGET_SDK = 0;

/** A part is absent where the text does not say, as before API 26. */
export function parseSeinfo(seinfo: string | null | undefined): Traits {
  if (seinfo === null || seinfo === undefined) return {};
  const privileged = seinfo.includes(':privapp');
  const level = TARGET_SDK.exec(seinfo)?.groups?.level;
  if (level !== undefined) return { privileged, targetSdk: Number(level) };

  // A text with no target may be of a form that never says `privapp`, so the lack of that word tells nothing.
  return privileged ? { privileged } : {};
}

/** `platform` if the signer is that of the package `android`, or was rotated from it, and else `default`. Both must be known. */
export function signerTagByKey(platform: Signing | undefined, signing: Signing | undefined): string | undefined {
  if (platform === undefined || !isKnown(platform)) return undefined;
  if (signing === undefined || !isKnown(signing)) return undefined;
  const hasPlatformKey = haveSameSigners(signing, platform) || descendsFrom(signing, platform);
  return hasPlatformKey ? 'platform' : 'default';
}

/** The policy's name for a package's signer, which is the first part of its seinfo, if that can be told. */
export function signerTagOf({ seinfo, appId, apk }: PackageView, platform?: Signing): string | undefined {
  if (seinfo !== null) return seinfo.split(':', 1)[0];
  if (appId < APP.first) return 'platform';

  const tag = signerTagByKey(platform, apk.signing);
  if (tag !== undefined) return tag;
  return apk.signing.certificates.some(isPlaceholder) ? 'default' : undefined;
}

function traitsOfPackage({ seinfo, privileged, apk }: PackageView, apiLevel: number): Traits {
  const listed = parseSeinfo(seinfo);
  // An app that was installed with no target counts as made for the release.
  const defaultTargetSdk = apk.hasManifest ? apiLevel : listed.targetSdk;
  const targetSdk = apk.targetSdk ?? defaultTargetSdk;

  if (listed.privileged === true) return { privileged: true, targetSdk };
  return { privileged: privileged ?? listed.privileged, targetSdk };
}

/** A uid is privileged if any of its members is. */
function possiblePrivileges(members: readonly Traits[]): boolean[] {
  if (members.some(({ privileged }) => privileged === true)) return [true];
  if (members.some(({ privileged }) => privileged === undefined)) return [false, true];
  return [false];
}

/** The lowest target among the members. One that is not known is likely the release, but may be far older. */
function possibleTargetSdks(members: readonly Traits[], apiLevel: number): number[] {
  // Android starts from this too, and stays there for a shared user of whose members only data is left.
  let lowest = PREVIEW_SDK;
  for (const { targetSdk } of members) lowest = Math.min(lowest, targetSdk ?? apiLevel);
  const isInDoubt = members.some(({ targetSdk }) => targetSdk === undefined);
  return isInDoubt ? [lowest, OLDEST_TARGET_SDK] : [lowest];
}

/** Each list has the answers that are possible, the likeliest first. It has only one where the answer is known. */
export interface PossibleTraits {
  readonly privileges: readonly boolean[];
  readonly targetSdks: readonly number[];
}

function traitsInCommon(packages: readonly PackageView[], apiLevel: number): PossibleTraits {
  const traits = packages.map((record) => traitsOfPackage(record, apiLevel));
  return { privileges: possiblePrivileges(traits), targetSdks: possibleTargetSdks(traits, apiLevel) };
}

/** What the policy is told of a package up to API 27, when its shared user plays no part. */
export function ownTraitsOf(record: PackageView, apiLevel: number): PossibleTraits {
  return traitsInCommon([record], apiLevel);
}

/** What the policy is told of a package from API 28, which is the same for all members of a shared user. */
export function uidTraitsOf(record: PackageView, apiLevel: number): PossibleTraits {
  const { sharedUser } = record;
  if (sharedUser === null) return ownTraitsOf(record, apiLevel);

  // The package itself counts even if only its data is left. That it may stand twice does no harm.
  const ofMembers = traitsInCommon([record, ...activeMembers(sharedUser)], apiLevel);
  const isBuiltIn = sharedUser.appId < APP.first;
  return {
    privileges: isBuiltIn ? [true] : ofMembers.privileges,
    targetSdks: sharedUser.heldTargetSdks ?? ofMembers.targetSdks,
  };
}

/**
 * To be called before the members of a shared user change. Its first member sets its target SDK, and a boot lowers or
 * raises that to the lowest among the members. Nothing else changes it, so here it is noted down as it stands.
 */
export function holdTargetSdk(sharedUser: SharedUser | null, apiLevel: number): void {
  if (sharedUser === null || sharedUser.members.size === 0) return;
  sharedUser.heldTargetSdks ??= traitsInCommon(activeMembers(sharedUser), apiLevel).targetSdks;
}
