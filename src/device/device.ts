import { checkNoDowngrade } from '../core/api-level.js';
import {
  checkBoolean,
  checkId,
  checkMilliseconds,
  checkOptions,
  checkString,
  optional,
  refuseType,
  userIdOption,
} from '../core/check.js';
import type { UserRestriction } from '../core/vocabulary.js';
import type { PackageChange } from '../packages/change.js';
import type { InstallOptions } from '../packages/install.js';
import type { PackageSpec } from '../packages/package-spec.js';
import type { PackageInfo, PackageQueries } from '../packages/queries.js';
import type { UninstallOptions } from '../packages/uninstall.js';
import type { ProcessInfo, ProcessQueries } from '../processes/process-list.js';
import { processNameOf } from '../processes/process-name.js';
import { type SettingsQueries, settingsQueries } from '../settings/queries.js';
import { uidFor } from '../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import type { UserInfo } from '../users/records.js';
import type { UserQueries } from '../users/queries.js';
import type { CreateUserOptions } from '../users/user-options.js';
import { type DataOwnership, dataOwnership } from './data-ownership.js';
import type { DeviceEvents } from './events.js';
import { defineInspectSummary, exposeStateToDeepEqual } from './inspect.js';
import { type DeviceSnapshot, fromSnapshot, toSnapshot } from './snapshot.js';
import type { DeviceOptions, DeviceState } from './state.js';
import { type DeviceUidDescription, System } from './system.js';
import type { DeviceView } from './view.js';

/** Selects the user that a call applies to. */
export interface UserOptions {
  /** The default is user 0. */
  readonly userId?: number | undefined;
}

/**
 * Returns a device's private `#system` field, for `viewOf`. Only code inside the class can read that field, so the
 * class's static block assigns this function.
 */
let systemOf: (device: Device) => System;

/**
 * A model of an Android device's users, packages and ids. A new device has user 0 and the package `android`. A call
 * that Android would refuse throws an `AndroidError` and changes nothing.
 *
 * The model departs from Android on purpose in these rare cases, beside those that docs/releases.md lists:
 * - A boot keeps every app, even if the app's shared user has revoked the key that the app is signed with.
 * - Updating a system app for one user never restores it for another user who has only its kept data.
 * - The built-in shared users, such as `android.uid.phone`, exist even when no app is in them.
 * - A restricted profile has a `parentId` on every release. Android records that parent only from API 24.
 * - Suppose that a device is upgraded to API 26 or later, and a user is created before the next reboot. In the model,
 *   that user's apps get SSAIDs. On Android, that user's first apps get the legacy id.
 * @example new Device({ seed: 'test' }).install({ packageName: 'org.demo' }).appId // 10000
 */
export class Device {
  readonly #system: System;

  static {
    systemOf = (device): System => device.#system;
    defineInspectSummary(this.prototype);
  }

  /** Builds a device that has just booted for the first time. */
  constructor(options?: DeviceOptions) {
    // `deviceFromState` passes an existing `System` in place of the options. The public signature does not show this.
    this.#system = options instanceof System ? options : System.firstBoot(options);
    exposeStateToDeepEqual(this);
  }

  /**
   * Restores a device from the result of `toJSON`, or from its JSON text. The restored device behaves as the original
   * would in all later calls.
   * @throws TypeError or RangeError that names the field, if the snapshot is damaged, inconsistent or too new.
   */
  static fromJSON(json: unknown): Device {
    return deviceFromState(fromSnapshot(json));
  }

  /** The API level of the Android release that the device runs. */
  get apiLevel(): number {
    return this.#system.apiLevel;
  }

  /** Looks up packages, and the owner of a uid. */
  get packages(): PackageQueries {
    return this.#system.packages.queries(this.#system.users);
  }

  /** Looks up users. */
  get users(): UserQueries {
    return this.#system.users.queries();
  }

