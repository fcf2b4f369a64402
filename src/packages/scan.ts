// Models a scan: the state that Android recomputes each time it reads a package's APK. A scan happens at an install, at
// a boot, and when a system app's update is removed.
import type { PackageStore } from './package-store.js';
import { scanPrivilege } from './privilege.js';
import { type SeinfoTargetSource, type PackageRecord, type SharedUser, isParsed } from './records.js';
import { ownTargetSdks } from './seinfo.js';
import { mergeSigner } from './shared-user-signing.js';

/**
 * Whether the shared user already has a member from which it can take a target SDK. From API 33 only a member whose
 * code is in memory counts. A package that is being updated can count, because its old version is still a member.
 */
function hasMemberWithTargetSdk(store: PackageStore, { members }: SharedUser): boolean {
  if (!store.rules.targetSdkNeedsParsedMember) return members.size > 0;
  for (const member of members) {
    if (isParsed(member)) return true;
  }
  return false;
}

function seinfoTargetSourceOf(store: PackageStore, record: PackageRecord, sharedUser: SharedUser): SeinfoTargetSource {
  if (record.seinfoTargetSource === 'boot') return 'boot';
  return hasMemberWithTargetSdk(store, sharedUser) ? 'shared user' : 'itself';
}

/**
 * Scans a package, as Android does when it reads the APK. This updates the package's shared user, recomputes the
 * package's privilege, and sets its status to `active`.
 *
 * A new package is stored only after its scan. So during the scan it is not yet in `sharedUser.members`.
 */
export function scan(store: PackageStore, record: PackageRecord): void {
  const { sharedUser } = record;
  if (sharedUser !== null) {
    record.seinfoTargetSource = seinfoTargetSourceOf(store, record, sharedUser);
    if (sharedUser.members.size === 0) sharedUser.targetSdks = ownTargetSdks(record, store.apiLevel);
    mergeSigner(sharedUser, record, store.rules);
  }
  scanPrivilege(record, store);
  record.wasLeavingAtUninstall = false;
  store.setStatus(record, 'active');
}
