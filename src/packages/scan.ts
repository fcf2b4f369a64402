// What Android works out each time that it reads a package's APK: at an install, at a boot, and when an update is removed.
import type { PackageStore } from './package-store.js';
import { scanPrivilege } from './privilege.js';
import { type SeinfoTargetSource, type PackageRecord, type SharedUser, isParsed } from './records.js';
import { ownTargetSdks } from './seinfo.js';
import { mergeSigner } from './shared-user-signing.js';

/** Whether the shared user has a member that Android takes its target SDK from. The package's old version can be one. */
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
 * Makes the package active with the APK that its record has. A new package is stored afterwards, so it is not yet among
 * the members of its shared user.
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