  /** Looks up the stored values that determine ANDROID_ID. */
  get settings(): SettingsQueries {
    return settingsQueries(this.#system.settings, (packageName, userId) => this.#system.app(packageName, userId));
  }

  /** Looks up running processes. */
  get processes(): ProcessQueries {
    return this.#system.processes.queries();
  }

  /**
   * Installs an app for one user. A new system app is installed for every user. If the device already has a package of
   * that name, this is an update, which kills the app's processes. To choose the app id, use `options.appId`. An
   * `appId` in `spec` is ignored.
   */
  install(spec: PackageSpec, options?: InstallOptions): PackageInfo {
    const { packages, users } = this.#system;
    const change = packages.install(spec, options, users);
    return this.#finishInstall(change);
  }

  /**
   * Gives a user an app that is already on the device, as `pm install-existing` does. Up to API 34 it can also succeed
   * if only the app's kept data is left. It then only sets the user's `installed` flag, so that the app's next install
   * includes this user.
   */
  installExisting(packageName: string, options?: UserOptions): PackageInfo {
    const { packages, users } = this.#system;
    const userId = userIdOption(options) ?? SYSTEM_USER_ID;
    const change = packages.installExisting(packageName, userId, users);
    return this.#finishInstall(change);
  }

  /**
   * Uninstalls an app for all users, or only for `options.userId`. For a system app, the default is to remove only its
   * update (see `options.deleteSystemApp`).
   */
  uninstall(packageName: string, options?: UninstallOptions): void {
    const { packages, users, events } = this.#system;
    const changes = packages.uninstall(packageName, options, users);
    for (const change of changes) this.#system.packageChanged(change);
    events.deliver();
  }

  /** Creates a user or profile. The new user has only the system apps installed. */
  createUser(options?: CreateUserOptions): UserInfo {
    const { user, isNew } = this.#system.users.create(options);
    if (isNew) this.#system.userAdded(user);
    else this.#system.preCreatedUserActivated(user);
    this.#system.events.deliver();
    return user;
  }

  /**
   * Removes a user, with its settings and processes. From API 21 this also uninstalls the apps that no other user has.
   * `callingUserId` is the user who asks for the removal, user 0 by default. The call throws if that user has a
   * restriction that forbids it, such as `no_remove_user`.
   */
  removeUser(userId: number, options?: { readonly callingUserId?: number | undefined }): void {
    const removed = this.#system.users.remove(userId, options);
    for (const user of removed) this.#system.userRemoved(user);
    this.#system.events.deliver();
  }

  /** Sets or clears a restriction on what a user may add and remove. */
  setUserRestriction(userId: number, restriction: UserRestriction, value: boolean): void {
    this.#system.users.setRestriction(userId, restriction, value);
  }

  /**
   * The uid that an app runs as.
   * @throws AndroidError if it is not installed for that user.
   */
  uidOf(packageName: string, options?: UserOptions): number {
    const { userId, appId } = this.#system.app(packageName, userIdOption(options));
    return uidFor(userId, appId);
  }

  /**
   * Returns the folders, owner, groups and SELinux level of an app's private files. You need these to restore the files
   * from a backup.
   *
   * A device loaded from `pm list packages`, for example, does not know which folder is an app's `dataDir`. It then
   * assumes the credential-protected folder.
   * @throws AndroidError if the user has neither the app nor its kept data.
   */
  dataOwnership(packageName: string, options?: UserOptions): DataOwnership {
    const { packages, users } = this.#system;
    const { id } = users.existing(userIdOption(options) ?? SYSTEM_USER_ID);
    const owner = packages.ownerOfFiles(packageName, id);
    const dirs = packages.dataDirs(packageName, id);
    return dataOwnership(owner, dirs, id, this.apiLevel);
  }

  /**
   * Describes a uid from a log, `ps` or a traffic table, and lists the packages that use it. If the uid's user does not
   * exist on the device, as can happen with an old log, the packages are looked up by the app id alone.
   * @example new Device().describeUid(1000).packageNames // ['android']
   */
  describeUid(uid: number): DeviceUidDescription;
  /**
   * Describes a uid given as a number or as a name from a log, such as `u0a106`, and lists the packages that use it.
   * Returns `undefined` if the string is not the name of a uid. If the name of an isolated process includes the id of
   * its app, as `u0s1000i7` does, that app is listed.
   * @example new Device().describeUid('u0s1000i7')?.packageNames // ['android']
   */
  describeUid(uid: number | string): DeviceUidDescription | undefined;
  // The overload for a number is repeated here, because `ReturnType` and `bind` see only the last overload.
  describeUid(uid: number): DeviceUidDescription;
  describeUid(uid: number | string): DeviceUidDescription | undefined {
    return this.#system.describeUid(uid);
  }

  /**
   * Returns the value that an app reads from `Settings.Secure.ANDROID_ID`. As on Android, from API 26 the first read
   * stores the app's value (its SSAID).
   * @throws AndroidError if the app is not installed for that user, or if a loaded device lacks the data to compute the
   * value.
   */
  androidId(packageName: string, options?: UserOptions): string {
    return this.#system.settings.androidId(this.#system.app(packageName, userIdOption(options)));
  }

  /**
   * Starts a new process of an app. An `isolated` process gets its own uid and no supplementary gids. `processName`
   * works like `android:process` in a manifest: a name that starts with a colon is appended to the package name, and
   * any other name is used as it is.
   */
  startProcess(
    packageName: string,
    options?: UserOptions & { readonly isolated?: boolean | undefined; readonly processName?: string | undefined },
  ): ProcessInfo {
    const { packages, processes } = this.#system;
    const fields = checkOptions(options, ['userId', 'isolated', 'processName']);
    const isolated = optional(fields.isolated, 'isolated', checkBoolean) ?? false;
    const app = this.#system.app(packageName, optional(fields.userId, 'userId', checkId));
    const processName = processNameOf(packageName, fields.processName);
    return processes.start(app, packages.apksOfUid(packageName), { processName, isolated });
  }

  /** Ends a process. */
  killProcess(pid: number): void {
    this.#system.processes.kill(pid);
  }

  /**
   * Restarts the device. This ends every process, and lets freed ids be allocated again.
   *
   * A core-only boot loads only the system apps that have `coreApp` set. To get one, set `voldDecrypt` to `'1'` or
   * `'trigger_restart_min_framework'`. From API 34 the option has no effect.
   */
  reboot(options?: { readonly voldDecrypt?: string | undefined }): void {
    const { voldDecrypt } = checkOptions(options, ['voldDecrypt']);
    this.#system.boot(this.apiLevel, 'reboot', optional(voldDecrypt, 'voldDecrypt', checkString));
    this.#system.events.deliver();
  }

  /**
   * Reboots into the same or a later API level. Existing ids are kept, and apps installed before API 26 keep their
   * legacy ANDROID_ID.
   *
   * Before API 28, Android ignores a key rotation and sees only an app's oldest key. After an upgrade to API 28 or
   * later, such an app's signer is its newest key. Its ANDROID_ID stays the same.
   *
   * When a headless device reaches API 34, it needs a main user. These steps are tried in order, until one works:
   * 1. The oldest secondary user who is an admin becomes the main user.
   * 2. The oldest secondary user becomes the main user.
   * 3. A new user is created, if there is room.
   * 4. The device stays without a main user. Android would create one at a later boot.
   */
  upgrade(apiLevel: number): void {
    checkNoDowngrade(this.apiLevel, apiLevel);
    this.#system.settings.checkUpgrade(apiLevel);
    this.#system.boot(apiLevel, 'upgrade');
    this.#system.events.deliver();
  }

  /**
   * Erases everything except the system image. The system apps' ids are allocated again, and every ANDROID_ID changes.
   * No events are sent.
   */
  factoryReset(): void {
    this.#system.wipe();
  }

  /**
   * Advances the device's simulated clock by a whole number of milliseconds. Up to API 21, the id of a removed user
   * becomes free after a minute.
   */
  advanceTime(ms: number): void {
    this.#system.users.advanceTime(checkMilliseconds(ms));
  }

  /**
   * Subscribes to an event. `listener` runs after a change is complete, and before the call that made the change
   * returns.
   *
   * If a listener throws, the change is not undone and the other listeners still run. The call that made the change
   * then throws the error, or an `AggregateError` if several listeners threw.
   *
   * If a listener itself changes the device, the new events are queued, and arrive after the listener's call to the
   * device has returned.
   * @returns A function that unsubscribes.
   */
  on<Name extends keyof DeviceEvents>(event: Name, listener: (event: DeviceEvents[Name]) => void): () => void {
    return this.#system.events.on(event, listener);
  }

  /**
   * Returns a snapshot of the whole device, except its listeners, as JSON data. It includes the user keys and the seed.
   */
  toJSON(): DeviceSnapshot {
    return toSnapshot(this.#system.save());
  }

  #finishInstall(change: PackageChange): PackageInfo {
    const info = this.#system.packages.info(change.packageName);
    this.#system.packageChanged(change);
    this.#system.events.deliver();
    return info;
  }
}

/** Builds a device from a state, for use inside the library. The state is neither validated nor copied. */
export function deviceFromState(state: DeviceState): Device {
  return new Device(new System(state));
}

/**
 * Detects two easy mistakes of a caller who should have passed a loader's `device`:
 * - passing the loader's whole result, `{ device, … }`
 * - passing a promise that was not awaited
 */
function isLoaderResult(value: unknown): boolean {
  if (value instanceof Promise) return true;
  return typeof value === 'object' && value !== null && 'device' in value && value.device instanceof Device;
}

export function checkDevice(device: unknown): Device {
  if (device instanceof Device) return device;
  if (isLoaderResult(device)) refuseType('device', "a Device, which is the `.device` of a loader's result", device);
  refuseType('device', 'a Device', device);
}

/** Returns a read-only view of a device's live records, for use inside the library. Nothing is copied. */
export function viewOf(device: unknown): DeviceView {
  return systemOf(checkDevice(device)).view();
}
