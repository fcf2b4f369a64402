// What some source reports of a device, with unknowns left out. A source makes one, and the builder makes the device.
import type { Origin } from '../../core/origin.js';
import type { InstallMarks } from '../../packages/kept-data.js';
import type { Signing } from '../../packages/signing.js';
import type { TableName } from '../../settings/records.js';
import type { UserRecord } from '../../users/records.js';
import type { UserLimitOptions } from '../../users/user-options.js';
import type { Warnings } from './warnings.js';

export interface ReportedPackage {
  readonly packageName: string;
  readonly appId: number;
  readonly system?: boolean | undefined;
  readonly privileged?: boolean | undefined;
  readonly seinfo?: string | undefined;
  /** Whether its app id is a shared user's. */
  readonly isShared?: boolean | undefined;
  /** Whether an update hides the system image's version. */
  readonly isUpdated?: boolean | undefined;
  /** False if the APK is gone and only the app's data is left. */
  readonly hasCode?: boolean | undefined;
  readonly targetSdk?: number | undefined;
  readonly signing?: Signing | undefined;
  readonly gids?: readonly number[] | undefined;
}

export interface ReportedSharedUser {
  readonly name: string;
  readonly appId: number;
  readonly signing?: Signing | undefined;
}

export interface ReportedRow {
  readonly name: string;
  readonly value: string | undefined;
  readonly packageName: string;
}

export interface ReportedUser extends Partial<Record<TableName, readonly ReportedRow[] | undefined>> {
  readonly id: number;
  /** Empty where the source has said why there are none. */
  readonly details?: Partial<Omit<UserRecord, 'id'>> | undefined;
  /** By package. As on Android, one that is not named is installed, unless `lacksTheRest`. */
  readonly installs?: ReadonlyMap<string, InstallMarks> | undefined;
  readonly lacksTheRest?: boolean | undefined;
}

/** What a source calls the place of each fact, for warnings. */
export interface Places {
  readonly release: string;
  user(userId: number): string;
  installs(userId: number): string;
  /** `undefined` for a table that the source never has, or has said why it lacks. */
  table(userId: number, table: TableName): string | undefined;
}

/** A test that the source's release passes. */
export type Clue = (apiLevel: number) => boolean;

export interface Inventory {
  readonly origin: Origin;
  readonly places: Places;
  /** It holds those that only the source can give, such as that two of its files disagree. The builder adds its own. */
  readonly warnings: Warnings;
  readonly apiLevel?: number | undefined;
  readonly clues: readonly Clue[];
  readonly packages: readonly ReportedPackage[];
  /** Whether `packages` is the package manager's own table, and so leaves none out. */
  readonly hasAllPackages: boolean;
  readonly sharedUsers: readonly ReportedSharedUser[];
  readonly users: readonly ReportedUser[];
  readonly userLimits?: UserLimitOptions | undefined;
  readonly nextSerialNumber?: number | undefined;
}
