// An inventory holds the facts that a source (system files, command output or a bug report) states about a device.
// Unknown facts are left out. The modules in sources/ create an inventory, and `buildDevice` turns it into a device.
import type { Origin } from '../../core/origin.js';
import type { UserRestriction } from '../../core/vocabulary.js';
import type { PackageUserState } from '../../packages/kept-data.js';
import type { Signing } from '../../packages/signing.js';
import type { TableName } from '../../settings/records.js';
import type { UserRecord } from '../../users/records.js';
import type { UserLimitOptions } from '../../users/user-options.js';
import type { Seinfo } from '../system/seinfo.js';
import type { Warnings } from './warnings.js';

/**
 * The fields in which the factory version of an updated system app can differ from the update. An absent field is
 * assumed to have the same value as in the update.
 */
export type ReportedFactoryVersion = Pick<ReportedPackage, 'targetSdk' | 'defaultsToDeviceProtected'>;

/** A factory version with no known details. Its fields are assumed to equal those of the update. */
export const UNKNOWN_FACTORY_VERSION: ReportedFactoryVersion = {};

/**
 * Means that a user has either the installed app or only its kept data, and it is not known which. For example,
 * `pm list packages -u` prints the same row for both.
 */
export const APP_OR_DATA = 'app or data';

export type ReportedUserState = PackageUserState | typeof APP_OR_DATA;

export interface ReportedPackage {
  readonly packageName: string;
  readonly appId: number;
  readonly system?: boolean | undefined;
  readonly privileged?: boolean | undefined;
  readonly isStaticLibrary?: boolean | undefined;
  /** The seinfo column of packages.list. For a package from `dumpsys package`, only the `signerTag` part is known. */
  readonly seinfo?: Seinfo | undefined;
  /**
   * The app's data folder as it was loaded, such as `/data/user/10/org.demo`. It may be the folder of any user. If it
   * contradicts `defaultsToDeviceProtected`, the folder takes precedence.
   */
  readonly dataDir?: string | undefined;
  readonly defaultsToDeviceProtected?: boolean | undefined;
  readonly volumeUuid?: string | undefined;
  /** Whether the package belongs to a shared user. */
  readonly isShared?: boolean | undefined;
  /** Present if the package is an updated system app. The factory version is the one on the system image. */
  readonly factoryVersion?: ReportedFactoryVersion | undefined;
  /** False if the APK is gone and only the app's data is left. */
  readonly hasCode?: boolean | undefined;
  readonly targetSdk?: number | undefined;
  readonly signing?: Signing | undefined;
  readonly gids?: readonly number[] | undefined;
}

/** Returns the app ids that occur in more than one entry. */
export function repeatedAppIds(entries: readonly { readonly appId: number }[]): Set<number> {
  const seen = new Set<number>();
  const repeated = new Set<number>();
  for (const { appId } of entries) {
    if (seen.has(appId)) repeated.add(appId);
    seen.add(appId);
  }
  return repeated;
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

/**
 * Use this as a user's `details` if they are missing and other code already warns about that. With `undefined`,
 * `buildDevice` would add a second warning.
 */
export const NO_DETAILS_ALREADY_WARNED: Partial<UserRecord> = {};

export interface ReportedUser extends Partial<Record<TableName, readonly ReportedRow[] | undefined>> {
  readonly id: number;
  /** The user's name, type, flags and so on. If this is absent, `buildDevice` uses defaults and adds a warning. */
  readonly details?: Partial<Omit<UserRecord, 'id'>> | undefined;
  /**
   * The state of each package in this user, by package name. A package that is missing from the map counts as
   * installed, as on Android. `listsAllItsPackages` reverses that default.
   */
  readonly installs?: ReadonlyMap<string, ReportedUserState> | undefined;
  /** Whether `installs` is complete. If so, this user has only the packages in `installs`. */
  readonly listsAllItsPackages?: boolean | undefined;
}

/** The names that warnings use for the files or sections of the input, such as `users/10.xml` for user 10. */
export interface SourceLabels {
  readonly release: string;
  user(userId: number): string;
  installs(userId: number): string;
  /**
   * Returns the name that warnings use for a user's settings table, such as `users/0/settings_ssaid.xml`. Returns
   * `undefined` to turn off the warning that the table is missing. That is done in two cases:
   * - This kind of input never has the table.
   * - Another warning already explains why the table is missing.
   */
  table(userId: number, table: TableName): string | undefined;
}

/**
 * A test of whether the source could be from the given API level. Clues are used to guess the API level when the source
 * does not state it.
 */
export type Clue = (apiLevel: number) => boolean;

export interface Inventory {
  readonly origin: Origin;
  readonly places: SourceLabels;
  /** The warnings found while reading the source, such as that two files disagree. `buildDevice` adds more to these. */
  readonly warnings: Warnings;
  readonly apiLevel?: number | undefined;
  readonly clues: readonly Clue[];
  readonly packages: readonly ReportedPackage[];
  /** Whether `packages` comes from the package manager's own table (packages.xml), and is therefore complete. */
  readonly hasAllPackages: boolean;
  readonly sharedUsers: readonly ReportedSharedUser[];
  readonly users: readonly ReportedUser[];
  /** The restrictions that apply to every user, where the source lists them separately from each user's `details`. */
  readonly globalRestrictions?: readonly UserRestriction[] | undefined;
  readonly userLimits?: UserLimitOptions | undefined;
  /** The users that were removed since the last boot, oldest first. */
  readonly removedUserIds?: readonly number[] | undefined;
  readonly nextSerialNumber?: number | undefined;
}
