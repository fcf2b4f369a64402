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

/** Names one user of a device. */
export interface UserOptions {
  /** The default is user 0. */
  readonly userId?: number | undefined;
}

/** Gives `viewOf` the private field. Only code inside the class can read that, so the class sets this function. */
let systemOf: (device: Device) => System;

/**
 * An Android device, as far as identity goes. It starts with user 0 and the package `android`.
 * A call that Android refuses throws an `AndroidError` and changes nothing.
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
    // `deviceFromState` passes a ready System here, which the public type hides.
    this.#system = options instanceof System ? options : System.firstBoot(options);
    exposeStateToDeepEqual(this);
  }

  /**
   * Restores a device from the result of `toJSON`, or from its JSON text. It answers later calls as the original would.
   * @throws TypeError or RangeError that names the field, if the snapshot is damaged, inconsistent or too new.
   */
  static fromJSON(json: unknown): Device {
    return deviceFromState(fromSnapshot(json));
  }

  /** The release that the device runs. */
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

  /** Looks up the values behind ANDROID_ID. */
  get settings(): SettingsQueries {
    return settingsQueries(this.#system.settings, (packageName, userId) => this.#system.app(packageName, userId));
  }

  /** Looks up running processes. */
  get processes(): ProcessQueries {
    return this.#system.processes.queries();
  }

  /**
   * Installs an app for one user. A name that the device knows is an update, which ends the app's processes.
   * An `appId` in `spec` is ignored; the one in `options` chooses the id.
   */
  install(spec: PackageSpec, options?: InstallOptions): PackageInfo {
    const { packages, users } = this.#system;
    const change = packages.install(spec, options, users);
    return this.#finishInstall(change);
  }

  /**
   * Gives a user an app that is on the device already, as `pm install-existing` does. Up to API 34 it can also succeed
   * where only kept data is left. The user then gets the app at its next install.
   */
  installExisting(packageName: string, options?: UserOptions): PackageInfo {
    const { packages, users } = this.#system;
    const userId = userIdOption(options) ?? SYSTEM_USER_ID;
    const change = packages.installExisting(packageName, userId, users);
    return this.#finishInstall(change);
  }

  /** Uninstalls an app, for all users unless one is named. A system app only loses its update. */
  uninstall(packageName: string, options?: UninstallOptions): void {
    const { packages, users, events } = this.#system;
    const changes = packages.uninstall(packageName, options, users);
    for (const change of changes) this.#system.packageChanged(change);
    events.deliver();
  }

  /** Creates a user or profile, which starts with the system packages alone. */
  createUser(options?: CreateUserOptions): UserInfo {
    const { user, isNew } = this.#system.users.create(options);
    if (isNew) this.#system.userAdded(user);
    else this.#system.userTakenIntoUse(user);
    this.#system.events.deliver();
    return user;
  }

  /**
   * Removes a user with its settings, its processes and, from API 21, the apps that nobody else has.
   * The restrictions that apply are those of `callingUserId`, by default user 0.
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
   * The folders, owner, groups and SELinux level of an app's private files, as a restore needs them. Where a loaded
   * device's source does not say which folder is the `dataDir`, as `pm list packages` does not, it is the
   * credential-protected one.
   * @throws AndroidError if that user has neither the app nor its kept data.
   */
  dataOwnership(packageName: string, options?: UserOptions): DataOwnership {
    const { packages, users } = this.#system;
    const { id } = users.existing(userIdOption(options) ?? SYSTEM_USER_ID);
    const owner = packages.ownerOfFiles(packageName, id);
    const dirs = packages.dataDirs(packageName, id);
    return dataOwnership(owner, dirs, id, this.apiLevel);
  }

  /**
   * Labels a uid from a log, `ps` or a traffic table, with the packages behind it. For a user that the device
   * does not have, as in an old log, the app id alone names the app.
   * @example new Device().describeUid(1000).packageNames // ['android']
   */
  describeUid(uid: number): DeviceUidDescription;
  /**
   * The same for a name as a log prints it, or `undefined` if it is none. An isolated process gets the app that its name states.
   * @example new Device().describeUid('u0s1000i7')?.packageNames // ['android']
   */
  describeUid(uid: number | string): DeviceUidDescription | undefined;
  // `ReturnType` and `bind` see only the last overload, so the one for a number comes again.
  describeUid(uid: number): DeviceUidDescription;
  describeUid(uid: number | string): DeviceUidDescription | undefined {
    return this.#system.describeUid(uid);
  }

  /**
   * What an app reads from `Settings.Secure.ANDROID_ID`. From API 26 the first read stores its SSAID, as on Android.
   * @throws AndroidError if it is not installed for that user, or if a loaded device lacks what the answer needs.
   */
  androidId(packageName: string, options?: UserOptions): string {
    return this.#system.settings.androidId(this.#system.app(packageName, userIdOption(options)));
  }

  /**
   * Starts one more process of an app. An `isolated` one gets a uid of its own and no supplementary gids. `processName` is
   * as `android:process` in a manifest: a name that starts with a colon is added to the package's, and any other stands alone.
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
   * Restarts the device, which ends every process and lets freed ids be given out again. Before API 34, a `voldDecrypt`
   * of `'1'` or `'trigger_restart_min_framework'` brings up only the system packages that are marked `coreApp`.
   */
  reboot(options?: { readonly voldDecrypt?: string | undefined }): void {
    const { voldDecrypt } = checkOptions(options, ['voldDecrypt']);
    this.#system.boot(this.apiLevel, 'reboot', optional(voldDecrypt, 'voldDecrypt', checkString));
    this.#system.events.deliver();
  }

  /**
   * Reboots into the same or a later release. Ids survive, and apps from before API 26 keep their legacy ANDROID_ID.
   * The upgrade to API 28 or later reads each app's key rotation, which changes its current signer and not its ANDROID_ID.
   */
  upgrade(apiLevel: number): void {
    checkNoDowngrade(this.apiLevel, apiLevel);
    this.#system.settings.checkUpgrade(apiLevel);
    this.#system.boot(apiLevel, 'upgrade');
    this.#system.events.deliver();
  }

  /** Wipes all but the system image. Its packages are numbered afresh, every ANDROID_ID is new, and no event is sent. */
  factoryReset(): void {
    this.#system.wipe();
  }

  /** Lets whole milliseconds pass. Up to API 21, the id of a removed user is free again after a minute. */
  advanceTime(ms: number): void {
    this.#system.users.advanceTime(checkMilliseconds(ms));
  }

  /**
   * Calls `listener` once a change is complete, before the call that made it returns. If listeners throw, the change
   * stands, the others still run, and that call then throws the error, or an `AggregateError` of several. The events of a
   * call that a listener makes wait for their turn, and so arrive after that inner call has returned.
   * @returns A function that unsubscribes.
   */
  on<Name extends keyof DeviceEvents>(event: Name, listener: (event: DeviceEvents[Name]) => void): () => void {
    return this.#system.events.on(event, listener);
  }

  /** The whole device but its listeners, as JSON data. It holds the user keys and the seed. */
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

/** The library's own way in. The state is trusted, and the device keeps it. */
export function deviceFromState(state: DeviceState): Device {
  return new Device(new System(state));
}

/** Whether it is what a loader returns, which is easily passed in place of the device inside it. */
function isLoaderResult(value: unknown): boolean {
  if (value instanceof Promise) return true;
  return typeof value === 'object' && value !== null && 'device' in value && value.device instanceof Device;
}

export function checkDevice(device: unknown): Device {
  if (device instanceof Device) return device;
  if (isLoaderResult(device)) refuseType('device', "a Device, which is the `.device` of a loader's result", device);
  refuseType('device', 'a Device', device);
}

/** The library's own way out, which copies nothing. */
export function viewOf(device: unknown): DeviceView {
  return systemOf(checkDevice(device)).view();
}
