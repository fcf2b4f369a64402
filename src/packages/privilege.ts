// Determines whether a package is privileged. It can become so in two ways:
// - The system image or the caller of `install` says so (`setStatedPrivilege`).
// - It inherits the privilege from its shared user. This is recomputed only when Android scans (reads) its APK.
import {
  type PackageRecord,
  type PackageView,
  type Release,
  type SharedUser,
  declaredLimit,
  hasBuiltInId,
  isLeavingSharedUser,
  runsFactoryVersion,
} from './records.js';
import { hasPlatformKey } from './signer-tag.js';
import type { Signing } from './signing.js';

type Privilege = Pick<PackageView, 'inPrivApp' | 'inheritedPrivilege'>;

/** The facts about the device that are needed to compute a package's privilege when its APK is scanned. */
interface ScanContext extends Release {
  readonly platformSigning: Signing | undefined;
  sharedUser(name: string): SharedUser | undefined;
}

/**
 * Whether a package is privileged: either it is in `priv-app` on the system image, or it inherited privilege from its
 * shared user. Returns `null` if this is unknown, because the loaded files or dumps do not state it.
 */
export function isPrivileged({ inPrivApp, inheritedPrivilege }: Privilege): boolean | null {
  if (inPrivApp === true) return true;
  if (inheritedPrivilege === 'until scan' || inheritedPrivilege === 'until boot') return true;
  return inPrivApp === null || inheritedPrivilege === 'unknown' ? null : false;
}

/**
 * Whether a shared user is privileged: it is built in, or at least one member is privileged. Returns `null` if the
 * answer depends on a member whose privilege is unknown.
 */
export function privilegeOfSharedUser(appId: number, members: Iterable<Privilege>): boolean | null {
  if (hasBuiltInId({ appId })) return true;
  let answer: false | null = false;
  for (const member of members) {
    const privileged = isPrivileged(member);
    if (privileged === true) return true;
    if (privileged === null) answer = null;
  }
  return answer;
}

/**
 * Converts a `privileged` value, from a caller or a loaded file, into `inPrivApp` and `inheritedPrivilege`. For a
 * system app, `true` means that it is in `priv-app`. For any other app, `true` means that it inherited the privilege
 * from a shared user.
 */
export function statedPrivilege(system: boolean, privileged: boolean | null): Privilege {
  if (system) return { inPrivApp: privileged, inheritedPrivilege: 'none' };
  if (privileged === null) return { inPrivApp: false, inheritedPrivilege: 'unknown' };
  return { inPrivApp: false, inheritedPrivilege: privileged ? 'until scan' : 'none' };
}

/** Stores the `privileged` value that the caller passed to `install`. The package must be scanned afterwards. */
export function setStatedPrivilege(record: PackageRecord, privileged: boolean): void {
  const mayLosePrivilege = !privileged && isPrivileged(record) !== false;
  Object.assign(record, statedPrivilege(record.system, privileged));
  if (mayLosePrivilege && record.sharedUser !== null) recountPrivilege(record.sharedUser);
}

/** Recomputes a shared user's privilege from its members. Call this after it loses a privileged member. */
export function recountPrivilege(sharedUser: SharedUser): void {
  sharedUser.privileged = privilegeOfSharedUser(sharedUser.appId, sharedUser.members);
}

/**
 * Returns the shared user from which the package can inherit privilege, if any. On API 33 and 34 this can be a shared
 * user that the app has left with `sharedUserMaxSdkVersion`, because the manifest still declares it.
 */
function sharedUserToInheritFrom({ sharedUser, apk }: PackageRecord, context: ScanContext): SharedUser | undefined {
  if (isLeavingSharedUser(apk, context) && !context.rules.leavingAppInheritsPrivilege) return undefined;
  if (sharedUser !== null) return sharedUser;
  const limit = declaredLimit(apk);
  return limit === undefined ? undefined : context.sharedUser(limit.sharedUserId);
}

/**
 * Whether the package inherits privilege from its shared user. From API 28 it does if the shared user is privileged,
 * unless the package is signed with the platform key. Returns `undefined` if a loaded device lacks the facts to decide.
 */
function inheritsPrivilege(record: PackageRecord, context: ScanContext): boolean | undefined {
  const { rules } = context;
  if (!rules.membersShareSeinfo) return false;
  const mayBeLeaving = rules.canLeaveSharedUser && record.apk.sharedUserLimit === 'unknown';
  if (mayBeLeaving) return undefined;

  const sharedUser = sharedUserToInheritFrom(record, context);
  if (sharedUser === undefined || sharedUser.privileged === false) return false;
  const isPlatformSigned = hasPlatformKey(record, context.platformSigning);
  if (isPlatformSigned === true) return false;
  const isKnown = isPlatformSigned !== undefined && sharedUser.privileged !== null;
  return isKnown ? true : undefined;
}

/**
 * Passes privilege between a package and its shared user when Android scans the package's APK.
 * 1. If the package is privileged, its shared user becomes privileged.
 * 2. `inheritedPrivilege` is updated: does the package now get privilege from its shared user?
 */
export function scanPrivilege(record: PackageRecord, context: ScanContext): void {
  if (record.sharedUser !== null && isPrivileged(record) === true) record.sharedUser.privileged = true;

  const inherits = inheritsPrivilege(record, context);
  if (inherits === undefined) return;
  if (runsFactoryVersion(record)) {
    record.inheritedPrivilege = inherits ? 'until boot' : 'none';
  } else if (record.inheritedPrivilege !== 'until boot') {
    record.inheritedPrivilege = inherits ? 'until scan' : 'none';
  }
}

/**
 * Lets the next scan decide again whether a system app inherits privilege. Called at boot.
 *
 * Privilege that a factory version inherited from its shared user is marked `until boot`, and the scan of an update
 * leaves that mark alone. This changes the mark to `until scan`, which any scan may replace.
 */
export function forgetPrivilegeOfFactoryVersion(record: PackageRecord): void {
  if (record.inheritedPrivilege === 'until boot') record.inheritedPrivilege = 'until scan';
}
