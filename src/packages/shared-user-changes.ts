// Whether an app is in the shared user that it names, and which updates would change that.
import type { ParsedPackage } from './package-spec.js';
import type { PackageStore } from './package-store.js';
import { type PackageRecord, declaredLimit, hasApk, isLeaving } from './records.js';

/** Android has no manifest for a package that is only data, and the model has none for one from a loaded device. */
function hasOldManifest(record: PackageRecord): boolean {
  return hasApk(record) && record.apk.sharedUserLimit !== 'unknown';
}

/** The two names that Android compares at an update. `undefined` stands for no shared user. */
interface ComparedNames {
  /** `null` where a loaded device does not know the name. */
  readonly before: string | null | undefined;
  readonly after: string | undefined;
}

function comparedNames(record: PackageRecord, parsed: ParsedPackage, store: PackageStore): ComparedNames {
  if (record.sharedUser !== null) return { before: record.sharedUser.name, after: parsed.sharedUserId };

  // The app has an id of its own, though its manifest may name a shared user that it has left.
  if (hasOldManifest(record) && store.rules.comparesDeclaredSharedUsers) {
    return { before: declaredLimit(record.apk)?.sharedUserId, after: parsed.sharedUserId };
  }
  return { before: undefined, after: isLeaving(parsed.apk, store) ? undefined : parsed.sharedUserId };
}

/** If the update is refused for what it says of its shared user: what it tried, as in "change its sharedUserId". */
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
  const wasLeaving = isKeptDataLeaving || (hasOldManifest(record) && isLeaving(record.apk, store));
  if (wasLeaving && !isLeaving(parsed.apk, store)) {
    return 'drop or raise its sharedUserMaxSdkVersion once it is leaving its shared user';
  }
  return undefined;
}
