import type { PackageView } from '../packages/records.js';
import type { ProcessRecord } from '../processes/records.js';
import type { UserTables } from '../settings/records.js';
import type { UserRecord } from '../users/records.js';

/** What `files/` may see of a device: its live records, with no way to change them. */
export interface DeviceView {
  readonly apiLevel: number;
  /** Whether it was read from a real device. */
  readonly isLoaded: boolean;
  /** In the order of their first installation. */
  packages(): readonly PackageView[];
  users(): readonly UserRecord[];
  /** Oldest first. */
  processes(): readonly ProcessRecord[];
  /** By user id. Every user has an entry. */
  readonly settings: ReadonlyMap<number, UserTables>;
}
