// The records that the package manager stores. They model Android's PackageSetting and SharedUserSetting.
import { APP } from '../uid/ranges.js';
import type { Storage } from './data-dirs.js';
import type { PackageRules } from './rules.js';
import { type Signing, UNKNOWN_SIGNING, withoutRotation } from './signing.js';

/** The properties of one version of an app. Installing another version replaces all of them. */
export interface Apk {
  /** The signers as Android has recorded them. */
  readonly signing: Signing;
  /**
   * The signers in the APK file if they differ from `signing`, and otherwise `null`. They can differ in two ways:
   * - Up to API 27, Android ignores a key rotation and records only the oldest key.
   * - On API 19, Android keeps the old order when an update lists the same signers in another order.
   */
  readonly unreadSigning: Signing | null;
  /** Whether the signer is a placeholder certificate, generated because `install` was given no certificates. */
  readonly hasMadeUpSigner: boolean;
  readonly permissions: readonly string[];
  /** The permission gids listed in the loaded files or dumps. The permissions that granted them are not known. */
  readonly listedGids: readonly number[];
  /** The target SDK stated by the caller or by the loaded files or dumps, or `null` if none was stated. */
  readonly targetSdk: number | null;
  /**
   * The fallback for when `targetSdk` is `null`.
   * - For an app added with `install`: the device's API level at that time.
   * - For an app loaded from files or dumps: the target SDK in its seinfo. That may be its shared user's target SDK.
   */
  readonly assumedTargetSdk: number | null;
  /**
   * The manifest's `sharedUserMaxSdkVersion`, with the shared user that it applies to. It is `'unknown'` for a loaded
   * app, because no file or dump states it.
   */
  readonly sharedUserLimit: SharedUserLimit | 'none' | 'unknown';
  /** Whether the app's `dataDir` is its device-protected folder. `install` allows this only for system apps. */
  readonly defaultsToDeviceProtected: boolean;
  /**
   * An extra word in the seinfo of a loaded app, such as `v2`. It is stored only so that it can be written out again.
   */
  readonly sandboxTag: string | null;
}

/**
 * A manifest's `sharedUserId` and `sharedUserMaxSdkVersion`. With a `maxSdkVersion` of 32, for example, a fresh install
 * joins the shared user up to API 32, and gets its own app id from API 33.
 */
export interface SharedUserLimit {
  readonly sharedUserId: string;
  readonly maxSdkVersion: number;
}

/**
 * How much of a package is present on the device.
 * - `active`: the APK is on the device, and the app can run.
 * - `skipped`: the APK is on the device, but a core-only boot did not read it.
 * - `lingering`: the app was uninstalled with its data kept, and its code is still in memory until the next boot.
 * - `data-only`: only the package's record and its data are left.
 */
export type PackageStatus = 'active' | 'skipped' | 'lingering' | 'data-only';

/**
 * Says whose target SDK is in the seinfo of an app that belongs to a shared user.
 * - `itself`: the app's own. The first app to join a shared user has this, for example.
 * - `shared user`: the shared user's. The next scan of the app may change this to `itself`.
 * - `boot`: also the shared user's, but assigned by a boot. No scan changes this before the next boot.
 */
export type SeinfoTargetSource = 'itself' | 'shared user' | 'boot';

/**
 * Whether a package has inherited privilege from a shared user, and how long that privilege lasts. See privilege.ts.
 * - `until scan`: it lasts until the package's APK is next scanned, at an update or a boot.
 * - `until boot`: a system app's factory version inherited it, and every update keeps it until the next boot.
 * - `unknown`: the loaded files or dumps do not state it.
 */
export type InheritedPrivilege = 'none' | 'until scan' | 'until boot' | 'unknown';

