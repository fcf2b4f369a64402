// What the package manager remembers (PackageSetting, SharedUserSetting), live and as a snapshot holds it.
import { checkBoolean, checkId, checkString } from '../core/check.js';
import * as shape from '../core/shape.js';
import { APP } from '../uid/ranges.js';
import { type Storage, checkVolumeUuid } from './data-dirs.js';
import { type Signing, UNKNOWN_SIGNING, checkSigning, copySigning } from './signing.js';

/** What one version of an app brings with it. */
export interface Apk {
  readonly signing: Signing;
  readonly permissions: readonly string[];
  /** Permission gids from a loaded device's source, which does not say what permissions gave them. */
  readonly listedGids: readonly number[];
  readonly targetSdk: number | null;
  readonly sharedUserLimit: SharedUserLimit | null;
  /** False for a package from a loaded device's source, which may have a `sharedUserLimit` that is not known. */
  readonly hasManifest: boolean;
  /** Whether its `dataDir` is the device-protected folder. An install clears this for all but system apps. */
  readonly defaultsToDeviceProtected: boolean;
}

/** The shared user that a manifest names, with the last release on which a fresh install joins it. */
export interface SharedUserLimit {
  readonly sharedUserId: string;
  readonly maxSdkVersion: number;
}

/** The status of a package that is there to be run, spelt as a snapshot stores it. */
export const ACTIVE = 'loaded';

/** `skipped` was left out of a core-only boot, and `data-only` was uninstalled with its data kept. */
export type PackageStatus = typeof ACTIVE | 'skipped' | 'data-only';

export interface PackageRecord {
  readonly packageName: string;
  readonly appId: number;
  readonly sharedUser: SharedUser | null;
  system: boolean;
  /** `null` where a loaded device's source does not say. */
  privileged: boolean | null;
  /** The SELinux tag from a loaded device's source: all of it as packages.list has it, or its first part. See seinfo.ts. */
  readonly seinfo: string | null;
  /** The adopted volume that it is on, or `null` for internal storage. Only a loaded device's source names one. */
  volumeUuid: string | null;
  coreApp: boolean;
  status: PackageStatus;
  apk: Apk;
  /** The system image's version, while an update hides it. */
  factoryApk: Apk | null;
  readonly userIds: Set<number>;
  /**
   * The users who uninstalled it and kept its data. Up to API 34 that is noted only once no user has the app, and Android
   * then goes on marking it as installed for these users.
   */
  readonly keptUserIds: Set<number>;
  /** The users who kept its data where Android makes no mark of that, so that the next boot deletes it. See kept-data.ts. */
  readonly unmarkedUserIds: Set<number>;
}

/** The fields that say which users hold the package or its data. A user is in one of them at most. */
export type Holders = 'userIds' | 'keptUserIds' | 'unmarkedUserIds';
type Details = Omit<PackageRecord, 'sharedUser' | Holders>;

/** A record, for those who only read it. */
export interface PackageView extends Readonly<Details & Record<Holders, ReadonlySet<number>>> {
  readonly sharedUser: SharedUserView | null;
}

export interface SharedUserView extends SharedUserState {
  readonly members: ReadonlySet<PackageView>;
}

export interface SharedUser {
  /** `null` where a loaded device's files show that an id is shared, but not under what name. */
  readonly name: string | null;
  readonly appId: number;
  signing: Signing;
  /**
   * The target SDK that its SELinux level goes by until the next boot, as a list of the values that are possible. It is
   * `null` while that still follows from the members. See seinfo.ts.
   */
  heldTargetSdks: readonly number[] | null;
  readonly members: Set<PackageRecord>;
}

/** An app id belongs to one package, or to a shared user. */
export type AppIdOwner = PackageRecord | SharedUser;

export interface PackageState extends Readonly<Details & Record<Holders, readonly number[]>> {
  /** Whether `appId` is a shared user's. */
  readonly shared: boolean;
}

export type SharedUserState = Readonly<Omit<SharedUser, 'members'>>;

export interface PackagesState {
  readonly appIdFloor: number;
  readonly appIdsOnlyAppend: boolean;
  readonly sharedUsers: readonly SharedUserState[];
  readonly packages: readonly PackageState[];
}

const checkOwnedId = shape.integer(0, APP.last);

const checkApk = shape.record<Apk>({
  signing: checkSigning,
  permissions: shape.list(checkString),
  listedGids: shape.list(checkId),
  targetSdk: shape.nullable(checkId),
  sharedUserLimit: shape.nullable(shape.record<SharedUserLimit>({ sharedUserId: checkString, maxSdkVersion: checkId })),
  hasManifest: checkBoolean,
  defaultsToDeviceProtected: checkBoolean,
});

