// Models SELinuxMMAC.getSeInfo: what Android tells the SELinux policy of a package, as in `platform:privapp:targetSdkVersion=34`.
import { isPlaceholder } from '../core/certificate.js';
import { APP } from '../uid/ranges.js';
import type { PackageView } from './records.js';
import { type Signing, descendsFrom, haveSameSigners, isKnown } from './signing.js';

/** A part is absent where the text does not say, as before API 26. */
export function parseSeinfo(seinfo: string | null | undefined): { privileged?: boolean; targetSdk?: number } {
  const target = /:targetSdkVersion=(\d{1,9})\b/.exec(seinfo ?? '')?.[1];
  const privileged = seinfo?.includes(':privapp') === true;
  return target !== undefined ? { privileged, targetSdk: Number(target) } : privileged ? { privileged } : {};
}

/** The policy's name for a signer, if both it and that of the package `android` are known. A rotation does not change it. */
export function signerBeside(platform: Signing | undefined, signing: Signing | undefined): string | undefined {
  if (!platform || !signing || !isKnown(platform) || !isKnown(signing)) return undefined;
  return haveSameSigners(signing, platform) || descendsFrom(signing, platform) ? 'platform' : 'default';
}

export function signerOf({ seinfo, appId, apk: { signing } }: PackageView, platform?: Signing): string | undefined {
  if (seinfo !== null) return seinfo.split(':', 1)[0];
  if (appId < APP.first) return 'platform';
  return signerBeside(platform, signing) ?? (signing.certificates.some(isPlaceholder) ? 'default' : undefined);
}

/** What the members of a uid have in common, as lists of the answers that are possible, the likeliest first. */
export function traitsOf(
  members: readonly PackageView[],
  apiLevel: number,
): { privileges: boolean[]; targetSdks: number[] } {
  const traits = members.map(({ seinfo, privileged, apk }) => {
    const listed = parseSeinfo(seinfo);
    // An app that was installed with no target counts as made for the release.
    const targetSdk = apk.targetSdk ?? (apk.hasManifest ? apiLevel : listed.targetSdk);
    return { privileged: listed.privileged === true || (privileged ?? listed.privileged), targetSdk };
  });
  const lowest = traits.reduce((low, { targetSdk = apiLevel }) => Math.min(low, targetSdk), Infinity);
  const has = (privileged: boolean | undefined): boolean => traits.some((member) => member.privileged === privileged);
  return {
    privileges: has(true) ? [true] : has(undefined) ? [false, true] : [false],
    targetSdks: traits.some(({ targetSdk }) => targetSdk === undefined) ? [lowest, 0] : [lowest],
  };
}
