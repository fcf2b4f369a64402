// Models SELinuxMMAC.getSeInfo: what Android tells the SELinux policy of a package, as in `platform:privapp:targetSdkVersion=34`.
import { isPlaceholder } from '../core/certificate.js';
import { APP } from '../uid/ranges.js';
import type { PackageView } from './records.js';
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

/** The policy's name for a signer, if both it and that of the package `android` are known. A rotation does not change it. */
export function signerBeside(platform: Signing | undefined, signing: Signing | undefined): string | undefined {
  if (platform === undefined || !isKnown(platform)) return undefined;
  if (signing === undefined || !isKnown(signing)) return undefined;
  const hasPlatformKey = haveSameSigners(signing, platform) || descendsFrom(signing, platform);
  return hasPlatformKey ? 'platform' : 'default';
}

/** The policy's name for a package's signer, which is the first part of its seinfo, if that can be told. */
export function signerOf({ seinfo, appId, apk }: PackageView, platform?: Signing): string | undefined {
  if (seinfo !== null) return seinfo.split(':', 1)[0];
  if (appId < APP.first) return 'platform';

  const signer = signerBeside(platform, apk.signing);
  if (signer !== undefined) return signer;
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

/** A uid has the lowest target among its members. One that is not known is likely the release, but may be far older. */
function possibleTargetSdks(members: readonly Traits[], apiLevel: number): number[] {
  let lowest = Infinity;
  for (const { targetSdk } of members) lowest = Math.min(lowest, targetSdk ?? apiLevel);
  const isInDoubt = members.some(({ targetSdk }) => targetSdk === undefined);
  return isInDoubt ? [lowest, OLDEST_TARGET_SDK] : [lowest];
}

/** What the members of a uid have in common, as lists of the answers that are possible, the likeliest first. */
export function traitsOf(
  members: readonly PackageView[],
  apiLevel: number,
): { privileges: boolean[]; targetSdks: number[] } {
  const traits = members.map((member) => traitsOfPackage(member, apiLevel));
  return { privileges: possiblePrivileges(traits), targetSdks: possibleTargetSdks(traits, apiLevel) };
}