export const PACKAGES_SHAPE: shape.Shape<PackagesState> = {
  appIdFloor: shape.integer(APP.first, APP.last + 1),
  appIdsOnlyAppend: checkBoolean,
  sharedUsers: shape.list(
    shape.record<SharedUserState>({
      name: shape.nullable(checkString),
      appId: checkOwnedId,
      signing: checkSigning,
      heldTargetSdks: shape.nullable(shape.list(checkId)),
    }),
  ),
  packages: shape.list(
    shape.record<PackageState>({
      packageName: checkString,
      appId: checkOwnedId,
      shared: checkBoolean,
      system: checkBoolean,
      privileged: shape.nullable(checkBoolean),
      seinfo: shape.nullable(checkString),
      volumeUuid: shape.nullable(checkVolumeUuid),
      coreApp: checkBoolean,
      status: shape.oneOf([ACTIVE, 'skipped', 'data-only']),
      apk: checkApk,
      factoryApk: shape.nullable(checkApk),
      userIds: shape.list(checkId),
      keptUserIds: shape.list(checkId),
      unmarkedUserIds: shape.list(checkId),
    }),
  ),
};

export function newSharedUser(name: string | null, appId: number): SharedUser {
  return { name, appId, signing: UNKNOWN_SIGNING, heldTargetSdks: null, members: new Set() };
}

export function isSharedUser(owner: AppIdOwner | undefined): owner is SharedUser {
  return owner !== undefined && 'members' in owner;
}

/** The packages that have the owner's app id. */
export function packagesUnder(owner: AppIdOwner): PackageRecord[] {
  return isSharedUser(owner) ? [...owner.members] : [owner];
}

/** Android goes by the members whose APKs it has read: not kept data, nor an app that a core-only boot left out. */
export function activeMembers({ members }: SharedUserView): PackageView[] {
  return [...members].filter(({ status }) => status === ACTIVE);
}

/** The APKs whose permissions an active package has. Those are granted to a uid, so a member has those of all members. */
export function apksOfUid({ sharedUser, apk }: PackageView): Apk[] {
  if (sharedUser === null) return [apk];
  return activeMembers(sharedUser).map((member) => member.apk);
}

/** An APK of which nothing but the signer is known. */
export function bareApk(signing: Signing): Apk {
  return {
    signing,
    permissions: [],
    listedGids: [],
    targetSdk: null,
    sharedUserLimit: null,
    hasManifest: false,
    defaultsToDeviceProtected: false,
  };
}

export function storageOf({ volumeUuid, apk }: PackageView): Storage {
  return { volumeUuid, defaultsToDeviceProtected: apk.defaultsToDeviceProtected };
}

function copyApk(apk: Apk): Apk {
  return {
    signing: copySigning(apk.signing),
    permissions: [...apk.permissions],
    listedGids: [...apk.listedGids],
    targetSdk: apk.targetSdk,
    sharedUserLimit: apk.sharedUserLimit === null ? null : { ...apk.sharedUserLimit },
    hasManifest: apk.hasManifest,
    defaultsToDeviceProtected: apk.defaultsToDeviceProtected,
  };
}

export function savePackage(record: PackageRecord): PackageState {
  return {
    packageName: record.packageName,
    appId: record.appId,
    shared: record.sharedUser !== null,
    system: record.system,
    privileged: record.privileged,
    seinfo: record.seinfo,
    volumeUuid: record.volumeUuid,
    coreApp: record.coreApp,
    status: record.status,
    apk: copyApk(record.apk),
    factoryApk: record.factoryApk === null ? null : copyApk(record.factoryApk),
    userIds: [...record.userIds],
    keptUserIds: [...record.keptUserIds],
    unmarkedUserIds: [...record.unmarkedUserIds],
  };
}

export function saveSharedUser({ name, appId, signing, heldTargetSdks }: SharedUser): SharedUserState {
  return {
    name,
    appId,
    signing: copySigning(signing),
    heldTargetSdks: heldTargetSdks === null ? null : [...heldTargetSdks],
  };
}

export function restorePackage(state: PackageState, sharedUser: SharedUser | null): PackageRecord {
  return {
    packageName: state.packageName,
    appId: state.appId,
    sharedUser,
    system: state.system,
    privileged: state.privileged,
    seinfo: state.seinfo,
    volumeUuid: state.volumeUuid,
    coreApp: state.coreApp,
    status: state.status,
    apk: state.apk,
    factoryApk: state.factoryApk,
    userIds: new Set(state.userIds),
    keptUserIds: new Set(state.keptUserIds),
    unmarkedUserIds: new Set(state.unmarkedUserIds),
  };
}
