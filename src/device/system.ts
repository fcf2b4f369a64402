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

/** A uid, taken apart, and who is behind it on one device. */
export interface DeviceUidDescription extends UidDescription {
  /**
   * Sorted: the app or the members of the shared user that the uid's user has, or kept the data of. For an SDK sandbox,
   * a Private Compute Core process or an isolated process that is running or whose name states it, its app.
   * For a shared gid, its app in any user.
   * Empty if there is nobody.
   */
  readonly packageNames: readonly string[];
}

/** The four subsystems, and the wiring by which a change in one reaches the others, as broadcasts do on Android. */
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

    // An isolated uid is used again, so the app that a name states counts over the process that has the uid now.
    const running = ownerUid === undefined ? this.processes.isolatedPackage(uid) : undefined;
    if (running !== undefined) return { ...description, packageNames: [running] };

    // A shared gid is one for all users. And a log can be older than the removal of its user, whose app id still tells the app.
    const isOfAnyUser = kind === 'shared' || !this.users.has(userId);
    const names = this.packages.namesBehind(appIdOf(ownerUid ?? uid), isOfAnyUser ? undefined : userId);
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

  /** A user that was made ahead of time has its packages and settings already. */
  userTakenIntoUse(user: UserInfo): void {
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
