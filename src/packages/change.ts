import type { UserRestriction, UserType } from '../core/vocabulary.js';
import type { PackageRecord } from './records.js';

/**
 * What an operation did to one package, as lists of the affected user ids. The device uses it to update processes and
 * settings, and to send events.
 */
export interface PackageChange {
  readonly packageName: string;
  readonly appId: number;
  readonly addedFor: readonly number[];
  /** The users who had the package already, and now have another version of it. */
  readonly replacedFor: readonly number[];
  readonly removedFor: readonly number[];
  /** The users to whom Android sends `ACTION_UID_REMOVED`. */
  readonly uidRemovedFor: readonly number[];
}

export function changeOf(record: PackageRecord, lists: Partial<PackageChange>): PackageChange {
  return {
    packageName: record.packageName,
    appId: record.appId,
    addedFor: lists.addedFor ?? [],
    replacedFor: lists.replacedFor ?? [],
    removedFor: lists.removedFor ?? [],
    uidRemovedFor: lists.uidRemovedFor ?? [],
  };
}

/** The methods of the user manager that the package manager needs. */
export interface Users {
  ids(): number[];
  has(userId: number): boolean;
  isAdmin(userId: number): boolean;
  /** Returns the parent's id if the user is a profile, and otherwise `userId` itself. */
  profileParentOf(userId: number): number;
  profilesOf(userId: number): readonly { readonly id: number; readonly type: UserType }[];
  /** Returns the user with this id, or throws if there is none. */
  existing(userId: number): { readonly restrictions: readonly UserRestriction[] };
}
