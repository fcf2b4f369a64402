// What the package manager remembers: Android's PackageSetting and SharedUserSetting.
import { APP } from '../uid/ranges.js';
import type { Storage } from './data-dirs.js';
import type { PackageRules } from './rules.js';
import { type Signing, UNKNOWN_SIGNING, reportedSignatures } from './signing.js';

/** What one version of an app brings with it. An install replaces all of it. */
export interface Apk {
  /** The signers as Android has recorded them. */
  readonly signing: Signing;
  /**
   * The signers as the APK has them, if Android has recorded something else. Up to API 27 it does not read a key rotation,
   * and API 19 keeps the order of signers that an earlier version had.
   */
  readonly unreadSigning: Signing | null;
  /** Whether the model chose the signer, for an install that gave no certificates. */
  readonly hasMadeUpSigner: boolean;
  readonly permissions: readonly string[];
  /** Permission gids from a loaded device's source, which does not say what permissions gave them. */
  readonly listedGids: readonly number[];
  /** As the caller or the source states it. */
  readonly targetSdk: number | null;
  /** What stands in where none is stated: the release on which it was installed, or the target that a source has for its uid. */
  readonly assumedTargetSdk: number | null;
  /** No source of a loaded device tells whether an app has one. */
  readonly sharedUserLimit: SharedUserLimit | 'none' | 'unknown';
  /** Whether its `dataDir` is the device-protected folder. An install clears this for all but system apps. */
  readonly defaultsToDeviceProtected: boolean;
  /** A word such as `v2` in the seinfo of a loaded app, which is only written back. */
  readonly sandboxTag: string | null;
}

/** The shared user that a manifest names, with the last release on which a fresh install joins it. */
export interface SharedUserLimit {
  readonly sharedUserId: string;
  readonly maxSdkVersion: number;
}

/**
 * - `active`: its APK is on the device, and it can run.
 * - `skipped`: its APK is on the device, but a core-only boot has not read it.
 * - `lingering`: it was uninstalled with its data kept, and Android still holds its code in memory until the next boot.
 * - `data-only`: nothing but this record and its data is left.
 */
export type PackageStatus = 'active' | 'skipped' | 'lingering' | 'data-only';

/**
 * Whose target SDK is in the seinfo of a shared user's member.
 * - `itself`: its own, as there was no other member to go by when it was scanned.
 * - `shared user`: the shared user's, until the member's next scan.
 * - `boot`: the shared user's, through every reinstall until the next boot.
 */
export type SeinfoTargetSource = 'itself' | 'shared user' | 'boot';

/**
 * Whether a package has inherited privilege from a shared user, and for how long Android keeps that. See privilege.ts.
 * - `until scan`: it holds until the package's APK is next scanned, at an update or a boot.
 * - `until boot`: the factory version inherited it, and passes it to every update until the next boot.
 * - `unknown`: a loaded device's source does not say.
 */
export type InheritedPrivilege = 'none' | 'until scan' | 'until boot' | 'unknown';

export interface PackageRecord {
  readonly packageName: string;
  readonly appId: number;
  readonly sharedUser: SharedUser | null;
  system: boolean;
  /** Whether `system` is false only because a loaded device's source does not say. */
  mayBeSystem: boolean;
  /** Whether the system image has the package in `priv-app`. `null` where a loaded device's source does not say. */
  inPrivApp: boolean | null;
  inheritedPrivilege: InheritedPrivilege;
  /** Whether a loaded device's source says that it is a static shared library, which `pm` does not list. */
  readonly isStaticLibrary: boolean;
  /** The SELinux policy's name for the signer, such as `media`, where a source states it. An update has the same signer. */
  readonly signerTag: string | null;
  /** The part of the system image that it is from, such as `product`, where a source states it. It is only written back. */
  readonly partition: string | null;
  /** The adopted volume that it is on, or `null` for internal storage. Only a loaded device's source names one. */
  volumeUuid: string | null;
  coreApp: boolean;
  status: PackageStatus;
  /** Whether its APK was deleted in this boot while it was leaving its shared user. */
  wasLeavingAtUninstall: boolean;
  seinfoTargetSource: SeinfoTargetSource;
  apk: Apk;
  /** The system image's version, while an update hides it. */
  factoryApk: Apk | null;
  /** The users for whom Android marks it as installed. A mark can outlast the APK: see kept-data.ts. */
  readonly installedFor: Set<number>;
  /** The users who have a data folder of it. */
  readonly dataFor: Set<number>;
  /** The users of `installedFor` from whom a device policy hides it. Only a loaded device's source names any. */
  hiddenFor: readonly number[];
}

export interface SharedUser {
  /** `null` where a loaded device's files show that an id is shared, but not under what name. */
  readonly name: string | null;
  readonly appId: number;
  signing: Signing;
  /** Android sets this once a member is privileged, and for a built-in shared user. `null` where a loaded device's source does not say. */
  privileged: boolean | null;
  /** The target SDK that it gives to its members' seinfo. Where that is in doubt, all that are possible, the likeliest first. */
  targetSdks: readonly number[];
  readonly members: Set<PackageRecord>;
}

