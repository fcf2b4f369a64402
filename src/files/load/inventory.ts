// What some source reports of a device, with unknowns left out. A source makes one, and the builder makes the device.
import type { Origin } from '../../core/origin.js';
import type { UserRestriction } from '../../core/vocabulary.js';
import type { PackageUserState } from '../../packages/kept-data.js';
import type { Signing } from '../../packages/signing.js';
import type { TableName } from '../../settings/records.js';
import type { UserRecord } from '../../users/records.js';
import type { UserLimitOptions } from '../../users/user-options.js';
import type { Seinfo } from '../system/seinfo.js';
import type { Warnings } from './warnings.js';

/** What the system image's version of an updated app differs in. What is not said is taken to be as in the update. */
export type ReportedFactoryVersion = Pick<ReportedPackage, 'targetSdk' | 'defaultsToDeviceProtected'>;

/** For an updated app of whose system image's version nothing more is known. */
export const FACTORY_VERSION_AS_UPDATE: ReportedFactoryVersion = {};

/** For a user who has a package or its data, where the source does not tell which: `pm list packages -u` names both. */
export const APP_OR_DATA = 'app or data';

export type ReportedUserState = PackageUserState | typeof APP_OR_DATA;

export interface ReportedPackage {
  readonly packageName: string;
  readonly appId: number;
  readonly system?: boolean | undefined;
  readonly privileged?: boolean | undefined;
  readonly isStaticLibrary?: boolean | undefined;
  /** As packages.list has it. A dump tells only the signer's tag. */
  readonly seinfo?: Seinfo | undefined;
  /** The path as the source prints it, for any one user. It takes precedence over `defaultsToDeviceProtected`. */
  readonly dataDir?: string | undefined;
  readonly defaultsToDeviceProtected?: boolean | undefined;
  readonly volumeUuid?: string | undefined;
  /** Whether its app id is a shared user's. */
  readonly isShared?: boolean | undefined;
  /** Present if an update hides the system image's version. */
  readonly factoryVersion?: ReportedFactoryVersion | undefined;
  /** False if the APK is gone and only the app's data is left. */
  readonly hasCode?: boolean | undefined;
  readonly targetSdk?: number | undefined;
  readonly signing?: Signing | undefined;
  readonly gids?: readonly number[] | undefined;
}

/** The app ids that more than one of the entries has. */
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

/** The details of a user whose source has none, and has given its own warning about that. */
export const NO_DETAILS_ALREADY_WARNED: Partial<UserRecord> = {};

export interface ReportedUser extends Partial<Record<TableName, readonly ReportedRow[] | undefined>> {
  readonly id: number;
  /** If this is absent, the builder warns of it. */
  readonly details?: Partial<Omit<UserRecord, 'id'>> | undefined;
  /** By package name. As on Android, a package that is not named here is installed, unless `listsAllItsPackages` is set. */
  readonly installs?: ReadonlyMap<string, ReportedUserState> | undefined;
  /** Whether the user lacks every package that `installs` does not name. */
  readonly listsAllItsPackages?: boolean | undefined;
}

/** What a source calls the place of each fact, for warnings. */
export interface Places {
  readonly release: string;
  user(userId: number): string;
  installs(userId: number): string;
  /** `undefined` for a table that the source never has, or has said why it lacks. */
  table(userId: number, table: TableName): string | undefined;
}

/** Says whether the source could be from an API level. Clues give a guess where the source does not state its level. */
export type Clue = (apiLevel: number) => boolean;

export interface Inventory {
  readonly origin: Origin;
  readonly places: Places;
  /** The warnings that only the source can give, such as that two of its files disagree. The builder adds its own. */
  readonly warnings: Warnings;
  readonly apiLevel?: number | undefined;
  readonly clues: readonly Clue[];
  readonly packages: readonly ReportedPackage[];
  /** Whether `packages` is the package manager's own table, and so leaves none out. */
  readonly hasAllPackages: boolean;
  readonly sharedUsers: readonly ReportedSharedUser[];
  readonly users: readonly ReportedUser[];
  /** The restrictions that apply to every user, if the users' details leave them out. */
  readonly globalRestrictions?: readonly UserRestriction[] | undefined;
  readonly userLimits?: UserLimitOptions | undefined;
  /** The users that were removed since the last boot, oldest first. */
  readonly removedUserIds?: readonly number[] | undefined;
  readonly nextSerialNumber?: number | undefined;
}