export interface PackageRecord {
  readonly packageName: string;
  readonly appId: number;
  readonly sharedUser: SharedUser | null;
  system: boolean;
  /** True if the loaded files or dumps do not state whether this is a system app. `system` is then false by default. */
  mayBeSystem: boolean;
  /**
   * Whether the package is in `priv-app` on the system image, or `null` if the loaded files or dumps do not state it.
   */
  inPrivApp: boolean | null;
  inheritedPrivilege: InheritedPrivilege;
  /** Whether the package is a static shared library, which `pm` does not list. Only a loaded device can have one. */
  readonly isStaticLibrary: boolean;
  /**
   * The SELinux policy's name for the signer, such as `media`, if the loaded files or dumps state it. An update does
   * not change it, because an update must have the same signer or one related to it by key rotation.
   */
  readonly signerTag: string | null;
  /**
   * The partition of the system image that the package is on, such as `product`, if the loaded files or dumps state it.
   * It is stored only so that it can be written out again.
   */
  readonly partition: string | null;
  /**
   * The UUID of the adopted volume (such as an SD card) that the package is on, or `null` for internal storage. Only a
   * loaded device can have a package on such a volume.
   */
  volumeUuid: string | null;
  coreApp: boolean;
  status: PackageStatus;
  /**
   * True if both of these hold:
   * - The app was uninstalled with its data kept, since the last boot.
   * - At that time its `sharedUserMaxSdkVersion` was below the device's API level (see `isLeavingSharedUser`).
   */
  wasLeavingAtUninstall: boolean;
  seinfoTargetSource: SeinfoTargetSource;
  apk: Apk;
  /**
   * For an updated system app, the version on the system image. Android calls it the disabled system package. `null`
   * for any other app.
   */
  factoryApk: Apk | null;
  /** The users whose `installed` flag is set. The flag can stay set after the APK is deleted: see kept-data.ts. */
  readonly installedFor: Set<number>;
  /** The users who have a data folder for this package. */
  readonly dataFor: Set<number>;
  /**
   * The users from whom a device policy hides the package. This is a subset of `installedFor`, and is always empty on a
   * fake device.
   */
  hiddenFor: readonly number[];
}

export interface SharedUser {
  /** The shared user's name, or `null` if the loaded files show that an app id is shared but do not give the name. */
  readonly name: string | null;
  readonly appId: number;
  signing: Signing;
  /**
   * Whether the shared user is built in or has a privileged member. `null` if the loaded files or dumps do not state
   * it.
   */
  privileged: boolean | null;
  /**
   * The target SDK that goes into the members' seinfo, such as `[34]`. If a loaded device does not know the value, the
   * list has every candidate, most likely first.
   */
  targetSdks: readonly number[];
  readonly members: Set<PackageRecord>;
}

/** An app id belongs to one package, or to a shared user. */
export type AppIdOwner = PackageRecord | SharedUser;

type UserSets = 'installedFor' | 'dataFor';
type Details = Omit<PackageRecord, 'sharedUser' | UserSets>;

/** A read-only view of a `PackageRecord`. */
export interface PackageView extends Readonly<Details & Record<UserSets, ReadonlySet<number>>> {
  readonly sharedUser: SharedUserView | null;
}

export interface SharedUserView extends SharedUserState {
  readonly members: ReadonlySet<PackageView>;
}

/** A `PackageRecord` as plain data, as a snapshot stores it. */
export interface PackageState extends Readonly<
  Omit<Details, 'seinfoTargetSource'> & Record<UserSets, readonly number[]>
> {
  /** The record's `seinfoTargetSource`. Snapshots call it `labelledBy`. */
  readonly labelledBy: SeinfoTargetSource;
  /** Whether `appId` belongs to a shared user. */
  readonly shared: boolean;
}

export type SharedUserState = Readonly<Omit<SharedUser, 'members'>>;

export interface PackagesState {
  /** The first available app id. Snapshots call it `appIdFloor`. */
  readonly appIdFloor: number;
  readonly appIdsOnlyAppend: boolean;
  readonly sharedUsers: readonly SharedUserState[];
  readonly packages: readonly PackageState[];
}

/** The empty `hiddenFor` list. Nearly every package has it, so they all share one array. */
export const NO_USERS: readonly number[] = [];

/** Whether the APK is on the device. */
export function hasApk({ status }: Pick<PackageView, 'status'>): boolean {
  return status === 'active' || status === 'skipped';
}

/** Whether the package is parsed, which means that Android has read its APK and still has the result in memory. */
export function isParsed({ status }: Pick<PackageView, 'status'>): boolean {
  return status === 'active' || status === 'lingering';
}

