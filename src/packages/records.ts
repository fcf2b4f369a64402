// What the package manager remembers (PackageSetting, SharedUserSetting), live and as a snapshot holds it.
import { checkBoolean, checkId, checkString } from '../core/check.js';
import * as shape from '../core/shape.js';
import { APP } from '../uid/ranges.js';
import { type Signing, checkSigning, copySigning } from './signing.js';

/** What one version of an app brings with it. */
export interface Apk {
  readonly signing: Signing;
  readonly permissions: readonly string[];
  /** Permission gids from `packages.list`, which does not say what permissions gave them. */
  readonly listedGids: readonly number[];
}

/** `skipped` was left out of a core-only boot, and `data-only` was uninstalled with its data kept. */
export type PackageStatus = 'loaded' | 'skipped' | 'data-only';

export interface PackageRecord {
  readonly packageName: string;
  readonly appId: number;
  readonly sharedUser: SharedUser | null;
  system: boolean;
  coreApp: boolean;
  status: PackageStatus;
  apk: Apk;
  /** The system image's version, while an update hides it. */
  factoryApk: Apk | null;
  readonly userIds: Set<number>;
  /** The users who uninstalled it and kept its data. */
  readonly keptUserIds: Set<number>;
}

/** A record, for those who only read it. */
export interface PackageView extends Readonly<Omit<PackageRecord, 'sharedUser' | 'userIds' | 'keptUserIds'>> {
  readonly userIds: ReadonlySet<number>;
}

export interface SharedUser {
  /** `null` where a loaded device's files show that an id is shared, but not under what name. */
  readonly name: string | null;
  readonly appId: number;
  signing: Signing;
  readonly members: Set<PackageRecord>;
}

export interface PackageState extends Readonly<Omit<PackageRecord, 'sharedUser' | 'userIds' | 'keptUserIds'>> {
  /** Whether `appId` is a shared user's. */
  readonly shared: boolean;
  readonly userIds: readonly number[];
  readonly keptUserIds: readonly number[];
}

export type SharedUserState = Readonly<Omit<SharedUser, 'members'>>;

export interface PackagesState {
  readonly appIdFloor: number;
  readonly sharedUsers: readonly SharedUserState[];
  readonly packages: readonly PackageState[];
}

const checkAppId = shape.integer(0, APP.last);

const checkApk = shape.record<Apk>({
  signing: checkSigning,
  permissions: shape.list(checkString),
  listedGids: shape.list(checkId),
});

export const PACKAGES_SHAPE: shape.Shape<PackagesState> = {
  appIdFloor: shape.integer(APP.first, APP.last + 1),
  sharedUsers: shape.list(
    shape.record<SharedUserState>({ name: shape.nullable(checkString), appId: checkAppId, signing: checkSigning }),
  ),
  packages: shape.list(
    shape.record<PackageState>({
      packageName: checkString,
      appId: checkAppId,
      shared: checkBoolean,
      system: checkBoolean,
      coreApp: checkBoolean,
      status: shape.oneOf(['loaded', 'skipped', 'data-only']),
      apk: checkApk,
      factoryApk: shape.nullable(checkApk),
      userIds: shape.list(checkId),
      keptUserIds: shape.list(checkId),
    }),
  ),
};

function copyApk({ signing, permissions, listedGids }: Apk): Apk {
  return { signing: copySigning(signing), permissions: [...permissions], listedGids: [...listedGids] };
}

export function savePackage(record: PackageRecord): PackageState {
  return {
    packageName: record.packageName,
    appId: record.appId,
    shared: record.sharedUser !== null,
    system: record.system,
    coreApp: record.coreApp,
    status: record.status,
    apk: copyApk(record.apk),
    factoryApk: record.factoryApk && copyApk(record.factoryApk),
    userIds: [...record.userIds],
    keptUserIds: [...record.keptUserIds],
  };
}

export function saveSharedUser({ name, appId, signing }: SharedUser): SharedUserState {
  return { name, appId, signing: copySigning(signing) };
}

export function restorePackage(state: PackageState, sharedUser: SharedUser | null): PackageRecord {
  const { packageName, appId, system, coreApp, status, apk, factoryApk } = state;
  const userIds = new Set(state.userIds);
  const keptUserIds = new Set(state.keptUserIds);
  return { packageName, appId, sharedUser, system, coreApp, status, apk, factoryApk, userIds, keptUserIds };
}
