import { type UidDescription, describeUid } from '../bionic/describe.js';
import type { Origin } from '../core/origin.js';
import type { PackageChange } from '../packages/change.js';
import { type App, PackageManager } from '../packages/package-manager.js';
import { ProcessList } from '../processes/process-list.js';
import { scopeAtBoot } from '../settings/rules.js';
import { SettingsProvider } from '../settings/settings-provider.js';
import { appIdOf } from '../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import type { BootCause } from '../users/boot.js';
import type { UserInfo } from '../users/records.js';
import { UserManager } from '../users/user-manager.js';
import { EventQueue } from './events.js';
import { type DeviceState, initialState } from './state.js';
import type { DeviceView } from './view.js';

/** A `UidDescription`, plus the packages that use the uid on one device. */
export interface DeviceUidDescription extends UidDescription {
  /**
   * The sorted names of the packages that the uid belongs to, or an empty array if there are none.
   * - For an app's uid: the app, or the members of its shared user. A package counts only if the uid's user has it
   *   installed or has kept its data.
   * - For an SDK sandbox or a Private Compute Core process: the app that it runs for.
   * - For an isolated process: its app, if the process is running or its name includes the app's id.
   * - For a shared gid: its app, whichever user has it.
   */
  readonly packageNames: readonly string[];
}

/**
 * Holds the four subsystems: users, packages, settings and processes. When one of them changes, this class tells the
 * others, as broadcasts do on Android.
 */
export class System {
  readonly users: UserManager;
  readonly packages: PackageManager;
  readonly settings: SettingsProvider;
  readonly processes: ProcessList;
  readonly events: EventQueue = new EventQueue();
  readonly #origin: Origin;
  #apiLevel: number;

  constructor(state: DeviceState) {
    this.#apiLevel = state.apiLevel;
    this.#origin = state.origin;
    this.users = new UserManager(state.apiLevel, state);
    this.packages = new PackageManager(state.apiLevel, state);
    this.settings = new SettingsProvider(state.apiLevel, state, state.origin);
    const dataDirOf = (packageName: string, userId: number): string =>
      this.packages.dataDirs(packageName, userId).dataDir;
    this.processes = new ProcessList(state.apiLevel, state, dataDirOf);
  }

  static firstBoot(options: unknown): System {
    const system = new System(initialState(options));
    const mainUser = system.users.ensureMainUser();
    if (mainUser !== undefined) system.userAdded(mainUser);
    return system;
  }

  get apiLevel(): number {
    return this.#apiLevel;
  }

  app(packageName: string, userId: number = SYSTEM_USER_ID): App {
    return this.packages.app(packageName, this.users.existing(userId).id);
  }

  describeUid(uidOrName: number | string): DeviceUidDescription | undefined {
    const description = describeUid(uidOrName, { apiLevel: this.#apiLevel });
    if (description === undefined) return undefined;
    const { uid, kind, userId, ownerUid } = description;
    if (kind === 'invalid') return { ...description, packageNames: [] };

    // For an isolated uid, find the app from the process that has the uid now. This is a fallback, because isolated
    // uids are reused. A name such as `u0a106i7` states the app itself (`a106`), which is more reliable. For such a
    // name `ownerUid` is set, and the lookup is skipped.
    const running = ownerUid === undefined ? this.processes.isolatedPackage(uid) : undefined;
    if (running !== undefined) return { ...description, packageNames: [running] };

    // Search the packages of all users in two cases:
    // - The id is a shared gid, which is the same for all users.
    // - The uid's user does not exist, as in an old log. The app id still identifies the app.
    const isOfAnyUser = kind === 'shared' || !this.users.has(userId);
    const names = this.packages.packageNamesForAppId(appIdOf(ownerUid ?? uid), isOfAnyUser ? undefined : userId);
    return { ...description, packageNames: names.sort() };
  }

  packageChanged(change: PackageChange): void {
    for (const userId of change.replacedFor) this.processes.killPackage(userId, change.packageName);
    for (const userId of change.removedFor) this.processes.killPackage(userId, change.packageName);
    for (const userId of change.uidRemovedFor) this.settings.removeUid(userId, change.appId);
    this.events.queuePackage(change);
  }

  userAdded(user: UserInfo): void {
    this.packages.addUser(user.id);
    this.settings.addUser(user.id);
    this.events.queueUser('user-added', user);
  }

  /**
   * Handles the activation of a pre-created user. It already has its packages and settings, so only the event is sent.
   */
  preCreatedUserActivated(user: UserInfo): void {
    this.events.queueUser('user-added', user);
  }

  userRemoved(user: UserInfo): void {
    this.processes.killUser(user.id);
    const changes = this.packages.removeUser(user.id);
    for (const change of changes) this.packageChanged(change);
    this.settings.removeUser(user.id);
    this.events.queueUser('user-removed', user);
  }

  boot(apiLevel: number, cause: BootCause, voldDecrypt?: string): void {
    this.#apiLevel = apiLevel;
    this.processes.boot(apiLevel);
    this.packages.boot(apiLevel, voldDecrypt);

    const { removed, added } = this.users.boot(apiLevel, cause);
    for (const user of removed) this.userRemoved(user);
    if (added !== undefined) this.userAdded(added);

    const hasProfile = this.users.profilesOf(SYSTEM_USER_ID).length > 0;
    const scope = scopeAtBoot(apiLevel, { hasProfile });
    this.settings.boot(apiLevel, (userId) => this.packages.packagesOf(userId, scope));
  }

  wipe(): void {
    this.processes.boot(this.#apiLevel);
    this.packages.wipe();
    this.users.wipe(this.#apiLevel, { isLoaded: this.#origin !== 'model' });
    for (const userId of this.users.ids()) this.packages.addUser(userId);
    this.settings.wipe(this.users.ids());
  }

  view(): DeviceView {
    return {
      apiLevel: this.#apiLevel,
      isLoaded: this.#origin !== 'model',
      packages: () => this.packages.records(),
      package: (packageName) => this.packages.record(packageName),
      users: () => this.users.records(),
      maxUsers: () => this.users.maxUsers(),
      refusalWithoutParent: (type) => this.users.refusalWithoutParent(type),
      processes: () => this.processes.records(),
      settings: this.settings.tables,
    };
  }

  save(): DeviceState {
    return {
      apiLevel: this.#apiLevel,
      origin: this.#origin,
      ...this.users.save(),
      ...this.packages.save(),
      ...this.settings.save(),
      ...this.processes.save(),
    };
  }
}