/** Whether the package is a system app with no update installed. */
export function runsFactoryVersion({ system, factoryApk }: PackageView): boolean {
  return system && factoryApk === null;
}

/** Whether the user has the app, and can run it. */
export function isInstalledFor(record: PackageView, userId: number): boolean {
  return record.status === 'active' && record.installedFor.has(userId);
}

/**
 * Whether the app is installed for the user. Unlike `isInstalledFor`, this includes apps that a core-only boot skipped.
 */
export function isOnDeviceFor(record: PackageView, userId: number): boolean {
  return hasApk(record) && record.installedFor.has(userId);
}

/** Whether the app id is below 10000, like the fixed ids of built-in shared users such as `android.uid.phone`. */
export function hasBuiltInId({ appId }: Pick<AppIdOwner, 'appId'>): boolean {
  return appId < APP.first;
}

/** Creates a shared user with no members. Its signer and target SDK are set when its first member is scanned. */
export function newSharedUser(name: string | null, appId: number): SharedUser {
  const privileged = hasBuiltInId({ appId });
  return { name, appId, signing: UNKNOWN_SIGNING, privileged, targetSdks: [], members: new Set() };
}

export function isSharedUser(owner: AppIdOwner | undefined): owner is SharedUser {
  return owner !== undefined && 'members' in owner;
}

/** Returns the members of a shared user. Given a package instead, returns a list of just that package. */
export function packagesOfOwner(owner: AppIdOwner): PackageRecord[] {
  return isSharedUser(owner) ? [...owner.members] : [owner];
}

/**
 * Returns the APKs whose permissions apply to a package. Android grants permissions to a uid, so a member of a shared
 * user has the permissions of all active members.
 */
export function apksOfUid({ sharedUser, apk }: PackageView): Apk[] {
  if (sharedUser === null) return [apk];
  return [...sharedUser.members].filter(({ status }) => status === 'active').map((member) => member.apk);
}

/** Creates an `Apk` with the given signer, and with every other field empty or unknown. */
export function bareApk(signing: Signing): Apk {
  return {
    signing,
    unreadSigning: null,
    hasMadeUpSigner: false,
    permissions: [],
    listedGids: [],
    targetSdk: null,
    assumedTargetSdk: null,
    sharedUserLimit: 'unknown',
    defaultsToDeviceProtected: false,
    sandboxTag: null,
  };
}

/** Returns the APK's `sharedUserLimit`, or `undefined` if the APK declares none or it is unknown. */
export function declaredLimit({ sharedUserLimit }: Apk): SharedUserLimit | undefined {
  return typeof sharedUserLimit === 'string' ? undefined : sharedUserLimit;
}

/** An API level, with the package rules that apply on it. */
export interface Release {
  readonly apiLevel: number;
  readonly rules: PackageRules;
}

/**
 * Whether the app is leaving its shared user: from API 33, its `sharedUserMaxSdkVersion` is below the device's API
 * level. A fresh install of such an app gets its own app id. An app that is already a member stays a member.
 */
export function isLeavingSharedUser(apk: Apk, { rules, apiLevel }: Release): boolean {
  const limit = declaredLimit(apk);
  return rules.canLeaveSharedUser && limit !== undefined && limit.maxSdkVersion < apiLevel;
}

/**
 * Returns the APK with `signing` set to the signers that this release sees. Suppose that the key was rotated from A to
 * B. From API 28, `signing` has B, with A as a past certificate. Before API 28 it has only A, and the full history is
 * kept in `unreadSigning`.
 */
export function withSignersAsRead(apk: Apk, rules: PackageRules): Apk {
  const inFile = apk.unreadSigning ?? apk.signing;
  const isRotationUnread = !rules.hasKeyRotation && inFile.pastCertificates.length > 0;
  if (isRotationUnread) return { ...apk, signing: withoutRotation(inFile), unreadSigning: inFile };
  return apk.unreadSigning === null ? apk : { ...apk, signing: inFile, unreadSigning: null };
}

export function storageOf({ volumeUuid, apk }: PackageView): Storage {
  return { volumeUuid, defaultsToDeviceProtected: apk.defaultsToDeviceProtected };
}
