// What some source reports of a device, with unknowns left out. A source makes one, and the builder makes the device.
import type { Signing } from '../../packages/signing.js';
import type { Row, TableName } from '../../settings/records.js';
import type { UserRecord } from '../../users/records.js';

export type Warn = (message: string) => void;

export interface ReportedPackage {
  readonly packageName: string;
  readonly appId: number;
  readonly system?: boolean | undefined;
  /** Whether its app id is a shared user's. */
  readonly isShared?: boolean | undefined;
  /** Whether an update hides the system image's version. */
  readonly isUpdated?: boolean | undefined;
  readonly signing?: Signing | undefined;
  readonly gids?: readonly number[] | undefined;
}

export interface ReportedSharedUser {
  readonly name: string;
  readonly appId: number;
  readonly signing?: Signing | undefined;
}

export interface ReportedUser extends Partial<Record<TableName, readonly Row[] | undefined>> {
  readonly id: number;
  readonly details?: Partial<Omit<UserRecord, 'id'>> | undefined;
  /** Whether each package is installed for the user. As on Android, one that is not named is. */
  readonly installs?: ReadonlyMap<string, boolean> | undefined;
}

/** What a source calls the place of each fact, for warnings. */
export interface Places {
  readonly release: string;
  readonly packages: string;
  readonly users: string;
  user(userId: number): string;
  installs(userId: number): string;
  table(userId: number, table: TableName): string;
}

/** A test that the source's release passes. */
export type Clue = (apiLevel: number) => boolean;

export interface Inventory {
  readonly places: Places;
  /** Remarks that only the source can make, such as that two of its files disagree. */
  readonly notes: readonly string[];
  readonly apiLevel?: number | undefined;
  readonly clues: readonly Clue[];
  readonly packages: readonly ReportedPackage[];
  /** Whether `packages` is the package manager's own table, and so leaves none out. */
  readonly hasAllPackages: boolean;
  readonly sharedUsers: readonly ReportedSharedUser[];
  readonly users: readonly ReportedUser[];
  readonly nextSerialNumber?: number | undefined;
}
