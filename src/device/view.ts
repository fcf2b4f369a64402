import type { AndroidError } from '../core/android-error.js';
import type { CreatableUserType } from '../core/vocabulary.js';
import type { PackageView } from '../packages/records.js';
import type { ProcessRecord } from '../processes/records.js';
import type { UserTables } from '../settings/records.js';
import type { UserRecord } from '../users/records.js';

/** A read-only view of a device's live records, for the code in `files/` and `shell/`. */
export interface DeviceView {
  readonly apiLevel: number;
  /** Whether the device was loaded from a real device's files or dumps. */
  readonly isLoaded: boolean;
  /** Returns all packages, in the order of their first installation. */
  packages(): readonly PackageView[];
  package(packageName: string): PackageView | undefined;
  /** Returns all users, sorted by id. */
  users(): readonly UserRecord[];
  /** The user limit that is in effect. It may be `Infinity`. */
  maxUsers(): number;
  /**
   * Returns the error that Android gives when asked to create a profile without a parent.
   * The shell needs it for `pm create-user` without `--profileOf`. It cannot get the error from `createUser`, which
   * fills in a default parent.
   */
  refusalWithoutParent(type: CreatableUserType): AndroidError;
  /** Returns the running processes, oldest first. */
  processes(): readonly ProcessRecord[];
  /** The settings tables of each user, keyed by user id. Every user has an entry. */
  readonly settings: ReadonlyMap<number, UserTables>;
}
