import type { UserRestriction, UserType } from '../core/vocabulary.js';
import type { PackageRecord } from './records.js';

/** What an operation did to one package, as lists of user ids. The other subsystems act on it. */
export interface PackageChange {
  readonly packageName: string;
  readonly appId: number;
  readonly addedFor: readonly number[];
  /** The users whose copy gave way to another version. */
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

/** What the package manager asks of the user manager. */
export interface Users {
  ids(): number[];
  has(userId: number): boolean;
  isAdmin(userId: number): boolean;
  /** The parent of a profile, and any other user itself. */
  profileParentOf(userId: number): number;
  profilesOf(userId: number): readonly { readonly id: number; readonly type: UserType }[];
  /** Throws for a user that does not exist. */
  existing(userId: number): { readonly restrictions: readonly UserRestriction[] };
}
