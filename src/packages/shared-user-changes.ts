// Decides whether Android refuses an update because of its `sharedUserId` or `sharedUserMaxSdkVersion`.
import type { ParsedPackage } from './package-spec.js';
import type { PackageStore } from './package-store.js';
import { type PackageRecord, declaredLimit, hasApk, isLeavingSharedUser } from './records.js';

/**
 * Whether the manifest of the installed version is available to compare with an update. It is not available if only
 * kept data is left, or if the package was loaded from files or dumps.
 */
function hasOldManifest(record: PackageRecord): boolean {
  return hasApk(record) && record.apk.sharedUserLimit !== 'unknown';
}

/** The shared user names that Android compares when an app is updated. `undefined` means no shared user. */
interface ComparedNames {
  /** The name before the update. `null` if the app is in a shared user, but the loaded files did not give its name. */
  readonly before: string | null | undefined;
  readonly after: string | undefined;
}

function comparedNames(record: PackageRecord, parsed: ParsedPackage, store: PackageStore): ComparedNames {
  if (record.sharedUser !== null) return { before: record.sharedUser.name, after: parsed.sharedUserId };

  // The app has its own app id, but its manifest may still declare a shared user that it has left.
  if (hasOldManifest(record) && store.rules.comparesDeclaredSharedUsers) {
    return { before: declaredLimit(record.apk)?.sharedUserId, after: parsed.sharedUserId };
  }
  return { before: undefined, after: isLeavingSharedUser(parsed.apk, store) ? undefined : parsed.sharedUserId };
}

/**
 * Returns why Android refuses the update's shared user settings, or `undefined` if it accepts them. The text completes
 * the message "<package> cannot …", for example with "change its sharedUserId from a.b to none".
 */
export function sharedUserRefusal(
  record: PackageRecord,
  parsed: ParsedPackage,
  store: PackageStore,
): string | undefined {
  const { before, after } = comparedNames(record, parsed, store);
  const isOldNameKnown = before !== null;
  if (isOldNameKnown && before !== after) {
    return `change its sharedUserId from ${before ?? 'none'} to ${after ?? 'none'}`;
  }

  const isKeptDataLeaving = record.wasLeavingAtUninstall && store.rules.keptDataStaysLeaving;
  const wasLeaving = isKeptDataLeaving || (hasOldManifest(record) && isLeavingSharedUser(record.apk, store));
  if (wasLeaving && !isLeavingSharedUser(parsed.apk, store)) {
    return 'drop or raise its sharedUserMaxSdkVersion once it is leaving its shared user';
  }
  return undefined;
}
