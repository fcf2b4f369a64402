// What Android works out each time that it reads a package's APK: at an install, at a boot, and when an update is removed.
import type { PackageStore } from './package-store.js';
import {
  type Labeller,
  type PackageRecord,
  type SharedUser,
  declaredLimit,
  isParsed,
  runsFromImage,
} from './records.js';
import { hasPlatformKey, ownTargetSdks } from './seinfo.js';
import { isLeaving } from './shared-user-changes.js';
import { mergeSigner } from './shared-user-signing.js';

/** The shared user whose privilege the package can get. That can be one which it names, and is not in. */
function sourceOfPrivilege(store: PackageStore, { sharedUser, apk }: PackageRecord): SharedUser | undefined {
  if (isLeaving(apk, store) && !store.rules.leaverInheritsPrivilege) return undefined;
  if (sharedUser !== null) return sharedUser;
  const limit = declaredLimit(apk);
  return limit === undefined ? undefined : store.sharedUser(limit.sharedUserId);
}

/** Whether the package gets privilege from a shared user, or `undefined` if a loaded device cannot tell. */
function inheritsPrivilege(store: PackageStore, record: PackageRecord): boolean | undefined {
  const { rules } = store;
  if (!rules.membersShareSeinfo) return false;
  const mayBeLeaving = rules.canLeaveSharedUser && record.apk.sharedUserLimit === 'unknown';
  if (mayBeLeaving) return undefined;

  const source = sourceOfPrivilege(store, record);
  if (source === undefined || source.privileged === false) return false;
  const isPlatformSigned = hasPlatformKey(record, store.platformSigning);
  if (isPlatformSigned === true) return false;
  const isKnown = isPlatformSigned !== undefined && source.privileged !== null;
  return isKnown ? true : undefined;
}

function settlePrivilege(store: PackageStore, record: PackageRecord): void {
  const inherits = inheritsPrivilege(store, record);
  const mayBeInPrivApp = record.system && record.privileged === null;
  if (inherits === undefined || (mayBeInPrivApp && !inherits)) return;

  const imageFollowsScan = runsFromImage(record) && record.imagePrivilege !== 'own';
  if (imageFollowsScan) record.imagePrivilege = inherits ? 'inherited' : 'none';
  record.privileged = inherits || record.imagePrivilege !== 'none';
}

/** Whether the shared user has a member that Android takes its target SDK from. The package's old version can be one. */
function hasLabellingMember(store: PackageStore, { members }: SharedUser): boolean {
  if (!store.rules.labelsOnlyByParsedMembers) return members.size > 0;
  for (const member of members) {
    if (isParsed(member)) return true;
  }
  return false;
}

function labellerOf(store: PackageStore, record: PackageRecord, sharedUser: SharedUser): Labeller {
  if (record.labelledBy === 'boot') return 'boot';
  return hasLabellingMember(store, sharedUser) ? 'shared user' : 'itself';
}

/**
 * Makes the package active with the APK that its record has. A new package is stored afterwards, so it is not yet among
 * the members of its shared user.
 */
export function scan(store: PackageStore, record: PackageRecord): void {
  const { sharedUser } = record;
  if (sharedUser !== null) {
    record.labelledBy = labellerOf(store, record, sharedUser);
    if (sharedUser.members.size === 0) sharedUser.targetSdks = ownTargetSdks(record, store.apiLevel);
    if (record.privileged === true) sharedUser.privileged = true;
    mergeSigner(sharedUser, record, store.rules);
  }
  settlePrivilege(store, record);
  store.setStatus(record, 'active');
}
