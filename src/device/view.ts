import type { AndroidError } from '../core/android-error.js';
import type { CreatableUserType } from '../core/vocabulary.js';
import type { PackageView } from '../packages/records.js';
import type { ProcessRecord } from '../processes/records.js';
import type { UserTables } from '../settings/records.js';
import type { UserRecord } from '../users/records.js';

/** What `files/` and `shell/` may see of a device: its live records, with no way to change them. */
export interface DeviceView {
  readonly apiLevel: number;
  /** Whether it was read from a real device. */
  readonly isLoaded: boolean;
  /** In the order of their first installation. */
  packages(): readonly PackageView[];
  package(packageName: string): PackageView | undefined;
  /** By id. */
  users(): readonly UserRecord[];
  /** The user limit that is in effect. It may be `Infinity`. */
  maxUsers(): number;
  /** Why Android refuses a profile for which no parent is named. `createUser` cannot ask for one. */
  refusalWithoutParent(type: CreatableUserType): AndroidError;
  /** Oldest first. */
  processes(): readonly ProcessRecord[];
  /** By user id. Every user has an entry. */
  readonly settings: ReadonlyMap<number, UserTables>;
}
