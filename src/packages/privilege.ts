// Why a package is privileged. The one input is what the system image or the caller states, and `statePrivilege` takes it in.
// Android works out the rest whenever it scans the package's APK, and keeps the result in between.
import {
  type PackageRecord,
  type PackageView,
  type Release,
  type SharedUser,
  declaredLimit,
  hasBuiltInId,
  isLeaving,
  runsFactoryVersion,
} from './records.js';
import { hasPlatformKey } from './signer-tag.js';
import type { Signing } from './signing.js';

type Privilege = Pick<PackageView, 'inPrivApp' | 'inheritedPrivilege'>;

/** What a scan needs to know of the device. */
interface ScanContext extends Release {
  readonly platformSigning: Signing | undefined;
  sharedUser(name: string): SharedUser | undefined;
}

/**
 * A package is privileged for one of two reasons: the system image has it in `priv-app`, or at a scan it inherited the
 * privilege of its shared user. The answer is `null` where a loaded device's source does not say.
 */
export function isPrivileged({ inPrivApp, inheritedPrivilege }: Privilege): boolean | null {
  if (inPrivApp === true) return true;
  if (inheritedPrivilege === 'until scan' || inheritedPrivilege === 'until boot') return true;
  return inPrivApp === null || inheritedPrivilege === 'unknown' ? null : false;
}

/** A shared user is privileged if it is built in, or if any of its members is. */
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

/** What it means that a caller or a source calls a package privileged. Outside the system image, that can only be inherited. */
export function statedPrivilege(system: boolean, privileged: boolean | null): Privilege {
  if (system) return { inPrivApp: privileged, inheritedPrivilege: 'none' };
  if (privileged === null) return { inPrivApp: false, inheritedPrivilege: 'unknown' };
  return { inPrivApp: false, inheritedPrivilege: privileged ? 'until scan' : 'none' };
}

/** Takes in what the caller states at an install. A scan must follow. */
export function statePrivilege(record: PackageRecord, privileged: boolean): void {
  const mayLosePrivilege = !privileged && isPrivileged(record) !== false;
  Object.assign(record, statedPrivilege(record.system, privileged));
  if (mayLosePrivilege && record.sharedUser !== null) recountPrivilege(record.sharedUser);
}

/** For a shared user that has lost a privileged member. */
export function recountPrivilege(sharedUser: SharedUser): void {
  sharedUser.privileged = privilegeOfSharedUser(sharedUser.appId, sharedUser.members);
}

/** The shared user whose privilege the package can inherit. An app that has left a shared user still names it. */
function sharedUserToInheritFrom({ sharedUser, apk }: PackageRecord, context: ScanContext): SharedUser | undefined {
  if (isLeaving(apk, context) && !context.rules.leavingAppInheritsPrivilege) return undefined;
  if (sharedUser !== null) return sharedUser;
  const limit = declaredLimit(apk);
  return limit === undefined ? undefined : context.sharedUser(limit.sharedUserId);
}

/**
 * From API 28 a package inherits the privilege of its shared user, unless it has the platform key. The answer is
 * `undefined` if a loaded device cannot tell.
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

/** The part of a scan that bears on privilege: the package passes its own to its shared user, and then inherits. */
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

/** At a boot, Android forgets what the factory version of an updated app had inherited. */
export function forgetPrivilegeOfFactoryVersion(record: PackageRecord): void {
  if (record.inheritedPrivilege === 'until boot') record.inheritedPrivilege = 'until scan';
}