/** An app id belongs to one package, or to a shared user. */
export type AppIdOwner = PackageRecord | SharedUser;

type UserSets = 'installedFor' | 'dataFor';
type Details = Omit<PackageRecord, 'sharedUser' | UserSets>;

/** A record, for those who only read it. */
export interface PackageView extends Readonly<Details & Record<UserSets, ReadonlySet<number>>> {
  readonly sharedUser: SharedUserView | null;
}

export interface SharedUserView extends SharedUserState {
  readonly members: ReadonlySet<PackageView>;
}

/** A record as plain data. */
export interface PackageState extends Readonly<
  Omit<Details, 'seinfoTargetSource'> & Record<UserSets, readonly number[]>
> {
  /** The record's `seinfoTargetSource`, under the key that snapshots use. */
  readonly labelledBy: SeinfoTargetSource;
  /** Whether `appId` is a shared user's. */
  readonly shared: boolean;
}

export type SharedUserState = Readonly<Omit<SharedUser, 'members'>>;

export interface PackagesState {
  /** The first available app id, under the key that snapshots use. */
  readonly appIdFloor: number;
  readonly appIdsOnlyAppend: boolean;
  readonly sharedUsers: readonly SharedUserState[];
  readonly packages: readonly PackageState[];
}

/** Nearly every package is hidden for nobody, so all of those share one list. */
export const NO_USERS: readonly number[] = [];

/** Whether the APK is on the device. */
export function hasApk({ status }: Pick<PackageView, 'status'>): boolean {
  return status === 'active' || status === 'skipped';
}

/** Whether Android holds the package's code in memory. */
export function isParsed({ status }: Pick<PackageView, 'status'>): boolean {
  return status === 'active' || status === 'lingering';
}

/** Whether it is a system app that no update hides. */
export function runsFactoryVersion({ system, factoryApk }: PackageView): boolean {
  return system && factoryApk === null;
}

/** Whether the user has the app, and can run it. */
export function isInstalledFor(record: PackageView, userId: number): boolean {
  return record.status === 'active' && record.installedFor.has(userId);
}

/** Whether the user has the app, even if a core-only boot has left it out. */
export function isOnDeviceFor(record: PackageView, userId: number): boolean {
  return hasApk(record) && record.installedFor.has(userId);
}

/** Android's own shared users, such as `android.uid.phone`, have fixed ids below those of apps. */
export function hasBuiltInId({ appId }: Pick<AppIdOwner, 'appId'>): boolean {
  return appId < APP.first;
}

/** Its first member gives it a signer and a target SDK. */
export function newSharedUser(name: string | null, appId: number): SharedUser {
  const privileged = hasBuiltInId({ appId });
  return { name, appId, signing: UNKNOWN_SIGNING, privileged, targetSdks: [], members: new Set() };
}

export function isSharedUser(owner: AppIdOwner | undefined): owner is SharedUser {
  return owner !== undefined && 'members' in owner;
}

/** The packages that have the owner's app id. */
export function packagesUnder(owner: AppIdOwner): PackageRecord[] {
  return isSharedUser(owner) ? [...owner.members] : [owner];
}

/** The APKs whose permissions a package has. Those are granted to a uid, so a member has those of all active members. */
export function apksOfUid({ sharedUser, apk }: PackageView): Apk[] {
  if (sharedUser === null) return [apk];
  return [...sharedUser.members].filter(({ status }) => status === 'active').map((member) => member.apk);
}

/** An APK of which nothing but the signer is known. */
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

/** The limit that an APK is known to declare. */
export function declaredLimit({ sharedUserLimit }: Apk): SharedUserLimit | undefined {
  return typeof sharedUserLimit === 'string' ? undefined : sharedUserLimit;
}

/** An API level, with the rules that hold on it. */
export interface Release {
  readonly apiLevel: number;
  readonly rules: PackageRules;
}

/** An app that is leaving gets an id of its own at a fresh install. One that is a member already stays. */
export function isLeaving(apk: Apk, { rules, apiLevel }: Release): boolean {
  const limit = declaredLimit(apk);
  return rules.canLeaveSharedUser && limit !== undefined && limit.maxSdkVersion < apiLevel;
}

/** The APK with the signers that a release records for it. A release without key rotation sees only the oldest key. */
export function withSignersAsRead(apk: Apk, rules: PackageRules): Apk {
  const inFile = apk.unreadSigning ?? apk.signing;
  const isRotationUnread = !rules.hasKeyRotation && inFile.pastCertificates.length > 0;
  if (isRotationUnread) {
    return {
      ...apk,
      signing: { certificates: reportedSignatures(inFile), pastCertificates: [] },
      unreadSigning: inFile,
    };
  }
  return apk.unreadSigning === null ? apk : { ...apk, signing: inFile, unreadSigning: null };
}

export function storageOf({ volumeUuid, apk }: PackageView): Storage {
  return { volumeUuid, defaultsToDeviceProtected: apk.defaultsToDeviceProtected };
}
