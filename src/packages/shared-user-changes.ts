// Whether an app is in the shared user that it names, and which updates would change that.
import type { ParsedPackage } from './package-spec.js';
import type { PackageStore } from './package-store.js';
import type { Apk, PackageRecord } from './records.js';

/** An app that is leaving gets an id of its own at a fresh install. One that is a member already stays. */
export function isLeaving({ sharedUserLimit }: Apk, { rules, apiLevel }: PackageStore): boolean {
  return rules.canLeaveSharedUser && sharedUserLimit !== null && sharedUserLimit.maxSdkVersion < apiLevel;
}

/** Why the update is refused for what it says of its shared user, if it is. */
export function sharedUserChange(
  record: PackageRecord,
  parsed: ParsedPackage,
  store: PackageStore,
): string | undefined {
  const willLeave = isLeaving(parsed.apk, store);
  const hasManifest = record.apk.hasManifest && record.status !== 'data-only';
  let before = record.sharedUser?.name;
  let after = parsed.sharedUserId;
  if (record.sharedUser === null) {
    if (hasManifest && store.rules.comparesDeclaredSharedUsers) before = record.apk.sharedUserLimit?.sharedUserId;
    else if (willLeave) after = undefined;
  }
  // A loaded device may not know the name.
  if (before !== null && before !== after)
    return `change its sharedUserId from ${before ?? 'none'} to ${after ?? 'none'}`;
  const rejoins = hasManifest && isLeaving(record.apk, store) && !willLeave;
  return rejoins ? 'drop or raise its sharedUserMaxSdkVersion once it is leaving its shared user' : undefined;
}
